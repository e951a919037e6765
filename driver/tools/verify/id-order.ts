// The order of IDs, written again from its definition. It must not use lib/ids, whose faults it is there to catch.
import type { Order } from "../../../lib/ids/order";
import type { IdBytes, IdTable } from "./id-table";

const HYPHEN = 45;
const DIGIT_0 = 48;
const DIGIT_9 = 57;
const LONGEST_INTEGER = 38;

/** The kinds of ID, in their natural order. */
const Rank = { negative: 0, unsigned: 1, text: 2 } as const;

function rankOf({ view, start, length }: IdBytes): number {
  const sign = view.getUint8(start) === HYPHEN ? 1 : 0;
  if (length === sign || length - sign > LONGEST_INTEGER) return Rank.text;
  if (view.getUint8(start + sign) === DIGIT_0 && length > 1) return Rank.text;
  for (let at = start + sign; at < start + length; at++) {
    if (view.getUint8(at) < DIGIT_0 || view.getUint8(at) > DIGIT_9) return Rank.text;
  }
  return sign === 1 ? Rank.negative : Rank.unsigned;
}

function compareAsText(a: IdBytes, b: IdBytes): number {
  const shared = Math.min(a.length, b.length);
  let at = 0;
  while (at + 4 <= shared && a.view.getInt32(a.start + at) === b.view.getInt32(b.start + at)) at += 4;
  while (at < shared && a.view.getUint8(a.start + at) === b.view.getUint8(b.start + at)) at++;
  return at < shared ? a.view.getUint8(a.start + at) - b.view.getUint8(b.start + at) : a.length - b.length;
}

function compareNaturally(a: IdBytes, b: IdBytes): number {
  const rank = rankOf(a);
  const rankDifference = rank - rankOf(b);
  if (rankDifference !== 0) return rankDifference;
  if (rank === Rank.text) return compareAsText(a, b);
  const byMagnitude = a.length - b.length || compareAsText(a, b);
  return rank === Rank.negative ? -byMagnitude : byMagnitude;
}

/** Makes a function that is negative if the ID with the number `a` comes before that with the number `b`. */
export function createCompare(ids: IdTable, order: Order): (a: number, b: number) => number {
  const compare = order === "text" ? compareAsText : compareNaturally;
  return (a, b): number => compare(ids.find(a), ids.find(b));
}
