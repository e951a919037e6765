// The labels of a table's nodes at each of `--thresholds`. They wait in a scratch file, by chunk and then by threshold.
// Every threshold lists a chunk's nodes in one order, so the file needs no nodes.
import { readWords, writeWords } from "../../../lib/base/scratch-file";
import type { NodeTable } from "../../../lib/graph/node-table";
import { PAGE_SIZE } from "../../../lib/graph/table-memory";
import { FULL_WORDS } from "../../../lib/ids/pair-batch";
import type { RowWriter } from "../../../lib/rows/row-writer";

export class LabelColumns {
  /** One threshold's labels for the chunks of a task. */
  private readonly columns: Int32Array[];
  private readonly nodes: Int32Array = new Int32Array(PAGE_SIZE + 1);
  private readonly distinct: Int32Array = new Int32Array(PAGE_SIZE + 1);

  constructor(
    private readonly table: NodeTable,
    private readonly fd: number,
    private readonly count: number,
    chunksPerTask: number,
  ) {
    this.columns = Array.from({ length: count }, () => new Int32Array(chunksPerTask * PAGE_SIZE));
  }

  /** The table must be flat. */
  store(task: number, chunks: number[], column: number): void {
    const { table, nodes } = this;
    const labels = this.columns[column];
    let length = 0;
    for (const chunk of chunks) {
      const count = table.forest.list(table.startOf(chunk), nodes, -1, -1);
      for (let i = 0; i < count; i++) labels[length++] = table.forest.rootOf(nodes[i]);
    }
    writeWords(this.fd, this.startOf(task, column), length, labels);
  }

  *write(task: number, chunks: number[], out: RowWriter): Generator<void> {
    const { table, nodes, columns } = this;
    const length = chunks.reduce((sum, chunk) => sum + table.countNodes(chunk), 0);
    for (const [column, labels] of columns.entries()) readWords(this.fd, this.startOf(task, column), length, labels);
    let first = 0;
    for (const chunk of chunks) {
      const count = table.forest.list(table.startOf(chunk), nodes, -1, -1);
      this.fetchLabels(first, count);
      yield this.writeRows(first, count, out);
      first += count;
    }
  }

  /** Most labels repeat the field before them, so few need to be fetched. */
  private fetchLabels(first: number, count: number): void {
    const { nodes, columns, distinct } = this;
    for (let column = 0; column < columns.length; column++) {
      const labels = columns[column];
      let length = 0;
      for (let i = 0; i < count; i++) {
        distinct[length] = labels[first + i];
        length += Number(labels[first + i] !== (column === 0 ? nodes[i] : columns[column - 1][first + i]));
      }
      this.table.records.prefetch(distinct, length);
    }
  }

  private writeRows(first: number, count: number, out: RowWriter): void {
    const { nodes, columns } = this;
    const { records } = this.table;
    const { batch } = out;
    const { refs, words } = batch;
    const width = 1 + columns.length;
    for (let i = 0; i < count; batch.clear()) {
      let ref = 0;
      let at = 0;
      for (; i < count && ref + width <= refs.length && at < FULL_WORDS; i++) {
        let last = nodes[i];
        at = records.addId(last, refs, ref++, words, at);
        for (let column = 0; column < columns.length; column++, ref++) {
          const label = columns[column][first + i];
          if (label === last) refs[ref] = refs[ref - 1];
          else at = records.addId(label, refs, ref, words, at);
          last = label;
        }
      }
      batch.refCount = ref;
      batch.wordCount = at;
      out.pairs(batch, width);
    }
  }

  private startOf(task: number, column: number): number {
    return (task * this.count + column) * this.columns[0].length;
  }
}
