// The first rows of a file, as detection sees them. All text is latin1, as in a `Layout`.
import { Cells, isMarker } from "../../../lib/formats/text/cells";
import type { Dialect, Layout } from "../../../lib/formats/text/layout";
import type { InputOptions } from "../../base/input-options";
import type { NamedEncoding } from "../bytes/encodings";

const SAMPLE_ROWS = 40;
const MAX_CELLS = 4096;
const MAX_TEXT_BYTES: number = 2 ** 14;

/** Users' text is held as in a `Layout`. */
export interface InputSettings extends Pick<InputOptions, "format" | "header" | "minScore"> {
  separator?: string;
  quotes: boolean;
  comments?: string[];
  encoding?: NamedEncoding;
  /** Names, or numbers from 1. */
  columns?: string[];
  score?: string;
  nulls?: string[];
  maxBadLines: number;
}

export interface SampleRow {
  /** No more than a few thousand, and each cut short if it is very long. */
  cells: string[];
  /** How many cells there are, and how many up to the last that is not empty. */
  count: number;
  filled: number;
  text: string;
  /** Offsets in the head: of the row, and of what follows it. */
  start: number;
  end: number;
  /** The comment just above it, if there is one. */
  comment?: string;
}

/** What detection finds in the head of a file. */
export interface Detection {
  layout: Layout;
  /** The lines that are no data (a title, a header, a size line), in order. The reader blanks them out. */
  preamble: SampleRow[];
  /** The header's names, or those that the file takes from the part before it. */
  names?: string[];
  /** Nodes 1 to this get rows. */
  declaredNodes?: number;
  /** The number of edges that a size line gives, or that the first row would give if it were one. */
  statedEdges?: { count: number; isCertain: boolean; text: string };
  /** Judgements to tell the user, each without the file's name. */
  notices: string[];
  warnings: string[];
}

/** What detection is given. */
export interface Evidence {
  /** Whole lines. */
  head: Buffer;
  name: string;
  encoding: Layout["encoding"];
  settings: InputSettings;
  /** Of the last file that had rows; `isSibling` if its name ends as this one's does. */
  previous?: Detection;
  isSibling: boolean;
}

/** The first rows that are neither blank nor comments. */
export function sampleRows(head: Buffer, dialect: Dialect, from = 0, most: number = SAMPLE_ROWS): SampleRow[] {
  const cells = new Cells(head, dialect);
  const textOf = (): string =>
    head.toString("latin1", cells.recordStart, Math.min(cells.recordEnd(), cells.recordStart + MAX_TEXT_BYTES));
  const rows: SampleRow[] = [];
  let comment: string | undefined;
  for (let start = from; start < head.length && rows.length < most; start = cells.at) {
    cells.open(start);
    if (cells.passComment()) {
      comment = textOf();
      continue;
    }
    const row: SampleRow = { cells: [], count: 0, filled: 0, text: "", start, end: 0, comment };
    while (cells.next()) {
      row.count++;
      if (cells.start < cells.stop) row.filled = row.count;
      cells.stop = Math.min(cells.stop, cells.start + MAX_TEXT_BYTES);
      if (row.count <= MAX_CELLS)
        row.cells.push(cells.text().replace(/^(?:[ \t]|\xc2\xa0)+|(?<![ \t])(?:[ \t]|\xc2\xa0)+$/g, ""));
    }
    if (row.filled === 0) continue;
    row.text = textOf();
    row.end = cells.at;
    rows.push(row);
    comment = undefined;
  }
  return rows;
}

/** Whether a row is a comment for having one cell, which starts with a marker. */
export function isLoneComment({ cells, count, filled }: SampleRow, { comments }: Dialect): boolean {
  return !comments && isMarker(cells[0].charCodeAt(0)) && (count === 1 || (filled === 1 && cells[0][1] === " "));
}

export function isInteger(cell: string | undefined): boolean {
  return cell !== undefined && /^-?\d+$/.test(cell);
}

export function startsWithIntegers({ cells }: SampleRow): boolean {
  return isInteger(cells[0]) && isInteger(cells[1]);
}

/** Whether a row is as networkx's `write_edgelist` writes it: two IDs and a dictionary. */
export function hasAttributes({ text }: SampleRow): boolean {
  return /^[^\s,;|]+ \S+ \{('.*)?\}$/.test(text);
}

export function isNumber(cell: string | undefined): boolean {
  return cell !== undefined && /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i.test(cell);
}

export function isFraction(cell: string | undefined): boolean {
  return isNumber(cell) && /[.,]\d*[1-9]|e-/i.test(cell ?? "") && !/e\+/i.test(cell ?? "");
}
