// The first rows of a file, as detection sees them. All text is latin1, as in a `Layout`.
import { DEFAULT_NULLS, NULL_LIKE } from "../../../lib/formats/common/ids";
import { trimText } from "../../../lib/formats/text/ids";
import { type Dialect, isMarker } from "../../../lib/formats/text/layout";
import { BOX_BAR, isFooter, isRule, splitDrawnHeader } from "../../../lib/formats/text/printed";
import { forEachRecord, type WholeRecord } from "../../../lib/formats/text/records";
import { IS_COMMENT } from "../../../lib/kernels/layout";

export const SAMPLE_ROWS = 1000;
export const MAX_TITLE_ROWS = 10;
const MAX_TEXT_BYTES: number = 2 ** 14;

export interface SampleRow {
  /** No more than 16,384, and each cut short if it is very long. */
  cells: string[];
  /** How many cells there are, and how many up to the last that is not empty. */
  count: number;
  filled: number;
  text: string;
  /** Offsets in the head: of the row, and of what follows it. */
  start: number;
  end: number;
  /** The comments just above it. */
  comments: string[];
  /** Whether a rule such as `----+----` stands just above it, or just below. */
  hasRuleAbove?: boolean;
  hasRuleBelow?: boolean;
}

/** The first rows that are not blank, comments, rules or footers. */
export function sampleRows(head: Buffer, dialect: Dialect, from = 0, most: number = SAMPLE_ROWS): SampleRow[] {
  const rows: SampleRow[] = [];
  let comments: string[] = [];
  let hasRuleAbove = false;
  let end = from;
  const take = (record: WholeRecord): void => {
    const { count, filled, flags } = record;
    const start = end;
    end = from + record.next;
    if (filled === 0 && (flags & IS_COMMENT) === 0) return;
    const text = head.toString(
      "latin1",
      from + record.start,
      from + Math.min(record.end, record.start + MAX_TEXT_BYTES),
    );
    if ((flags & IS_COMMENT) !== 0) comments[Math.min(comments.length, SAMPLE_ROWS - 1)] = text;
    if (filled === 0) return;
    const cells = record.listCells(MAX_TEXT_BYTES).map(trimText);
    const row: SampleRow = { cells, count, filled, text, start, end, comments, hasRuleAbove };
    const drawn = dialect.separator === BOX_BAR && rows.length === 0 ? splitDrawnHeader(text) : undefined;
    if (drawn) Object.assign(row, { cells: drawn, count: drawn.length, filled: drawn.length - 1, hasRuleBelow: true });
    hasRuleAbove = !drawn && isRule(text);
    if (hasRuleAbove && rows.length > 0) rows[rows.length - 1].hasRuleBelow = true;
    if (hasRuleAbove || isFooter(text, true) || isLoneComment(row, dialect)) return;
    rows.push(row);
    comments = [];
  };
  forEachRecord(head.subarray(from), dialect, (record: WholeRecord): boolean => {
    take(record);
    return rows.length < most;
  });
  return rows;
}

/** Whether a row is a comment for having one cell, which starts with a marker. A list has only such rows. */
function isLoneComment({ cells, count, filled }: SampleRow, { comments, separator }: Dialect): boolean {
  if (comments || !isMarker(cells[0].charCodeAt(0))) return false;
  if (separator === "") return !/[\s,;|\x01]/.test(cells[0]);
  return count === 1 || (filled === 1 && cells[0][1] === " ");
}

/** Whether there are items, and all but one in forty pass, so that a few bad lines sway nothing. */
export function mostly<Item>(items: Item[], passes: (item: Item) => boolean): boolean {
  let spare = Math.floor(items.length / 40);
  return items.length > 0 && items.every((item: Item): boolean => passes(item) || spare-- > 0);
}

/** A column's cells that are not empty. */
export function cellsOf(rows: SampleRow[], column: number): string[] {
  return rows.map(({ cells }: SampleRow): string => cells[column]).filter(Boolean);
}

/** The number of cells that most rows have, leaving aside rows of one cell. The smaller wins a tie. */
export function findUsualWidth(rows: SampleRow[]): { width: number; rows: number } {
  const first = rows[0]?.count;
  if (first > 1 && rows.every(({ count }) => count === first)) return { width: first, rows: rows.length };
  const counts = new Map<number, number>();
  for (const { count } of rows) if (count > 1) counts.set(count, (counts.get(count) ?? 0) + 1);
  const [width, most] = [...counts].sort((a, b): number => b[1] - a[1] || a[0] - b[0])[0] ?? [1, 0];
  return { width, rows: most };
}

export function isMarked({ cells }: SampleRow): boolean {
  return isMarker(cells[0].charCodeAt(0));
}

export function isInteger(cell: string | undefined): boolean {
  return cell !== undefined && /^-?\d+$/.test(cell);
}

/** Whether a cell is absent, or has some tool's marker of a missing value. */
export function isNull(cell: string | undefined, { settings }: { settings: { nulls?: string[] } }): boolean {
  return !cell || (settings.nulls ?? DEFAULT_NULLS).includes(cell) || NULL_LIKE.includes(cell);
}

/** Whether the rows are a table that a program printed, with a rule near its top. */
export function isPrinted(rows: SampleRow[]): boolean {
  return rows.slice(0, MAX_TITLE_ROWS + 2).some((row: SampleRow) => row.hasRuleAbove || row.hasRuleBelow);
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
  return cell !== undefined && /[.,]\d*[1-9]|e-/i.test(cell) && isNumber(cell) && !/e\+/i.test(cell);
}

/** Whether a cell could name a column, rather than be a number, a date, an address or a hash. */
export function isWordy(cell: string): boolean {
  return /^[^\d+-]/.test(cell) && /[a-z\x80-\xff]/i.test(cell) && !/@|:\/\/|\d{3}|\d[a-f]+\d/i.test(cell);
}
