// What the types of values share: work on the cells of a column that have a value.
import type { Kernel } from "../../kernels/kernel";
import { CELL_WORDS, STATE, TEXT } from "../../kernels/layout";
import { type Column, makeCell, moveColumn, setText } from "../columns/column";

/** What a type must know besides its column. */
export interface Reading {
  kernel: Kernel;
  /** Whether the cells are known to be UTF-8. */
  isText: boolean;
  /** The digits of `--country-code`. */
  countryCode?: string;
}

/** New cells with the same text, which may be changed without changing the first. */
export function copyColumn(kernel: Kernel, column: Column): Column {
  const first = kernel.allocateWords(CELL_WORDS * column.count);
  kernel.words.copyWithin(first, column.first, column.first + CELL_WORDS * column.count);
  return moveColumn(column, first);
}

/** A column of copies of some cells. */
export function gatherCells(kernel: Kernel, cells: ArrayLike<number>): Column {
  const first = kernel.allocateWords(CELL_WORDS * cells.length);
  for (let i = 0; i < cells.length; i++) copyCell(kernel, cells[i], first + CELL_WORDS * i);
  return { first, count: cells.length };
}

/** Lets `change` work on some cells as on a column. */
export function changeSome(kernel: Kernel, cells: ArrayLike<number>, change: (column: Column) => void): void {
  if (cells.length === 0) return;
  const some = gatherCells(kernel, cells);
  change(some);
  for (let i = 0; i < cells.length; i++) copyCell(kernel, some.first + CELL_WORDS * i, cells[i]);
}

function copyCell({ words }: Kernel, from: number, to: number): void {
  for (let word = 0; word < CELL_WORDS; word++) words[to + word] = words[from + word];
}

/** A column of some latin1 texts. */
export function columnOfTexts(kernel: Kernel, texts: string[]): Column {
  const cells = texts.map((text: string): number => makeCell(kernel, text));
  for (const cell of cells) kernel.words[cell + STATE] = TEXT;
  return gatherCells(kernel, cells);
}

/** Gives a cell another value, as latin1. */
export function setValue(kernel: Kernel, cell: number, text: string): void {
  setText(kernel, cell, text);
  kernel.words[cell + STATE] = TEXT;
}

/** What a kernel lists, which is given the address of room for so many words and returns the list's end. */
export function listWith(kernel: Kernel, most: number, fill: (list: number) => number): Int32Array {
  const list = kernel.allocateWords(most + 1);
  return kernel.words.subarray(list, fill(4 * list) >> 2);
}

export function measureValues({ run }: Kernel, { first, count }: Column): number {
  return run.measureValues(4 * first, count);
}
