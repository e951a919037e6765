// Which records of a text file are rows. The others are comments, blank lines, headers and footers, or are malformed.
// Only the records that the kernel lists come here, so what is listed must include every record that is no plain row.
import { SPACE } from "../../base/bytes";
import type { Kernel } from "../../kernels/kernel";
import * as L from "../../kernels/layout";
import { type Column, firstCellOf, lengthOf, setAbsent, textOf } from "../columns/column";
import type { Rows } from "../columns/rows";
import { findUsualPair } from "../common/column-names";
import { addRefusal, addRemark, addSkipped, type BlockReport, type Fault, type ParserSetup } from "../common/report";
import {
  describeWidth,
  HOLDS_NUL,
  MOVED_COLUMNS,
  NO_COLUMNS,
  NO_PAIR,
  OPEN_QUOTE,
  OTHER_FORMAT,
  OTHER_HEADER,
  PARTIAL_TABLE,
  STRAY_HEADER,
  STRAY_QUOTES,
} from "./faults";
import { Headings, isUnlikeRows, MAX_NAME_BYTES, TEXT_START } from "./headings";
import { ANY_WIDTH, BLANKS, COMMENT_MARKERS, isBreak, isMarker, type Layout, toBytes } from "./layout";
import { countInFooter, isFooter, isPartial, isRule } from "./printed";
import type { Cut, RecordCutter } from "./records";

/** From this many rows of text on, a block of integers has IDs of both kinds, and no further one is looked at. */
const MANY_TEXT_ROWS = 16;
const END_OF_DOS_FILE = 0x1a;
/** How psql's footer starts. Where blanks separate, it has the two cells of an edge. */
const FOOTER_START = 0x28;
const TEXT_STARTS: number[] = Array.from({ length: 128 }, (_, byte) => byte).filter((byte) =>
  TEXT_START.test(String.fromCharCode(byte)),
);

/** A row that earns remarks if it proves good. */
export interface Doubt {
  row: number;
  /** Whether it starts with text in a file of integers. */
  isStray?: boolean;
  isMarked: boolean;
  isMultiline: boolean;
}

export class LineJudge {
  /** The columns of the slots, the score's, the suspects', and the first two. Undefined for cliques of all cells. */
  readonly keptColumns: number[] | undefined;
  private readonly headings: Headings;
  /** Whether every column is wanted, so that even a malformed row has nothing that may not be quoted. */
  private readonly isNarrow: boolean;
  /** Whether no option names the comments' markers, and whether a row's cells must then show if it is one. */
  private readonly guessesComments: boolean;
  private readonly marksComments: boolean;
  private cutter!: RecordCutter;
  private report!: BlockReport;
  private holdsNul = false;
  private textRows = 0;
  /** Whether the next row is the first of a file that detection has not seen. */
  private isAtFileStart = false;

  constructor(
    private readonly kernel: Kernel,
    private readonly layout: Layout,
    private readonly setup: ParserSetup,
  ) {
    const { kind, columns, scoreColumn, comments } = layout;
    const wanted = [...columns, ...(scoreColumn === undefined ? [] : [scoreColumn])];
    const read = [...wanted, ...(layout.suspects?.columns.map(({ index }): number => index) ?? [])];
    this.keptColumns = kind === "cliques" ? undefined : [...read, ...[0, 1].filter((column) => !read.includes(column))];
    this.headings = new Headings(kernel, layout, kind === "edges" && setup.linking?.keys !== undefined);
    this.isNarrow =
      kind === "cliques" || kind === "plain" || layout.separator === "" || layout.maxCells <= wanted.length;
    this.guessesComments = comments === undefined || layout.hasShortComments === true;
    this.marksComments = this.guessesComments && kind !== "list";
  }

  beginBlock(cutter: RecordCutter, report: BlockReport, { startsFile, holdsNul }: Record<string, boolean>): void {
    this.cutter = cutter;
    this.report = report;
    this.holdsNul = holdsNul;
    this.textRows = 0;
    this.isAtFileStart ||= startsFile;
  }

  /** Cuts the next records, and has those listed that `judge` must see. */
  cutSome(): Cut {
    const { cutter, layout, kernel } = this;
    const { at, line } = cutter;
    cutter.listFirstBytes(TEXT_STARTS, layout.isNumeric === true && this.textRows < MANY_TEXT_ROWS);
    if (this.marksComments) cutter.listFirstBytes(toBytes(COMMENT_MARKERS), true);
    cutter.listFirstBytes(layout.separator === BLANKS ? [END_OF_DOS_FILE, FOOTER_START] : [END_OF_DOS_FILE], true);
    const lacksColumns = layout.kind === "cliques" && this.setup.linking !== undefined;
    if (this.isAtFileStart) return cutter.cut(true, 1);
    if (this.holdsNul || layout.isPrinted || lacksColumns) return cutter.cut(true);
    const { top } = kernel;
    const cut = cutter.cut(false);
    this.clearLacking(cut);
    if (!this.headings.mayBeAmong(cut.columns)) return cut;
    kernel.top = top;
    cutter.at = at;
    cutter.line = line;
    return cutter.cut(true);
  }

  /** Drops and counts the records that are no rows. Returns the lines of all records, and the rows that are in doubt. */
  judge(cut: Cut, rows: Rows): { rowLines: number; doubts: Doubt[] } {
    const { words } = this.kernel;
    const doubts: Doubt[] = [];
    let rowLines = cut.count;
    this.clearLacking(cut);
    for (const address of cut.listed) {
      const record = address >> 2;
      const row = (record - cut.firstRecord) / L.RECORD_WORDS;
      rowLines += words[record + L.BREAKS];
      const verdict = this.judgeRecord(cut, rows, row, record);
      if (verdict === undefined) rows.drop(row);
      else if ("cause" in verdict) this.reject(rows, row, record, verdict);
      else if (verdict.isStray || verdict.isMarked || verdict.isMultiline) doubts.push(verdict);
    }
    return { rowLines, doubts };
  }

  /** Once the rules have said which rows are good. */
  remarkOn(doubts: Doubt[], rows: Rows, isGood: (row: number) => boolean): void {
    for (const { row, isStray, isMarked, isMultiline } of doubts.filter(({ row }: Doubt): boolean => isGood(row))) {
      if (isStray) this.judgeTextRow(rows, row);
      if (isMarked) rows.remark("markerKept", row);
      if (isMultiline) rows.remark("multiline", row);
    }
  }

  /** In a malformed row, or one of several lines, a wanted cell may hold other columns. */
  mayShow({ firstRecord, listed }: Cut, row: number): boolean {
    const { words } = this.kernel;
    const record = firstRecord + L.RECORD_WORDS * row;
    if (this.isNarrow || !listed.includes(4 * record)) return true;
    const isWhole = (words[record + L.FLAGS] & ~L.IS_LISTED) === 0 && words[record + L.BREAKS] === 0;
    return (
      isWhole && words[record + L.COUNT] >= this.layout.minCells && words[record + L.COUNT] <= this.layout.maxCells
    );
  }

  /** If a row's line is the footer of a printed table, counts it as a comment and returns true. */
  dropFooter({ firstRecord }: Cut, row: number): boolean {
    const { report } = this;
    const record = firstRecord + L.RECORD_WORDS * row;
    const text = this.firstLineOf(record);
    if (this.layout.kind === "plain" || !isFooter(text, this.layout.isPrinted === true)) return false;
    const line = this.kernel.words[record + L.LINE];
    if (countInFooter(text) !== undefined) addRemark(report, "rowCount", line, () => text);
    if (isPartial(text)) addRefusal(report, line, PARTIAL_TABLE);
    addSkipped(report, "comments");
    return true;
  }

  /** A fault, a row, or undefined for a record that has been counted as something else. */
  private judgeRecord(cut: Cut, rows: Rows, row: number, record: number): Fault | Doubt | undefined {
    const { kernel, layout, report, headings } = this;
    const { bytes, words } = kernel;
    const count = words[record + L.COUNT];
    const filled = words[record + L.FILLED];
    const flags = words[record + L.FLAGS];
    // An empty last cell may have been pushed there by a separator in another, unless there are no other columns.
    const reach = layout.hasHeader && !this.isNarrow ? count : filled;
    const hasWidth = count >= layout.minCells && reach <= layout.maxCells;
    if ((flags & L.IS_COMMENT) !== 0) return this.dropComment(record);
    if ((flags & (L.IS_OPEN | L.IS_MALFORMED)) !== 0) return OPEN_QUOTE;
    if (layout.kind === "plain") return hasWidth ? { row, isMarked: false, isMultiline: false } : NO_PAIR;
    const first = this.findCell(cut, row, 0);
    const firstByte = lengthOf(kernel, first) > 0 ? bytes[words[first + L.START]] : SPACE;
    if (filled === 0 || (count === 1 && firstByte === END_OF_DOS_FILE && lengthOf(kernel, first) === 1))
      return addSkipped(report, "blankLines");
    if (layout.isPrinted && isRule(this.firstLineOf(record))) return addSkipped(report, "headers");
    const isFull = layout.hasShortComments === true && count >= layout.maxCells;
    const mayBeFooter = layout.isPrinted || (firstByte === FOOTER_START && !isFull);
    if (mayBeFooter && this.dropFooter(cut, row)) return undefined;

    const isMarked = this.marksComments && isMarker(firstByte);
    if (isMarked && !isFull && this.isComment(first, count, filled)) return this.dropComment(record);
    const start = words[record + L.RECORD_START];
    const end = this.cutter.findTextEnd(start, words[record + L.NEXT]);
    const heading = headings.find(rows, row, start, end);
    if (isMarked && !heading && layout.rowShape) {
      const second = textOf(kernel, this.findCell(cut, row, 1), MAX_NAME_BYTES);
      if (isUnlikeRows(count, second, layout.rowShape)) return addSkipped(report, "comments");
    }
    const isFirstRow = this.isAtFileStart;
    if (isMarked && !heading && isFirstRow && layout.startsWithComments) return addSkipped(report, "comments");
    if (heading !== "title") this.isAtFileStart = false;
    if (heading) return addSkipped(report, "headers");

    if (isFirstRow && !layout.isVerbatim && /^\{\s*"[^"]*"\s*:/.test(this.firstLineOf(record))) return OTHER_FORMAT;
    // At the start of a file that detection has not seen, a full line such as `# a, b` may be a comment or a row.
    const isUnclear = isFirstRow && isFull && isMarked && this.isNote(first);
    const text = bytes.subarray(start, words[record + L.NEXT]);
    const other = isUnclear ? "other" : headings.findOther(rows, row, text, isFirstRow);
    if (other) rows.remark("otherHeader", row);
    if (other) return other === "moved" ? MOVED_COLUMNS : OTHER_HEADER;
    if (this.holdsNul && bytes.subarray(start, end).includes(0)) return HOLDS_NUL;
    const linking = layout.kind === "edges" || layout.kind === "numbered" ? this.setup.linking : undefined;
    if (!hasWidth) return describeWidth(count < layout.minCells ? count : reach, isMarked, layout, linking);
    if (layout.kind === "cliques" && this.setup.linking) return NO_COLUMNS;
    const isMultiline = words[record + L.BREAKS] > 0;
    if (isMultiline && this.holdsRows(start, end)) return STRAY_QUOTES;
    const isStray = layout.isNumeric && this.textRows < MANY_TEXT_ROWS && TEXT_STARTS.includes(firstByte);
    return { row, isStray, isMarked, isMultiline };
  }

  /** Whether a line that starts with a marker is a comment, given its first cell. A row of a header's width is none. */
  private isComment(first: number, count: number, filled: number): boolean {
    const { minCells, hasShortComments = false } = this.layout;
    return count < Math.max(2, minCells) || (this.isNote(first) && (filled === 1 || hasShortComments));
  }

  /** Whether the marker that starts a cell stands before a blank, another marker or the cell's end. */
  private isNote(cell: number): boolean {
    return /^.( |$|[#%])/.test(textOf(this.kernel, cell, 2));
  }

  /** Whether the lines of one record look like rows, as when a quote that is only text meets another further down. */
  private holdsRows(start: number, end: number): boolean {
    const { separator, minCells, maxCells, trustsQuotes } = this.layout;
    if (trustsQuotes || separator === BLANKS || separator === "") return false;
    const isRow = (line: string): boolean => {
      // A comma before a blank belongs to prose.
      const count = line.replaceAll(", ", "").split(separator).length;
      return maxCells === ANY_WIDTH ? count >= Math.max(2, minCells) : count === maxCells;
    };
    const fits = this.kernel.bytes
      .toString("latin1", start, end)
      .split(/[\r\n]+/)
      .map(isRow);
    return fits[0] && fits[fits.length - 1] && 2 * fits.filter(Boolean).length > fits.length;
  }

  private reject(rows: Rows, row: number, record: number, fault: Fault): void {
    const { report } = this;
    const badBefore = report.badLines.length;
    rows.reject(row, fault);
    if (fault === OPEN_QUOTE && report.badLines.length > badBefore)
      report.unclosed ??= { ...fault, line: this.kernel.words[record + L.LINE], text: rows.show(row) };
  }

  /** Makes absent the cells that the listed records lack, which still hold what was there before. */
  private clearLacking({ listed, firstRecord, columns }: Cut): void {
    const { kernel, keptColumns = [0] } = this;
    for (let i = 0; i < listed.length; i++) {
      const record = listed[i] >> 2;
      const row = (record - firstRecord) / L.RECORD_WORDS;
      for (let kept = 0; kept < keptColumns.length; kept++)
        if (keptColumns[kept] >= kernel.words[record + L.COUNT]) setAbsent(kernel, firstCellOf(columns[kept], row));
    }
  }

  /** A row's first or second cell. */
  private findCell({ columns }: Cut, row: number, column: 0 | 1): number {
    if (this.keptColumns === undefined) return firstCellOf(columns[0], row) + L.CELL_WORDS * column;
    return firstCellOf(columns[this.keptColumns.indexOf(column)] as Column, row);
  }

  /** The start of a record's first line, as latin1. */
  private firstLineOf(record: number): string {
    const { bytes, words } = this.kernel;
    const start = words[record + L.RECORD_START];
    let end = start;
    while (end < start + MAX_NAME_BYTES && !isBreak(bytes[end])) end++;
    return bytes.toString("latin1", start, end);
  }

  /** Among integers, a row of words adds only its own nodes. Below a header, though, the columns may be others. */
  private judgeTextRow(rows: Rows, row: number): void {
    const { report, kernel } = this;
    if (this.textRows++ >= MANY_TEXT_ROWS) return;
    const ids = rows.columns.slice(0, 2).map((column) => textOf(kernel, firstCellOf(column, row), MAX_NAME_BYTES));
    if (findUsualPair(ids) && !ids.some((id: string): boolean => /\d\d/.test(id)))
      addRefusal(report, rows.origin.lineOf(row), STRAY_HEADER);
    else rows.remark("strayText", row);
  }

  /** It remarks on a comment that could be a row whose first ID starts with a marker. */
  private dropComment(record: number): undefined {
    const { kernel, layout, report } = this;
    const { bytes, words } = kernel;
    let at = words[record + L.RECORD_START];
    const hasCells = (words[record + L.FLAGS] & L.IS_COMMENT) === 0;
    const isShort = layout.kind === "edges" && hasCells && words[record + L.COUNT] < layout.minCells;
    if (this.guessesComments && !report.remarks.markerDropped && !isShort && isMarker(bytes[at])) {
      while (isMarker(bytes[at])) at++;
      const text = bytes[at] > SPACE ? this.firstLineOf(record) : "";
      if (mayBeData(text, layout))
        addRemark(report, "markerDropped", words[record + L.LINE], () =>
          this.isNarrow ? toBytes(text).toString() : "",
        );
    }
    return addSkipped(report, "comments");
  }
}

function mayBeData(text: string, { kind, separator, minCells }: Layout): boolean {
  if (!/^[#%]+\w/.test(text)) return false;
  return kind !== "edges" || text.split(separator === BLANKS ? /[ \t]+/ : separator).length >= minCells;
}
