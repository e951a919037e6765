// The general parser: every rule for a row, one record at a time. The scanners take only lines on which it would agree.
import { PADDING, viewOf } from "../../base/bytes";
import { MAX_ID_BYTES } from "../../ids/order";
import type { PairBatch } from "../../ids/pair-batch";
import { type BadLine, type BlockReport, createReport, type ParserSetup, type Remark, type Skip } from "./block";
import { type Cells, isMarker } from "./cells";
import { describeWidth, type Fault, OPEN_QUOTE, OTHER_HEADER } from "./faults";
import { findHeading, isOtherHeader } from "./headings";
import {
  DEFAULT_NULLS,
  decodeCell,
  findDamage,
  findIdFault,
  NULL_LIKE,
  needsFallback,
  parseScore,
  TOO_LONG,
  TOTALS,
} from "./ids";
import { BLANKS, type Layout, PLAIN_LAYOUT, toBytes } from "./layout";
import { holdsNul, MAX_CELL_BYTES, sampleOf, splitRow, textOf } from "./record";
import type { Trace } from "./scan";

const KEPT_SAMPLES = 100;
const END_OF_DOS_FILE = "\x1a";

export class RowParser {
  report: BlockReport = createReport();
  /** Whether the next row is the first of a file that detection has not seen. */
  isAtFileStart = false;
  private readonly setup: ParserSetup;
  private readonly batch: PairBatch;
  private readonly trace: Trace | undefined;
  private readonly nulls: Set<string>;
  private readonly excluded: Set<string>;
  private readonly scratch: Buffer = Buffer.alloc(MAX_ID_BYTES + PADDING);
  private readonly scratchView: DataView = viewOf(this.scratch);
  private layout: Layout = PLAIN_LAYOUT;
  private line = 0;

  constructor(setup: ParserSetup, batch: PairBatch, trace?: Trace) {
    this.setup = setup;
    this.batch = batch;
    this.trace = trace;
    this.nulls = new Set(setup.nulls ?? DEFAULT_NULLS);
    this.excluded = new Set(setup.excluded);
  }

  /** Reads the record at `start`, which is on `line`, and leaves `cells` after it. */
  parseRecord(cells: Cells, start: number, line: number, layout: Layout): void {
    this.layout = layout;
    this.line = line;
    cells.open(start);
    if (cells.passComment()) {
      this.dropComment(cells);
      return;
    }
    const fault = this.parseRow(cells);
    if (!fault) return;
    const { report } = this;
    const describe = (): BadLine => ({ line, text: sampleOf(cells), ...fault });
    this.skip("badLines");
    report.badLines.push(line);
    if (report.badSamples.length < KEPT_SAMPLES) report.badSamples.push(describe());
    if (cells.unclosed) report.unclosed ??= describe();
  }

  addDeclared(from: number, to: number): void {
    const { batch, excluded } = this;
    for (let node = from; node <= to; node++) {
      if (excluded.size > 0 && excluded.has(String(node))) continue;
      batch.refs[batch.refCount++] = node;
      batch.refs[batch.refCount++] = node;
      this.trace?.(0, Number.NaN);
      batch.endPair();
    }
  }

  private parseRow(cells: Cells): Fault | undefined {
    const { layout } = this;
    const row = splitRow(cells, layout);
    const { count, filled, first, ids, score } = row;
    if (cells.unclosed) return OPEN_QUOTE;
    if (layout.kind === "plain") return this.parsePlainRow(ids, count >= 2 && filled <= 2);
    if (filled === 0 || (count === 1 && first === END_OF_DOS_FILE)) return this.skip("blankLines");
    const isMarked = layout.comments === undefined && layout.kind !== "list" && isMarker(first.charCodeAt(0));
    if (isMarked && (count === 1 || (filled === 1 && first[1] === " "))) return this.dropComment(cells);
    const isFirstRow = this.isAtFileStart;
    const heading = findHeading(cells, row, layout);
    if (heading !== "title") this.isAtFileStart = false;
    if (heading) return this.skip("headers");
    if (isFirstRow && isOtherHeader(cells, ids, layout)) {
      this.remark("otherHeader", sampleOf(cells));
      return OTHER_HEADER;
    }
    if (holdsNul(cells)) return { cause: "the line holds a NUL byte, as UTF-16, binary and damaged files do" };
    if (count < layout.minCells || filled > layout.maxCells) return describeWidth(cells, count, filled, layout);
    const fault = layout.kind === "cliques" ? this.parseClique(cells) : this.parseIds(ids, score);
    if (fault) return fault;
    if (isMarked) this.remark("markerKept", sampleOf(cells));
    if (cells.breaks > 0) this.remark("multiline", sampleOf(cells));
    return undefined;
  }

  private parsePlainRow(ids: string[], isPair: boolean): Fault | undefined {
    const cause = isPair ? (findIdFault(ids[0]) ?? findIdFault(ids[1])) : "expected two IDs and a TAB between them";
    if (cause) return { cause };
    this.addPair(ids[0], ids[1], Number.NaN);
    this.report.edges++;
    return undefined;
  }

  /** An edge's two cells, or a list's one. */
  private parseIds(cells: string[], scoreCell: string | undefined): Fault | undefined {
    const ids: string[] = [];
    for (const cell of cells) {
      const id = this.readId(cell);
      if (typeof id !== "string") return id;
      ids.push(id);
    }
    const scoreText = scoreCell?.trim();
    const isMissing = scoreText !== undefined && (scoreText === "" || this.nulls.has(scoreText));
    const score = scoreText === undefined || isMissing ? Number.NaN : parseScore(scoreText);
    if (scoreText !== undefined && !isMissing && Number.isNaN(score)) {
      return { cause: "the score is not a number", remedy: "If it marks a missing score, name it with --null." };
    }
    const kept = ids.filter((id: string, i: number): boolean => this.admit(id, cells[i]));
    if (TOTALS.includes(ids[0]) && (this.nulls.has(ids[1]) || !Number.isNaN(parseScore(ids[1] ?? "")))) {
      this.remark("total", ids[0]);
    }
    if (kept.length === 2) {
      if (isMissing) this.skip("missingScores");
      else if (score < (this.setup.minScore ?? 0)) this.skip("lowScores");
      else {
        this.addPair(kept[0], kept[1], score);
        this.report.edges++;
        return undefined;
      }
    }
    for (const id of kept) this.addPair(id, id, score);
    return undefined;
  }

  /** In two passes, so that a bad line links nothing and a long one needs no list. */
  private parseClique(cells: Cells): Fault | undefined {
    let fault: Fault | undefined;
    for (cells.open(cells.recordStart); cells.next(); ) {
      const id = cells.start === cells.stop || fault ? "" : this.readId(textOf(cells));
      if (typeof id !== "string") fault = id;
    }
    if (fault) return fault;
    let first: string | undefined;
    let links = 0;
    for (cells.open(cells.recordStart); cells.next(); ) {
      if (cells.start === cells.stop) continue;
      const cell = cells.text();
      const id = this.readId(cell) as string;
      if (!this.admit(id, cell)) continue;
      if (first === undefined) first = id;
      else {
        this.addPair(first, id, Number.NaN);
        links++;
      }
    }
    if (first !== undefined && links === 0) this.addPair(first, first, Number.NaN);
    this.report.edges += links;
    return undefined;
  }

  /** A cell's ID or null marker, or why it is neither. */
  private readId(cell: string): string | Fault {
    const { encoding, kind } = this.layout;
    if (cell.length > MAX_CELL_BYTES) return { cause: TOO_LONG };
    const id = decodeCell(cell, encoding);
    if (id === undefined) {
      const tried = encoding.kind === "guess" ? "neither UTF-8 nor Windows-1252" : "not valid in the file's encoding";
      return { cause: `an ID is ${tried}`, remedy: "Name the encoding with --encoding, or give --encoding bytes." };
    }
    if (kind === "numbered" && !/^(0|[1-9]\d*)$/.test(id)) return { cause: "expected two node numbers" };
    const cause = this.nulls.has(id) ? undefined : findIdFault(id);
    if (cause === undefined) return id;
    return { cause, remedy: id === "" ? "To take empty cells as nulls, add --null ''." : undefined };
  }

  /** Whether an ID gets a row. */
  private admit(id: string, cell: string): boolean {
    if (this.nulls.has(id)) this.skip("nulls");
    else if (this.excluded.has(id)) this.skip("excluded");
    else {
      const remark = findDamage(id) ?? (!this.setup.nulls && NULL_LIKE.includes(id) ? "nullLike" : undefined);
      if (remark) this.remark(remark, id);
      if (this.layout.encoding.kind === "guess" && needsFallback(cell))
        this.remark("windows1252", toBytes(id).toString());
      return true;
    }
    return false;
  }

  private addPair(a: string, b: string, score: number): void {
    const { batch, scratch, scratchView } = this;
    batch.add(scratchView, 0, scratch.write(a, "latin1"));
    batch.add(scratchView, 0, scratch.write(b, "latin1"));
    this.trace?.(this.line, score);
    batch.endPair();
  }

  private dropComment(cells: Cells): undefined {
    if (this.layout.comments === undefined && !this.report.remarks.markerDropped) {
      const text = sampleOf(cells);
      if (mayBeData(text, this.layout)) this.remark("markerDropped", text);
    }
    return this.skip("comments");
  }

  private skip(what: Skip): undefined {
    this.report.skipped[what] = (this.report.skipped[what] ?? 0) + 1;
  }

  private remark(what: Remark, text: string): void {
    this.report.remarks[what] ??= { line: this.line, text };
  }
}

/** Whether a line that was taken for a comment could be a row whose first ID starts with a marker. */
function mayBeData(text: string, { kind, separator, minCells }: Layout): boolean {
  if (!/^[#%]+\w/.test(text)) return false;
  return kind !== "edges" || text.split(separator === BLANKS ? /[ \t]+/ : separator).length >= minCells;
}
