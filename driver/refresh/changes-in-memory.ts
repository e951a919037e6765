// `_changes` of a graph that was solved in memory. Each writer yields often, so that few rows wait for the disk.
import { type ChangeCounts, createChangeCounts } from "../../lib/rows/changes";
import { gatherPieces } from "../../lib/rows/pieces";
import type { Row } from "../../lib/rows/row-splitter";
import type { RowWriter } from "../../lib/rows/row-writer";
import { ABSENT, type NodeTable } from "../../lib/table/node-table";
import { PairBatch } from "../../lib/table/pair-batch";
import { labelOf } from "../../lib/union-find/labels";
import type { Solver } from "../in-memory/solver";
import { readRows } from "../jobs/datasets";
import type { Dataset } from "../runners/runner";
import { childOf, partName, type Store } from "../stores/store";

/** Compares a labelled table with the labels before. */
class Comparer {
  readonly counts: ChangeCounts = createChangeCounts();
  private readonly table: NodeTable;
  private readonly signal: AbortSignal;

  constructor(table: NodeTable, signal: AbortSignal) {
    this.table = table;
    this.signal = signal;
  }

  /** From the old nodes and their labels as the solver noted them, all of which are still in the table. */
  *compareNoted(pairs: Int32Array, out: RowWriter): Generator<void> {
    for (let chunk = 0, at = 0; chunk < this.table.chunkCount; chunk++) {
      const { rows } = out;
      at = this.merge(this.table.listChunk(chunk), pairs, at, out);
      if (out.rows > rows) yield this.signal.throwIfAborted();
    }
  }

  /** From the old generation's files, with a bit for each word of the table. */
  async *compareStored(store: Store, old: Dataset | undefined, out: RowWriter): AsyncGenerator<void> {
    const { table, counts, signal } = this;
    const isOld = new Int32Array((table.heap.length >>> 5) + 1);
    const ids = new PairBatch((): void => {}, 1);
    const compare = ({ view, start, middle, end }: Row): void => {
      ids.clear();
      ids.add(view, start, middle);
      ids.add(view, middle + 1, end);
      const node = table.find(ids, 0);
      if (node !== ABSENT) isOld[node >>> 5] |= 1 << node;
      if (node !== ABSENT && labelOf(table.heap, node) === table.find(ids, 1)) return;
      counts[node === ABSENT ? "removed" : "relabelled"]++;
      out.copy(view, start, end).tab().endPart();
      (node === ABSENT ? out : out.node(table, labelOf(table.heap, node))).endRow();
    };
    if (old) for await (const _ of readRows(store, old, compare)) yield signal.throwIfAborted();
    for (let chunk = 0; chunk < table.chunkCount; chunk++) {
      const { rows } = out;
      this.addUnmarked(table.listChunk(chunk), isOld, out);
      if (out.rows > rows) yield signal.throwIfAborted();
    }
  }

  private merge(nodes: Int32Array, pairs: Int32Array, start: number, out: RowWriter): number {
    const { table } = this;
    const { heap } = table;
    let at = start;
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      if (at === pairs.length || pairs[at] !== node) {
        this.add(node, out);
        continue;
      }
      const old = pairs[at + 1];
      at += 2;
      if (old === labelOf(heap, node)) continue;
      this.counts.relabelled++;
      out.node(table, node).tab().endPart();
      out.node(table, old).tab().node(table, labelOf(heap, node)).endRow();
    }
    return at;
  }

  private addUnmarked(nodes: Int32Array, marks: Int32Array, out: RowWriter): void {
    for (let i = 0; i < nodes.length; i++) if ((marks[nodes[i] >>> 5] & (1 << nodes[i])) === 0) this.add(nodes[i], out);
  }

  private add(node: number, out: RowWriter): void {
    const { table } = this;
    this.counts.added++;
    out.node(table, node).tab().tab().node(table, labelOf(table.heap, node)).endRow();
  }
}

/** Writes the folder `path`, on the store that also holds the `old` labels. */
export async function writeChanges(
  { table, earlier }: Solver,
  store: Store,
  old: Dataset | undefined,
  path: string,
  signal: AbortSignal,
): Promise<ChangeCounts> {
  const comparer = new Comparer(table, signal);
  const noted = earlier?.pairs;
  const rows = gatherPieces((out) =>
    noted ? comparer.compareNoted(noted, out) : comparer.compareStored(store, old, out),
  );
  await store.write(childOf(path, partName(0)), rows);
  return comparer.counts;
}
