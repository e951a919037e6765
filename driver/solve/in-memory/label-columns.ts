// The labels of a table's nodes at each of `--thresholds`. They wait in a scratch file, by chunk and then by threshold.
// Every threshold lists a chunk's nodes in one order, so the file needs no nodes.
import { PADDING, viewOf } from "../../../lib/base/bytes";
import { readWords, writeWords } from "../../../lib/base/scratch-file";
import type { NodeTable } from "../../../lib/graph/node-table";
import { PAGE_SIZE } from "../../../lib/graph/table-memory";
import { MAX_ID_BYTES } from "../../../lib/ids/order";
import type { RowWriter } from "../../../lib/rows/row-writer";

export class LabelColumns {
  private readonly table: NodeTable;
  private readonly fd: number;
  private readonly count: number;
  /** One threshold's labels for the chunks of a task. */
  private readonly columns: Int32Array[];
  private readonly nodes: Int32Array = new Int32Array(PAGE_SIZE + 1);
  private readonly spelled: DataView = viewOf(new Uint8Array(MAX_ID_BYTES + PADDING));

  constructor(table: NodeTable, fd: number, count: number, chunksPerTask: number) {
    this.table = table;
    this.fd = fd;
    this.count = count;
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
      for (const labels of columns) table.records.prefetch(labels.subarray(first), count);
      yield this.writeRows(first, count, out);
      first += count;
    }
  }

  /** Most labels repeat the field before them, and are spelled once. */
  private writeRows(first: number, count: number, out: RowWriter): void {
    const { nodes, columns, spelled } = this;
    const { records } = this.table;
    for (let i = 0; i < count; i++) {
      let last = nodes[i];
      let length = records.spell(last, spelled, 0);
      out.copy(spelled, 0, length);
      for (let column = 0; column < columns.length; column++) {
        const label = columns[column][first + i];
        if (label !== last) length = records.spell(label, spelled, 0);
        last = label;
        out.tab().copy(spelled, 0, length);
      }
      out.endRow();
    }
  }

  private startOf(task: number, column: number): number {
    return (task * this.count + column) * this.columns[0].length;
  }
}
