// The difference between two generations, from the `_changes` that a solver found.
import { findControl } from "../../../lib/base/bytes";
import { GONE } from "../../../lib/generation/rewrite-pass";
import { ABSENT } from "../../../lib/graph/dictionary";
import { PairBatch } from "../../../lib/ids/pair-batch";
import type { LineBlock } from "../../../lib/rows/line-blocks";
import type { Passes } from "../passes/passes";
import {
  createNumbers,
  type Difference,
  limitPatch,
  measureOld,
  PatchIds,
  PatchTooLarge,
  shareNumbers,
} from "../patch";
import { readTable, type StoredTable } from "../stored-table";

/** Three numbers a row: the node, its old label and its new one, with `GONE` for none. */
async function readChanges({ store, config, context }: Passes, changes: StoredTable, ids: PatchIds): Promise<number[]> {
  if (changes.rows > limitPatch(config).ids) throw new PatchTooLarge();
  const cells: number[] = [];
  let numbered = 0;
  const batch = new PairBatch((full): void => {
    for (const id of ids.number(full)) {
      numbered = cells.indexOf(ABSENT, numbered);
      cells[numbered] = id;
    }
  });
  const take = ({ view, start, stop }: LineBlock): void => {
    for (let at = start, end = 0; at < stop; at = end + 1) {
      end = findControl(view, at);
      // A cell is `ABSENT` until its batch is numbered.
      cells.push(end === at ? GONE : ABSENT);
      if (end > at) batch.add(view, at, end);
      batch.endPair();
    }
  };
  for await (const _ of readTable(store, changes, take)) context.signal.throwIfAborted();
  batch.flush();
  return cells;
}

/** Throws `PatchTooLarge` if the changes do not fit in memory. */
export async function readDifference(passes: Passes, earlier: StoredTable, changes: StoredTable): Promise<Difference> {
  const ids = new PatchIds(limitPatch(passes.config));
  const cells = await readChanges(passes, changes, ids);
  const targets = createNumbers(ids.count);
  const moves = createNumbers(ids.count);
  const added: number[] = [];
  const left = new Int32Array(ids.count);
  const isLabel = new Uint8Array(ids.count);
  /** How many nodes went from one label to another, by `old * width + new`. */
  const moved = new Map<number, number>();
  const width = ids.count;
  for (let i = 0; i < cells.length; i += 3) {
    const [node, oldLabel, label] = [cells[i], cells[i + 1], cells[i + 2]];
    if (label !== GONE) {
      targets[label] = label;
      isLabel[label] = 1;
    }
    if (oldLabel === GONE) {
      added.push(node, label);
      continue;
    }
    targets[oldLabel] = oldLabel;
    moves[node] = label;
    left[oldLabel]++;
    if (label !== GONE) moved.set(oldLabel * width + label, (moved.get(oldLabel * width + label) ?? 0) + 1);
  }
  const old = await measureOld(passes, earlier, ids, targets);
  const stayed = (id: number): number => old.sizes[id] - left[id];
  const labels: number[] = [];
  for (let id = 0; id < width; id++) if (targets[id] !== ABSENT && (isLabel[id] || stayed(id) > 0)) labels.push(id);
  return {
    ids,
    targets,
    moves,
    added: shareNumbers(added),
    old,
    labels,
    forEachOverlap(visit): void {
      for (const [pair, shared] of moved) visit(Math.floor(pair / width), pair % width, shared);
      for (const label of labels) if (stayed(label) > 0) visit(label, label, stayed(label));
    },
  };
}
