// Finds the cells of stored rows, and sums the rows, by the kernels. A row is `node TAB label`, with or without `TAB entity`.
import { copyShort, PADDING, viewOf } from "../base/bytes";
import { MAX_ID_BYTES } from "../ids/order";
import { MAX_THRESHOLDS } from "../ids/pair-batch";
import { getKernel } from "../kernels/kernel";
import * as L from "../kernels/layout";
import type { LineBlock } from "./line-blocks";

/** The longest row has a node and one label for each of `MAX_THRESHOLDS` thresholds. */
export const MAX_ROW_BYTES: number = (1 + MAX_THRESHOLDS) * (MAX_ID_BYTES + 1);
/** Up to this length, a loop copies bytes sooner than a native call. */
export const SHORT_RUN = 192;

export const CELLS = { node: L.NODE_CELL, label: L.LABEL_CELL, entity: L.ENTITY_CELL } as const;

/** The number of some rows, and their checksum. */
export interface Tally {
  rows: number;
  /** The sum of each row's XXH32, modulo 2^32. It depends neither on the rows' order nor on the files that hold them. */
  checksum: number;
}

export interface RowShape {
  /** The cell that is searched, and therefore hashed. A line without that cell does not count as a row. */
  cell: keyof typeof CELLS;
  /** With the cell `node`, a row may have any number of cells after that. */
  hasMoreCells?: boolean;
}

/** What `withRows` found in a block. The checksum is 0 unless it was asked for. */
export interface CutBlock {
  lines: number;
  checksum: number;
  /** Describes rows in `ROW_WORDS` words each, which `StoredRow` reads. Lines that are no rows are left out. */
  rows: Int32Array;
}

/** The node lies from `start` to `middle`, the label from `middle + 1` to `end`, and the entity from `end + 1` to `feed`. */
export class StoredRow {
  start = 0;
  middle = 0;
  end = 0;
  feed = 0;
  /** How many lines of the block come before it. */
  line = 0;

  load(rows: Int32Array, at: number): this {
    this.start = rows[at + L.ROW_START];
    this.middle = rows[at + L.ROW_MIDDLE];
    this.end = rows[at + L.ROW_END];
    this.feed = rows[at + L.ROW_FEED];
    this.line = rows[at + L.ROW_LINE];
    return this;
  }
}

/** Lends `use` an empty block in the kernels' memory, whose lines then need no copy to be cut or summed. */
export function withKernelBlock(capacity: number, use: (block: LineBlock) => void): void {
  const kernel = getKernel();
  kernel.withScratch((): void => {
    const base = kernel.allocate(capacity + PADDING);
    const bytes = kernel.bytes.subarray(base, base + capacity + PADDING);
    use({ bytes, view: viewOf(bytes), start: 0, stop: 0 });
  });
}

/** The address of some of a view's bytes in the kernels' memory. If they lie elsewhere, it allocates a copy. */
export function findInKernel(view: DataView, start: number, stop: number): number {
  const kernel = getKernel();
  const length = stop - start;
  if (length > SHORT_RUN) {
    const offset = view.byteOffset + start;
    return view.buffer === kernel.view.buffer ? offset : kernel.put(new Uint8Array(view.buffer, offset, length));
  }
  const copy = kernel.allocate(length);
  copyShort(view, start, stop, kernel.view, copy);
  return copy;
}

/** Counts and sums whole lines of any kind. */
export function tallyLines(view: DataView, start: number, stop: number): Tally {
  const kernel = getKernel();
  const { top } = kernel;
  const from = findInKernel(view, start, stop);
  const checksum = kernel.run.sumLines(from, from + stop - start) >>> 0;
  kernel.top = top;
  return { rows: kernel.result(0), checksum };
}

/** Finds a block's rows and passes them to `use`, which may overwrite them. They are valid only until it returns. */
export function withRows(
  { view, start, stop }: LineBlock,
  { cell, hasMoreCells }: RowShape,
  isSummed: boolean,
  use: (cut: CutBlock) => void,
): void {
  const kernel = getKernel();
  const length = stop - start;
  kernel.withScratch((): void => {
    const from = findInKernel(view, start, stop);
    // A row has at least a TAB and a line feed.
    const rows = kernel.allocateWords(L.ROW_WORDS * (length >> 1));
    const wideBytes = hasMoreCells && cell === "node" ? MAX_ROW_BYTES : 0;
    const limits = [MAX_ID_BYTES, wideBytes] as const;
    const end = kernel.run.cutRows(from - start, from, from + length, CELLS[cell], +isSummed, ...limits, 4 * rows);
    use({ lines: kernel.result(0), checksum: kernel.result(1), rows: kernel.words.subarray(rows, end >> 2) });
  });
}

/** Calls `visit` for each of a block's rows that has the given shape. It passes the same object each time. */
export function forEachRow(block: LineBlock, shape: RowShape, visit: (row: StoredRow) => void): void {
  const row = new StoredRow();
  withRows(block, shape, false, ({ rows }): void => {
    for (let at = 0; at < rows.length; at += L.ROW_WORDS) visit(row.load(rows, at));
  });
}
