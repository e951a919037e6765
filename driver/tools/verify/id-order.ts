// The order of IDs, written again from its definition. It must not use lib/ids, whose faults it is there to catch.
import type { Order } from "../../../lib/ids/order";
import { createIdBuffer } from "../../../lib/ids/packed";
import type { IdTable } from "./id-table";

const HYPHEN = 45;
const DIGIT_0 = 48;
const DIGIT_9 = 57;
const LONGEST_INTEGER = 38;

/** The kinds of ID, in their natural order. */
const Rank = { negative: 0, unsigned: 1, text: 2 } as const;

function rankOf(id: DataView, length: number): number {
  const sign = id.getUint8(0) === HYPHEN ? 1 : 0;
  if (length === sign || length - sign > LONGEST_INTEGER) return Rank.text;
  if (id.getUint8(sign) === DIGIT_0 && length > 1) return Rank.text;
  for (let at = sign; at < length; at++) {
    if (id.getUint8(at) < DIGIT_0 || id.getUint8(at) > DIGIT_9) return Rank.text;
  }
  return sign === 1 ? Rank.negative : Rank.unsigned;
}

function compareAsText(a: DataView, aLength: number, b: DataView, bLength: number): number {
  const shared = Math.min(aLength, bLength);
  let at = 0;
  while (at + 4 <= shared && a.getInt32(at) === b.getInt32(at)) at += 4;
  for (; at < shared; at++) {
    if (a.getUint8(at) !== b.getUint8(at)) return a.getUint8(at) - b.getUint8(at);
  }
  return aLength - bLength;
}

function compareNaturally(a: DataView, aLength: number, b: DataView, bLength: number): number {
  const rank = rankOf(a, aLength);
  const rankDifference = rank - rankOf(b, bLength);
  if (rankDifference !== 0) return rankDifference;
  if (rank === Rank.text) return compareAsText(a, aLength, b, bLength);
  const byMagnitude = aLength - bLength || compareAsText(a, aLength, b, bLength);
  return rank === Rank.negative ? -byMagnitude : byMagnitude;
}

/** Makes a function that is negative if the ID with the number `a` comes before that with the number `b`. */
export function createCompare(ids: IdTable, order: Order): (a: number, b: number) => number {
  const compare = order === "text" ? compareAsText : compareNaturally;
  const first = createIdBuffer();
  const second = createIdBuffer();
  return (a, b): number => compare(first, ids.spell(a, first, 0), second, ids.spell(b, second, 0));
}
