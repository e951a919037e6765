// `_changes` of a graph that was solved in memory. Each writer yields often, so that few rows wait for the disk.

import { labelOf } from "../../lib/graph/labels";
import { ABSENT, type NodeTable } from "../../lib/graph/node-table";
import { PAGE_SHIFT } from "../../lib/graph/table-memory";
import { PairBatch } from "../../lib/ids/pair-batch";
import { type ChangeCounts, createChangeCounts } from "../../lib/rows/changes";
import { gatherPieces } from "../../lib/rows/pieces";
import type { PairRow } from "../../lib/rows/row-splitter";
import type { RowWriter } from "../../lib/rows/row-writer";
import { childOf } from "../base/locations";
import { readRows } from "../jobs/datasets";
import type { Dataset } from "../runners/runner";
import type { Solver } from "../solve/in-memory/solver";
import { partName, type Store } from "../storage/store";

/** The first node from `start` on whose words differ, or the end of `words`. */
function findDifferent(words: Int32Array, heap: Int32Array, start: number): number {
  let node = start;
  while (node < words.length && words[node] === heap[node]) node++;
  return node;
}

/** Compares a labelled table with the labels before. */
class Comparer {
  readonly counts: ChangeCounts = createChangeCounts();
  private readonly table: NodeTable;
  private readonly signal: AbortSignal;

  constructor(table: NodeTable, signal: AbortSignal) {
    this.table = table;
    this.signal = signal;
  }

  /**
   * From a copy of the old forest. Nearly every word is the same in both: that of an absent node, or of one whose old
   * parent is its new label, and so was its old label too. The others are pointed at their roots. Parents come first.
   */
  *compareWords(words: Int32Array, out: RowWriter): Generator<void> {
    const { table, signal } = this;
    const { heap } = table;
    let { bytes } = out;
    for (let node = findDifferent(words, heap, 0); node < words.length; node = findDifferent(words, heap, node + 1)) {
      if (words[node] === 0) this.add(node, out);
      else {
        words[node] = words[words[node] - 1];
        this.relabel(node, words[node] - 1, out);
      }
      if (out.bytes === bytes) continue;
      bytes = out.bytes;
      yield signal.throwIfAborted();
    }
    for (let chunk = words.length >> PAGE_SHIFT; chunk < table.chunkCount; chunk++) {
      for (const node of table.listChunk(chunk)) this.add(node, out);
      yield signal.throwIfAborted();
    }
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
    const compare = ({ view, start, middle, end }: PairRow): void => {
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
    let at = start;
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      if (at === pairs.length || pairs[at] !== node) {
        this.add(node, out);
        continue;
      }
      this.relabel(node, pairs[at + 1], out);
      at += 2;
    }
    return at;
  }

  /** Writes a row if the node's label is no longer `old`. */
  private relabel(node: number, old: number, out: RowWriter): void {
    const { table } = this;
    const label = labelOf(table.heap, node);
    if (old === label) return;
    this.counts.relabelled++;
    out.node(table, node).tab().endPart();
    out.node(table, old).tab().node(table, label).endRow();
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
  const rows = gatherPieces((out) => {
    if (earlier?.words) return comparer.compareWords(earlier.words, out);
    return earlier?.pairs ? comparer.compareNoted(earlier.pairs, out) : comparer.compareStored(store, old, out);
  });
  await store.write(childOf(path, partName(0)), rows);
  return comparer.counts;
}
