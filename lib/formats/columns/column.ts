// Columns of cells, which every format makes and the rules read. Cells and their text lie in the kernels' memory.
// In TypeScript a cell is named by the index of its first word, so its text starts at `words[cell + START]`.
import type { Kernel } from "../../kernels/kernel";
import { CELL_WORDS, END, NOWHERE, START, STATE, TEXT } from "../../kernels/layout";

/** The most rows that are handed on at a time: enough to make each call cheap, and few enough to stay in the cache. */
export const MOST_ROWS = 4096;
/** Rows are handed on once they have about so many cells. */
export const MOST_CELLS = 16_384;

export function countRowsAtOnce(columns: number): number {
  return Math.min(MOST_ROWS, Math.ceil((4 * MOST_CELLS) / columns));
}

export interface Column {
  /** The first cell. The others follow it. */
  first: number;
  count: number;
  /** Set if a row may have several cells: for each row, and for the end, the number of cells before it. None has no cell. */
  rowStarts?: Int32Array;
  /** Set if the cells are a dictionary: for each row, the number of its cell, or `NO_CODE`. Only kinds come that way. */
  codes?: Int32Array;
  /** Set if the cells are bytes and not text, so that a blank at either end is part of the value. */
  isBinary?: boolean;
  /** For a part of a compound key that is a field of objects in lists: those lists, from the outermost. */
  elements?: Elements[];
}

export interface Elements {
  /** The name of a list. */
  list: string;
  /** For each cell that has a value, a number for its element. It rises, and is the same in all fields of that element. */
  ofCell: number[];
}

/** A column of the same shape at other cells. A spread would give each such object a class of its own, which is slow. */
export function moveColumn({ count, rowStarts, codes, isBinary, elements }: Column, first: number): Column {
  return { first, count, rowStarts, codes, isBinary, elements };
}

export const NO_CODE = -1;

/** A row's first cell, which for the row after the last is the column's end. Not for a dictionary. */
export function firstCellOf({ first, rowStarts }: Column, row: number): number {
  return first + CELL_WORDS * (rowStarts === undefined ? row : rowStarts[row]);
}

/** The row of a cell. Not for a dictionary. */
export function rowOf({ first, rowStarts }: Column, cell: number): number {
  const index = (cell - first) >> 2;
  if (rowStarts === undefined) return index;
  let [low, high] = [0, rowStarts.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (rowStarts[middle] <= index) low = middle;
    else high = middle;
  }
  return low;
}

export function lengthOf({ words }: Kernel, cell: number): number {
  return words[cell + END] - words[cell + START];
}

/** A cell's text as latin1, one character a byte; or its first `most` bytes. */
export function textOf({ bytes, words }: Kernel, cell: number, most: number = Number.POSITIVE_INFINITY): string {
  return bytes.toString("latin1", words[cell + START], Math.min(words[cell + END], words[cell + START] + most));
}

export function hasHighByte(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] > 127) return true;
  return false;
}

/** A hash of each cell's text. */
export function hashColumn(kernel: Kernel, { first, count }: Column): Int32Array {
  const { words, run } = kernel;
  const list = kernel.allocateWords(count);
  for (let i = 0, cell = first; i < count; i++, cell += CELL_WORDS)
    words[list + i] = run.hashText(words[cell + START], words[cell + END]);
  return words.subarray(list, list + count);
}

/** Gives a cell a copy of some latin1 text. */
export function setText(kernel: Kernel, cell: number, text: string): void {
  const start = kernel.putText(text);
  kernel.words[cell + START] = start;
  kernel.words[cell + END] = start + text.length;
}

export function setAbsent({ words }: Kernel, cell: number): void {
  words[cell + START] = words[cell + END] = NOWHERE;
}

/** A new cell with a copy of some latin1 text. */
export function makeCell(kernel: Kernel, text: string): number {
  const cell = kernel.allocateWords(CELL_WORDS);
  setText(kernel, cell, text);
  return cell;
}

/** Makes a column row by row, for a format whose rows may hold lists. If no row is ended, each cell is one. */
export class ColumnBuilder {
  /** The cells and the rows so far. */
  count = 0;
  rows = 0;
  private first: number;
  private capacity: number;
  /** Made when the first list comes. */
  private rowStarts: Int32Array | undefined;
  private rowStart = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly mostRows: number,
  ) {
    this.capacity = mostRows;
    this.first = kernel.allocateWords(CELL_WORDS * mostRows);
  }

  /** Adds cells of any content, and returns the first. They may move when the next are added. */
  addCells(count: number): number {
    if (this.count + count > this.capacity) this.grow(this.count + count);
    const first = this.first + CELL_WORDS * this.count;
    this.count += count;
    return first;
  }

  add(start: number, end: number): void {
    const { words } = this.kernel;
    const cell = this.addCells(1);
    words[cell + START] = start;
    words[cell + END] = end;
    words[cell + STATE] = TEXT;
  }

  /** Takes back the cells of the row in hand. */
  undoRow(): void {
    this.count = this.rowStart;
  }

  /** A row that got no cell gets an absent one. */
  endRow(): void {
    if (this.count === this.rowStart) this.add(NOWHERE, NOWHERE);
    this.rowStart = this.count;
    if (++this.rows === this.count) return;
    this.rowStarts ??= new Int32Array(this.mostRows + 1).map((_, row: number): number => row);
    this.rowStarts[this.rows] = this.count;
  }

  finish(): Column {
    return { first: this.first, count: this.count, rowStarts: this.rowStarts?.subarray(0, this.rows + 1) };
  }

  private grow(needed: number): void {
    const { kernel, first, count } = this;
    this.capacity = Math.max(needed, 2 * count);
    this.first = kernel.allocateWords(CELL_WORDS * this.capacity);
    kernel.words.copyWithin(this.first, first, first + CELL_WORDS * count);
  }
}
