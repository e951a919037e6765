// One thread's part in `_changes`: rows of earlier labels are looked up in the table, a batch at a time.

import { createParser, type InputParser } from "../../../lib/formats";
import { PLAIN_LAYOUT } from "../../../lib/formats/text/layout";
import { ABSENT } from "../../../lib/graph/dictionary";
import type { NodeTable } from "../../../lib/graph/node-table";
import { BATCH_PAIRS, PairBatch } from "../../../lib/ids/pair-batch";
import { type ChangeCounts, createChangeCounts } from "../../../lib/rows/changes";
import type { RowWriter } from "../../../lib/rows/row-writer";
import type { Volume } from "../../../lib/rows/volume";

export class ChangeFinder {
  private readonly counts: ChangeCounts = createChangeCounts();
  private readonly read: Volume = { rows: 0, bytes: 0 };
  private readonly batch: PairBatch;
  private readonly parser: InputParser;
  private readonly refs: Int32Array = new Int32Array(2 * BATCH_PAIRS);
  private readonly nodes: Int32Array = new Int32Array(2 * BATCH_PAIRS);

  constructor(
    private readonly table: NodeTable,
    /** A bit for each node that had a label before. All threads share it. */
    private readonly seen: Int32Array,
    private readonly out: RowWriter,
  ) {
    this.batch = new PairBatch((full) => this.compareBatch(full));
    this.parser = createParser({}, this.batch);
  }

  /** A damaged row is not counted as read, which fails the run. */
  compare(block: Uint8Array, length: number): void {
    const { lines, badLines } = this.parser.parse(block, {
      sequence: 0,
      length,
      layout: PLAIN_LAYOUT,
      layoutNumber: 0,
    });
    this.batch.flush();
    this.read.rows += lines - badLines.length;
    this.read.bytes += length;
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
    return { ...this.counts, ...this.read };
  }

  /** Rows often come in the order of their nodes, so that one atomic step serves many. */
  private markSeen(refCount: number): void {
    const { nodes, seen } = this;
    for (let i = 0; i < refCount; ) {
      const word = nodes[i] >> 5;
      let bits = 0;
      for (; i < refCount && nodes[i] >> 5 === word; i += 2) bits |= 1 << nodes[i];
      if (word >= 0) Atomics.or(seen, word, bits);
    }
  }

  private compareBatch(batch: PairBatch): void {
    const { table, refs, nodes, out } = this;
    refs.set(batch.refs);
    table.find(batch);
    nodes.set(batch.refs);
    batch.refs.set(refs);
    this.markSeen(batch.refCount);
    for (let i = 0; i < batch.refCount; i += 2) {
      const node = nodes[i];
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
