import { textOfView } from "../../../lib/base/bytes";
import { createIdBuffer } from "../../../lib/ids/packed";
import type { PairBatch } from "../../../lib/ids/pair-batch";
import { readValueNode, VALUE_MARK } from "../../../lib/ids/value-node";
import type { TableBudget } from "./budget";

export const NONE = -1;

/** IDs that are numbered from 0, in the solvers' table or in that of `verify`. */
export interface ListedIds {
  count: number;
  budget: TableBudget;
  number(batch: PairBatch): Int32Array;
  spell(id: number, to: DataView, at: number): number;
}

const spelled: DataView = createIdBuffer();

/** As latin1. */
export function textOf(ids: ListedIds, id: number): string {
  return textOfView(spelled, 0, ids.spell(id, spelled, 0));
}

/** For each ID that is a value, the number of its key, or 0 unless keys `areToldApart`. Any other ID has `NONE`. */
export function listKeys(
  ids: ListedIds,
  { hasValues, areToldApart }: Record<"hasValues" | "areToldApart", boolean>,
): Int16Array {
  const keys = new Int16Array(ids.count).fill(NONE);
  for (let id = 0; hasValues && id < ids.count; id++) {
    const length = ids.spell(id, spelled, 0);
    if (spelled.getUint8(0) !== VALUE_MARK) continue;
    // The mark and the longest tag have four bytes.
    keys[id] = areToldApart ? readValueNode(textOfView(spelled, 0, Math.min(length, 4))).key : 0;
  }
  return keys;
}

/** For each ID, the others that it is paired with, repeats included. */
export class Neighbours {
  private readonly starts: Int32Array;
  private readonly others: Int32Array;

  /** `ends` has the two ends of each pair. */
  constructor(ends: Int32Array, ids: ListedIds) {
    ids.budget.spend(4 * ends.length + 4 * ids.count);
    const starts = new Int32Array(ids.count + 1);
    for (let i = 0; i < ends.length; i++) starts[ends[i]]++;
    for (let node = 0; node < ids.count; node++) starts[node + 1] += starts[node];
    this.others = new Int32Array(ends.length);
    for (let i = 0; i < ends.length; i++) this.others[--starts[ends[i]]] = ends[i ^ 1];
    this.starts = starts;
  }

  of(id: number): Int32Array {
    return this.others.subarray(this.starts[id], this.starts[id + 1]);
  }

  /** Each ID's distinct neighbours other than itself. */
  countDistinct(budget: TableBudget): Int32Array {
    const { starts, others } = this;
    const degrees = new Int32Array(starts.length - 1);
    budget.spend(8 * degrees.length);
    const lastMetBy = new Int32Array(degrees.length).fill(NONE);
    for (let node = 0; node < degrees.length; node++) {
      lastMetBy[node] = node;
      for (let at = starts[node]; at < starts[node + 1]; at++) {
        if (lastMetBy[others[at]] !== node) degrees[node]++;
        lastMetBy[others[at]] = node;
      }
    }
    return degrees;
  }
}
