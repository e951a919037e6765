// Takes from a record the few cells that the general parser needs, as latin1 strings of bounded length.
import { MAX_ID_BYTES } from "../../ids/order";
import type { Cells } from "./cells";
import type { Layout } from "./layout";

const SAMPLE_BYTES = 200;
/** No longer cell is made a string. It leaves room for padding and doubled quotes around the longest ID. */
export const MAX_CELL_BYTES: number = 4 * MAX_ID_BYTES;

export interface ParsedRecord {
  count: number;
  /** How many cells there are up to the last that is not empty. */
  filled: number;
  first: string;
  /** Only where the layout has a `rowShape`. */
  second?: string;
  ids: string[];
  score?: string;
}

/** `keepsWhole` is for a record's values, which may be longer than an ID. */
export function splitRow(cells: Cells, layout: Layout, keepsWhole = false): ParsedRecord {
  const { columns, scoreColumn, prefixes, rowShape } = layout;
  const row: ParsedRecord = { count: 0, filled: 0, first: "", ids: [] };
  let mayBePrefix = prefixes !== undefined;
  while (cells.next()) {
    const isPrefix = mayBePrefix && cells.stop === cells.start + 1 && prefixes?.includes(cells.text());
    mayBePrefix = false;
    if (isPrefix) continue;
    const column = row.count++;
    if (cells.start < cells.stop) row.filled = row.count;
    if (column === 0) row.first = textOf(cells);
    if (column === 1 && rowShape) row.second = textOf(cells);
    if (columns.includes(column)) row.ids[columns.indexOf(column)] = keepsWhole ? cells.text() : textOf(cells);
    else if (column === scoreColumn) row.score = textOf(cells);
  }
  // A prefix alone is a cut line, not a blank one.
  if (row.count === 0) row.filled = 1;
  return row;
}

/** The cell in hand, or just enough of it to be too long. */
export function textOf(cells: Cells): string {
  if (cells.stop - cells.start <= MAX_CELL_BYTES) return cells.text();
  return cells.bytes.toString("latin1", cells.start, cells.start + MAX_CELL_BYTES + 1);
}

export function sampleOf(cells: Cells): string {
  return cells.bytes.toString("utf8", cells.recordStart, Math.min(cells.recordEnd(), cells.recordStart + SAMPLE_BYTES));
}

/** The start of a record that has been passed, as latin1. */
export function lineOf(cells: Cells): string {
  return cells.bytes.toString(
    "latin1",
    cells.recordStart,
    Math.min(cells.recordEnd(), cells.recordStart + MAX_CELL_BYTES),
  );
}

export function holdsNul({ bytes, recordStart, at }: Cells): boolean {
  for (let i = recordStart; i < at; i++) if (bytes[i] === 0) return true;
  return false;
}
