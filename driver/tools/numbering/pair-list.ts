// The tools' own reading of `--link-on` and `--max-degree`, which shares no code with the solvers'.
import { CcfError, Exit } from "../../../lib/base/errors";
import { formatCount } from "../../../lib/base/text";
import { createIdBuffer } from "../../../lib/ids/packed";
import { VALUE_MARK } from "../../../lib/ids/value-node";
import type { InputOptions } from "../../base/input-options";
import type { TableBudget } from "./budget";
import { growTo } from "./grow";
import { forEachBelow, giveTurn } from "./turns";

/** Ends are found by 32-bit offsets. */
const MAX_ENDS: number = 2 ** 31 - 2 ** 16;
const NONE = -1;
/** `resolve` gives so many ends at a time. */
const ENDS_PER_PIECE: number = 2 ** 16;

/** IDs that are numbered from 0, in the solvers' table or in that of `verify`. */
interface ListedIds {
  count: number;
  budget: TableBudget;
  spell(id: number, to: DataView, at: number): number;
}

export type LinkRules = Pick<InputOptions, "linkOn" | "maxDegree">;

/** True if hubs must still be cut from the pairs that the reader gives, or values replaced by records. */
export function needsAllPairs({ linkOn, maxDegree }: LinkRules): boolean {
  return linkOn !== undefined || maxDegree !== undefined;
}

/** 1 for each ID that is a key's value. */
export function markValues(ids: ListedIds, { linkOn }: LinkRules): Uint8Array {
  const isValue = new Uint8Array(ids.count);
  const id = createIdBuffer();
  for (let node = 0; linkOn !== undefined && node < ids.count; node++) {
    ids.spell(node, id, 0);
    if (id.getUint8(0) === VALUE_MARK) isValue[node] = 1;
  }
  return isValue;
}

/** Each ID's distinct neighbours other than itself, given the two ends of each pair. */
export function countDegrees(ends: Int32Array, ids: ListedIds): Int32Array {
  ids.budget.spend(4 * ends.length + 12 * ids.count);
  const starts = new Int32Array(ids.count + 1);
  for (let i = 0; i < ends.length; i++) starts[ends[i]]++;
  for (let node = 0; node < ids.count; node++) starts[node + 1] += starts[node];
  const neighbours = new Int32Array(ends.length);
  for (let i = 0; i < ends.length; i++) neighbours[--starts[ends[i]]] = ends[i ^ 1];
  const degrees = new Int32Array(ids.count);
  const lastMetBy = new Int32Array(ids.count).fill(NONE);
  for (let node = 0; node < ids.count; node++) {
    lastMetBy[node] = node;
    for (let at = starts[node]; at < starts[node + 1]; at++) {
      if (lastMetBy[neighbours[at]] !== node) degrees[node]++;
      lastMetBy[neighbours[at]] = node;
    }
  }
  return degrees;
}

/** 1 for each ID that `--max-degree` cuts. A record is never cut, however many values it has. */
export function markHubs(degrees: Int32Array, isValue: Uint8Array, { linkOn, maxDegree }: LinkRules): Uint8Array {
  const limit = maxDegree ?? Number.POSITIVE_INFINITY;
  return isValue.map((is: number, node: number) => Number((is === 1 || linkOn === undefined) && degrees[node] > limit));
}

/** All of an input's pairs, as numbers. */
export class PairList {
  private ends: Int32Array = new Int32Array(0);
  private length = 0;

  constructor(private readonly ids: ListedIds) {}

  add(ends: Int32Array): void {
    if (this.length + ends.length > MAX_ENDS)
      throw new CcfError(
        Exit.failed,
        `this takes at most ${formatCount(MAX_ENDS / 2)} links. Give it a part of the input.`,
      );
    this.ids.budget.spend(4 * ends.length);
    this.ends = growTo(this.ends, this.length + ends.length);
    this.ends.set(ends, this.length);
    this.length += ends.length;
  }

  /**
   * The pairs that link, in pieces. A hub's pairs become pairs of each end with itself, and a record's pair with a
   * value becomes one with the smallest record that has the value.
   */
  async *resolve(
    rules: LinkRules,
    isBefore: (a: number, b: number) => boolean,
    signal: AbortSignal,
  ): AsyncGenerator<Int32Array> {
    const { ids } = this;
    const ends = this.ends.subarray(0, this.length);
    const isValue = markValues(ids, rules);
    const isHub = markHubs(rules.maxDegree === undefined ? new Int32Array(0) : countDegrees(ends, ids), isValue, rules);
    ids.budget.spend(6 * ids.count);
    const smallest = new Int32Array(ids.count).fill(NONE);
    await forEachBelow(ends.length / 2, signal, (pair: number): void => {
      const record = ends[2 * pair];
      const value = ends[2 * pair + 1];
      if (isValue[value] === 1 && (smallest[value] === NONE || isBefore(record, smallest[value])))
        smallest[value] = record;
    });
    const batch = new Int32Array(ENDS_PER_PIECE);
    for (let i = 0; i < ends.length; ) {
      let count = 0;
      for (; i < ends.length && count + 4 <= batch.length; i += 2) {
        const a = ends[i];
        const b = ends[i + 1];
        const isCut = isHub[a] === 1 || isHub[b] === 1;
        batch[count++] = a;
        batch[count++] = isCut ? a : isValue[b] === 1 ? smallest[b] : b;
        if (!isCut || isValue[b] === 1) continue;
        batch[count++] = b;
        batch[count++] = b;
      }
      yield batch.subarray(0, count);
      await giveTurn(signal);
    }
  }
}
