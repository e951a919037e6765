// The general parser: every rule for a row, one record at a time. The scanners take only lines on which it would agree.
import { isValueNode } from "../../ids/value-node";
import type { PairFilter } from "../common/filter";
import { DEFAULT_NULL_FLAGS, findIdFault, LOOKS_LIKE_VALUE, NULL_LIKE, TOO_LONG } from "../common/ids";
import { type BadLine, type Fault, MANY_TEXT_ROWS } from "../common/report";
import type { RowLinker } from "../common/row-linker";
import { type Cells, isMarker } from "./cells";
import { describeWidth, MOVED_COLUMNS, OPEN_QUOTE, OTHER_FORMAT, OTHER_HEADER } from "./faults";
import { findHeading, hasWantedNames, isOtherHeader, isUnlikeRows, TEXT_START } from "./headings";
import { decodeCell, parseScore, TOTALS, trimText } from "./ids";
import { BLANKS, type Layout, PLAIN_LAYOUT, toBytes } from "./layout";
import { countInFooter, FOOTER_CELLS, isElided, isFooter, isPartial, isRule } from "./printed";
import { holdsNul, lineOf, MAX_CELL_BYTES, sampleOf, splitRow, textOf } from "./record";

const END_OF_DOS_FILE = "\x1a";

export class RowParser {
  /** Whether the next row is the first of a file that detection has not seen. */
  isAtFileStart = false;
  private layout: Layout = PLAIN_LAYOUT;

  constructor(
    private readonly filter: PairFilter,
    private readonly linker?: RowLinker,
  ) {}

  /** Reads the record at `start`, which is on `line`, and leaves `cells` after it. */
  parseRecord(cells: Cells, start: number, line: number, layout: Layout): void {
    this.layout = layout;
    this.filter.line = line;
    cells.open(start);
    if (cells.passComment()) {
      this.dropComment(cells);
      return;
    }
    const fault = this.parseRow(cells);
    if (!fault || this.dropFooter(cells)) return;
    const describe = (): BadLine => ({ line, text: sampleOf(cells), ...fault });
    this.filter.reject(describe);
    if (cells.unclosed) this.filter.report.unclosed ??= describe();
  }

  private parseRow(cells: Cells): Fault | undefined {
    const { layout } = this;
    const linker = layout.kind === "edges" || layout.kind === "numbered" ? this.linker : undefined;
    const row = splitRow(cells, layout, linker?.linking.mode === "records");
    const { count, filled, first, ids, score } = row;
    if (cells.unclosed) return OPEN_QUOTE;
    if (layout.kind === "plain") return this.parsePlainRow(ids, count >= layout.minCells && filled <= layout.maxCells);
    if (filled === 0 || (count === 1 && first === END_OF_DOS_FILE)) return this.filter.skip("blankLines");
    if (layout.isPrinted && isRule(lineOf(cells))) return this.filter.skip("headers");
    if ((layout.isPrinted || FOOTER_CELLS.includes(ids[1])) && this.dropFooter(cells)) return undefined;
    const isMarked = layout.comments === undefined && layout.kind !== "list" && isMarker(first.charCodeAt(0));
    if (isMarked && (count < Math.max(2, layout.minCells) || (filled === 1 && first[1] === " ")))
      return this.dropComment(cells);
    const isFirstRow = this.isAtFileStart;
    const heading = findHeading(cells, row, layout);
    if (isMarked && !heading && layout.rowShape && isUnlikeRows(count, row.second, layout.rowShape))
      return this.filter.skip("comments");
    if (heading !== "title") this.isAtFileStart = false;
    if (heading) return this.filter.skip("headers");
    if (isFirstRow && !layout.isVerbatim && /^\{\s*"[^"]*"\s*:/.test(sampleOf(cells))) return OTHER_FORMAT;
    if (isFirstRow && isOtherHeader(cells, ids, layout)) {
      this.filter.remark("otherHeader", sampleOf(cells));
      return OTHER_HEADER;
    }
    const mayBeHeader = linker?.records && (isFirstRow || ids.some((id: string) => layout.idNames?.includes(id)));
    if (mayBeHeader && hasWantedNames(cells, layout)) {
      this.filter.remark("otherHeader", sampleOf(cells));
      return MOVED_COLUMNS;
    }
    if (holdsNul(cells)) return { cause: "the line holds a NUL byte, as UTF-16, binary and damaged files do" };
    if (count < layout.minCells || filled > layout.maxCells)
      return describeWidth(count, filled, layout, linker?.linking);
    const fault = layout.kind === "cliques" ? this.parseClique(cells) : this.parseIds(ids, score, linker);
    if (fault) return fault;
    if (layout.isNumeric && TEXT_START.test(first)) this.countTextRow(cells, first);
    if (isMarked) this.filter.remark("markerKept", sampleOf(cells));
    if (cells.breaks > 0) this.filter.remark("multiline", sampleOf(cells));
    return undefined;
  }

  private parsePlainRow(ids: string[], isPair: boolean): Fault | undefined {
    const cause = isPair ? (findIdFault(ids[0]) ?? findIdFault(ids[1])) : "expected two IDs and a TAB between them";
    if (cause) return { cause };
    this.filter.addEdge(ids[0], ids[1]);
    return undefined;
  }

  /** An edge's two cells, a list's one, or one for each of a linker's slots. */
  private parseIds(cells: string[], scoreCell: string | undefined, linker: RowLinker | undefined): Fault | undefined {
    const ids: string[] = [];
    for (const cell of cells) {
      const id = linker && this.layout.kind === "edges" ? this.decode(cell) : this.readId(cell);
      if (typeof id !== "string") return id;
      ids.push(id);
    }
    // The cell is not decoded, and may be padded with a code page's no-break spaces too.
    const score = scoreCell === undefined ? undefined : this.filter.readScore(trimText(scoreCell).trim());
    if (scoreCell !== undefined && score === undefined) {
      const remedy = `If it marks a missing score, name it with --null, beside ${DEFAULT_NULL_FLAGS}.`;
      return { cause: "the score is not a number", remedy };
    }
    if (linker) return this.linkRow(linker, ids, cells, score);
    const kept = ids.filter((id: string, i: number): boolean => this.admit(id, cells[i]));
    if (TOTALS.includes(ids[0]) && (this.filter.nulls.has(ids[1]) || !Number.isNaN(parseScore(ids[1] ?? "")))) {
      this.filter.remark("total", ids[0]);
    }
    this.filter.addRow(kept, score);
    return undefined;
  }

  private linkRow(linker: RowLinker, values: string[], cells: string[], score: number | undefined): Fault | undefined {
    for (const [slot, value] of values.entries()) linker.row.addText(slot, value);
    const fault = linker.link(score);
    if (!fault) for (const [slot, value] of values.entries()) this.remarkOnSpelling(value, cells[slot]);
    return fault;
  }

  /** In two passes, so that a bad line links nothing and a long one needs no list. */
  private parseClique(cells: Cells): Fault | undefined {
    if (this.linker)
      return { cause: "the line is a group of IDs, and has no columns", remedy: "Give --format edges and --columns." };
    let fault: Fault | undefined;
    for (cells.open(cells.recordStart); cells.next(); ) {
      const id = cells.start === cells.stop || fault ? "" : this.readId(textOf(cells));
      if (typeof id !== "string") fault = id;
    }
    if (fault) return fault;
    let first: string | undefined;
    let links = 0;
    cells.open(cells.recordStart);
    for (let column = 0; cells.next(); column++) {
      if (cells.start === cells.stop || column === this.layout.relationColumn) continue;
      const cell = cells.text();
      const id = this.readId(cell) as string;
      if (!this.admit(id, cell)) continue;
      if (first === undefined) first = id;
      else {
        this.filter.addEdge(first, id);
        links++;
      }
    }
    if (first !== undefined && links === 0) this.filter.addRow([first], undefined);
    return undefined;
  }

  /** A cell's ID or null marker, or why it is neither. */
  private readId(cell: string): string | Fault {
    const id = this.decode(cell);
    if (typeof id !== "string") return id;
    if (this.layout.kind === "numbered" && !/^(0|[1-9]\d*)$/.test(id)) return { cause: "expected two node numbers" };
    if (this.linker?.linking.keys && isValueNode(id)) return LOOKS_LIKE_VALUE;
    if (this.linker?.linking.kinds && this.layout.kind === "list" && !id.includes(":") && !this.filter.nulls.has(id))
      return { cause: "an ID has no kind", remedy: "With --kinds, write it as KIND:ID." };
    const cause = this.filter.nulls.has(id) ? undefined : findIdFault(id);
    if (cause === undefined) return id;
    return { cause, remedy: id === "" ? "To take empty cells as nulls, add --null ''." : undefined };
  }

  private decode(cell: string): string | Fault {
    const { encoding, kind } = this.layout;
    const mayBeValue = kind === "edges" && this.linker?.linking.mode === "records";
    if (cell.length > MAX_CELL_BYTES && !mayBeValue) return { cause: TOO_LONG };
    const id = decodeCell(cell, encoding);
    if (id !== undefined) return id;
    const tried = encoding.kind === "guess" ? "neither UTF-8 nor Windows-1252" : "not valid in the file's encoding";
    return { cause: `an ID is ${tried}`, remedy: "Name the encoding with --encoding, or give --encoding bytes." };
  }

  private admit(id: string, cell: string): boolean {
    if (!this.filter.admit(id, this.layout.isVerbatim)) return false;
    this.remarkOnSpelling(id, cell);
    return true;
  }

  private remarkOnSpelling(id: string, cell: string): void {
    const { encoding, isPrinted } = this.layout;
    this.filter.remarkOnEncoding(id, cell, encoding);
    if (id === "..." || (isPrinted && isElided(id))) this.filter.remark("elided", toBytes(id).toString());
  }

  private countTextRow(cells: Cells, first: string): void {
    const { report, nulls } = this.filter;
    if (report.textRows === MANY_TEXT_ROWS) return;
    const text = sampleOf(cells);
    if (text !== report.remarks.strayText?.text) report.textRows++;
    // Markers and sums have remarks of their own.
    if (!nulls.has(first) && !NULL_LIKE.includes(first) && !TOTALS.includes(first))
      this.filter.remark("strayText", text);
  }

  private dropFooter(cells: Cells): boolean {
    const line = lineOf(cells);
    if (this.layout.kind === "plain" || !isFooter(line)) return false;
    if (countInFooter(line) !== undefined) this.filter.remark("rowCount", line);
    if (isPartial(line)) this.filter.remark("partial", sampleOf(cells));
    this.filter.skip("comments");
    return true;
  }

  private dropComment(cells: Cells): undefined {
    if (this.layout.comments === undefined && !this.filter.report.remarks.markerDropped) {
      const text = sampleOf(cells);
      if (mayBeData(text, this.layout)) this.filter.remark("markerDropped", text);
    }
    return this.filter.skip("comments");
  }
}

/** Whether a line that was taken for a comment could be a row whose first ID starts with a marker. */
function mayBeData(text: string, { kind, separator, minCells }: Layout): boolean {
  if (!/^[#%]+\w/.test(text)) return false;
  return kind !== "edges" || text.split(separator === BLANKS ? /[ \t]+/ : separator).length >= minCells;
}
