// One thread's part in `_changes`: rows of earlier labels are looked up in the table, a batch at a time.
import { ABSENT } from "../../../lib/graph/dictionary";
import type { NodeTable } from "../../../lib/graph/node-table";
import { BATCH_PAIRS, PairBatch } from "../../../lib/ids/pair-batch";
import { type ChangeCounts, createChangeCounts } from "../../../lib/rows/changes";
import { addRow, RowSplitter } from "../../../lib/rows/row-splitter";
import type { RowWriter } from "../../../lib/rows/row-writer";
import type { Volume } from "../../../lib/task/report";

export class ChangeFinder {
  private readonly table: NodeTable;
  /** A bit for each node that had a label before. All threads share it. */
  private readonly seen: Int32Array;
  private readonly out: RowWriter;
  private readonly counts: ChangeCounts = createChangeCounts();
  private readonly batch: PairBatch = new PairBatch((batch) => this.compareBatch(batch));
  private readonly splitter: RowSplitter = new RowSplitter((row) => addRow(this.batch, row));
  private readonly refs: Int32Array = new Int32Array(2 * BATCH_PAIRS);
  private readonly nodes: Int32Array = new Int32Array(2 * BATCH_PAIRS);

  constructor(table: NodeTable, seen: Int32Array, out: RowWriter) {
    this.table = table;
    this.seen = seen;
    this.out = out;
  }

  compare(rows: Uint8Array): void {
    this.splitter.write(Buffer.from(rows.buffer, rows.byteOffset, rows.length));
    this.splitter.finish();
    this.batch.flush();
  }

  writeAdded(chunk: number): void {
    const { records } = this.table;
    const { nodes, labels, count } = this.table.list(
      chunk,
      "labels",
      (node) => (this.seen[node >> 5] & (1 << node)) === 0,
    );
    for (let i = 0; i < count; i++) this.out.node(records, nodes[i]).tab().tab().node(records, labels[i]).endRow();
    this.counts.added += count;
  }

  /** The changes that this thread found, and the earlier rows that it read. */
  end(): ChangeCounts & Volume {
    return { ...this.counts, rows: this.splitter.rows, bytes: this.splitter.bytes };
  }

  private compareBatch(batch: PairBatch): void {
    const { table, refs, nodes, out } = this;
    refs.set(batch.refs);
    table.find(batch);
    nodes.set(batch.refs);
    batch.refs.set(refs);
    for (let i = 0; i < batch.refCount; i += 2) {
      const node = nodes[i];
      if (node !== ABSENT) Atomics.or(this.seen, node >> 5, 1 << node);
      if (node !== ABSENT && table.forest.rootOf(node) === nodes[i + 1]) continue;
      this.counts[node === ABSENT ? "removed" : "relabelled"]++;
      // Three long IDs are more than one step of a writer may add.
      out
        .batchId(batch, i)
        .tab()
        .batchId(batch, i + 1)
        .tab()
        .endPart();
      (node === ABSENT ? out : out.node(table.records, table.forest.rootOf(node))).endRow();
    }
  }
}
