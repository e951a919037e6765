// `--list-sep`: a cell that holds several values, as `a;b` and `['a', 'b']` do, becomes a cell for each.
import { QUOTE, SPACE, TAB } from "../../base/bytes";
import type { Kernel } from "../../kernels/kernel";
import { CELL_WORDS, END, START, STATE, TEXT } from "../../kernels/layout";
import { type Column, ColumnBuilder, firstCellOf } from "../columns/column";
import { holdsAt } from "../text/ids";

const APOSTROPHE = 0x27;
/** Square brackets, and the braces of PostgreSQL's arrays. Each is closed by the byte two further. */
const OPENERS: number[] = [0x5b, 0x7b];

function isBlank(byte: number): boolean {
  return byte === SPACE || byte === TAB;
}

/** The quote that ends a quoted element of a printed array, which only blanks part from a separator or the end. Or -1. */
function findClosingQuote(bytes: Uint8Array, open: number, end: number, separator: string): number {
  if (bytes[open] !== QUOTE && bytes[open] !== APOSTROPHE) return -1;
  let close = open + 1;
  while (close < end && bytes[close] !== bytes[open]) close++;
  let next = close + 1;
  while (next < end && isBlank(bytes[next]) && !holdsAt(bytes, next, separator)) next++;
  return close < end && (next === end || holdsAt(bytes, next, separator)) ? close : -1;
}

/** Adds the pieces of a cell that are not empty. They have yet to be trimmed. */
export function addPieces({ bytes, words }: Kernel, cell: number, separator: string, pieces: ColumnBuilder): void {
  let at = words[cell + START];
  let end = words[cell + END];
  const isArray = end - at >= 2 && OPENERS.includes(bytes[at]) && bytes[end - 1] === bytes[at] + 2;
  if (isArray) [at, end] = [at + 1, end - 1];
  while (at < end) {
    while (at < end && isBlank(bytes[at])) at++;
    const close = isArray && at < end ? findClosingQuote(bytes, at, end, separator) : -1;
    let next = Math.max(at, close + 1);
    while (next < end && !(next + separator.length <= end && holdsAt(bytes, next, separator))) next++;
    if (close > at + 1) pieces.add(at + 1, close);
    else if (close < 0 && next > at) pieces.add(at, next);
    at = next + separator.length;
  }
}

/** The column of the pieces of a judged column's values. */
export function splitColumn(kernel: Kernel, column: Column, rows: number, separator: string): Column {
  const pieces = new ColumnBuilder(kernel, rows);
  const elements = column.elements?.map(({ list }) => ({ list, ofCell: [] as number[] }));
  for (let row = 0, cell = column.first; row < rows; row++) {
    for (const end = firstCellOf(column, row + 1); cell < end; cell += CELL_WORDS) {
      const before = pieces.count;
      if (kernel.words[cell + STATE] >= TEXT) addPieces(kernel, cell, separator, pieces);
      for (const [at, { ofCell }] of column.elements?.entries() ?? [])
        for (let piece = before; elements && piece < pieces.count; piece++)
          elements[at].ofCell[piece] = ofCell[(cell - column.first) / CELL_WORDS];
    }
    pieces.endRow();
  }
  return { ...pieces.finish(), elements };
}
