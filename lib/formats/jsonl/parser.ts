// Turns blocks of JSON Lines into pairs: the scanner finds a row's values, and a `RowLinker` links them.
import { MINUS, MiB, QUOTE, textOfView, viewOf, ZERO } from "../../base/bytes";
import type { PairBatch } from "../../ids/pair-batch";
import { PairFilter, type Trace } from "../common/filter";
import type { BlockParser, InputBlock } from "../common/format";
import { linkingOf, takesLists } from "../common/linking";
import { type BlockReport, createReport, type Fault, listCutoffs, type ParserSetup } from "../common/report";
import { describeList, RowLinker } from "../common/row-linker";
import { isBreak } from "../text/cells";
import { isClean } from "../text/ids";
import { toBytes } from "../text/layout";
import { findCellEnd, mayBePadded, passBreak, readScore } from "../text/scan-cells";
import { type Field, FieldTree } from "./fields";
import type { JsonLayout } from "./layout";
import { ENTRY, IN_LIST, JsonScanner, JsonType, showField } from "./scanner";
import { decodeString, findLineEnd, INVALID, passIndent, toInteger } from "./tokens";

const SHOWN_BYTES = 200;
const AS_INTEGER = "Write IDs as integers or strings: a float cannot hold every 64-bit ID.";

export class JsonParser implements BlockParser<JsonLayout> {
  private readonly filter: PairFilter;
  private readonly isTraced: boolean;
  private lines: LineParser | undefined;
  private layoutNumber = -1;

  constructor(setup: ParserSetup, batch: PairBatch, trace?: Trace) {
    this.filter = new PairFilter(setup, batch, trace);
    this.isTraced = trace !== undefined;
  }

  parse(buffer: Uint8Array, { bytes = buffer, length, layout, layoutNumber }: InputBlock<JsonLayout>): BlockReport {
    this.filter.report = createReport();
    if (layoutNumber !== this.layoutNumber || !this.lines)
      this.lines = new LineParser(this.filter, layout, this.isTraced);
    this.layoutNumber = layoutNumber;
    if (length > 0) this.lines.parseLines(bytes, length);
    return this.filter.report;
  }
}

/** For one layout. */
class LineParser {
  private readonly tree: FieldTree;
  private readonly earlyFields: Field[];
  private readonly scanner: JsonScanner;
  private readonly linker: RowLinker;
  /** After the linker's slots. */
  private readonly scoreSlot: number;
  private readonly cutoffs: Float64Array;
  private readonly score: Float64Array = new Float64Array(1);
  /** Whether the block's bytes above 127 are UTF-8. */
  private isClean = false;

  constructor(
    private readonly filter: PairFilter,
    private readonly layout: JsonLayout,
    areShown: boolean,
  ) {
    this.tree = new FieldTree(layout.encoding, layout.fields, layout.usual?.names);
    this.earlyFields = layout.late?.names.flatMap((name: string): Field[] => this.tree.addPath(name)) ?? [];
    this.scanner = new JsonScanner(this.tree);
    this.linker = new RowLinker(filter, linkingOf({ kind: layout.kind, columns: layout.fields }, filter.setup.linking));
    this.cutoffs = listCutoffs(filter.setup, areShown);
    this.scoreSlot = this.linker.linking.columns.length;
  }

  parseLines(bytes: Uint8Array, length: number): void {
    const { filter, scanner, layout, tree } = this;
    const view = viewOf(bytes);
    bytes[length] = 0;
    this.isClean = isClean(Buffer.from(bytes.buffer, bytes.byteOffset, length), layout.encoding);
    let line = 0;
    for (let at = 0; at < length; line++) {
      const start = passIndent(view, at);
      let end = start;
      filter.line = line;
      if (isBreak(view.getUint8(start))) filter.skip("blankLines");
      else {
        end = scanner.scanLine(view, start);
        const fault = end === INVALID ? scanner.fault : this.linkRow(view, start, end);
        if (end === INVALID) end = findLineEnd(view, start);
        if (fault) this.reject(fault, show(view, start, end));
      }
      at = passBreak(view, end + 1, view.getUint8(end));
    }
    filter.report.lines = line;
    filter.report.found = layout.unseen.filter((slot: number): boolean => tree.wanted[slot].row > 0);
  }

  private linkRow(view: DataView, line: number, lineEnd: number): Fault | undefined {
    const { scanner, linker, layout } = this;
    const { values, length } = scanner;
    if (scanner.hasUnknown && layout.kind === "cliques") {
      return { cause: "the row has a field that the first rows lack", remedy: "Name the fields with --columns." };
    }
    this.score[0] = Number.NaN;
    for (let i = 0; i < length; i += ENTRY) {
      const slot = values[i];
      const start = values[i + 2];
      const end = values[i + 3];
      let type = values[i + 1];
      if (type >= IN_LIST) {
        if (slot === this.scoreSlot) return { cause: "the score is a list" };
        if (!takesLists(linker.linking, slot)) return describeList(linker.linking, slot);
        type -= IN_LIST;
      }
      if (type === JsonType.null) continue;
      if (end - start > MiB) return { cause: `the field ${showField(layout.fields[slot])} is longer than 1 MiB` };
      let fault: Fault | undefined;
      if (slot === this.scoreSlot) fault = this.readScore(type, view, start, end);
      else if (this.standsAsItIs(type, view, start, end)) linker.row.add(slot, view, start, end);
      else fault = this.addOther(slot, type, textOfView(view, start, end));
      if (fault) return fault;
    }
    const fault = linker.link(layout.hasScore ? this.score[0] : undefined);
    const mayBeRenamed = (scanner.hasUnknown && this.lacksUsualField()) || (layout.late && this.hasLateName());
    if (mayBeRenamed && !fault && !this.filter.report.remarks.otherFields) {
      this.filter.remark("otherFields", show(view, line, lineEnd));
    }
    return fault;
  }

  private standsAsItIs(type: number, view: DataView, start: number, end: number): boolean {
    if (type === JsonType.integer) return view.getUint16(start) !== ((MINUS << 8) | ZERO);
    if (type !== JsonType.string) return false;
    if (start === end) return true;
    return !mayBePadded(view, start, end) && (this.isClean || findCellEnd(view, start, QUOTE, false) === end);
  }

  /** A key's value may be a fraction or a boolean, but an ID may not. From 2^53 on, a float may have been rounded. */
  private addOther(slot: number, type: number, text: string): Fault | undefined {
    const { linker, layout } = this;
    if (type === JsonType.string || type === JsonType.escaped) return this.addString(slot, text);
    const integer = type === JsonType.integer || type === JsonType.float ? toInteger(text) : undefined;
    const isLarge = type === JsonType.float && Math.abs(Number(text)) >= 2 ** 53;
    if (integer !== undefined || (slot >= linker.linking.idSlots && type !== JsonType.object && !isLarge)) {
      if (text !== "NaN") linker.row.addText(slot, integer ?? text);
      return undefined;
    }
    const field = `the field ${showField(layout.fields[slot])}`;
    if (type === JsonType.boolean) return { cause: `${field} holds ${text}, which is no ID` };
    if (type === JsonType.object)
      return { cause: `${field} holds an object`, remedy: "Name a field within it, with a dot." };
    const remedy = isLarge ? AS_INTEGER : undefined;
    return { cause: `${field} holds a float that is not a whole number below 2^53`, remedy };
  }

  private addString(slot: number, text: string): Fault | undefined {
    const { encoding, fields } = this.layout;
    const id = decodeString(text, encoding);
    if (id === undefined) {
      const field = `the field ${showField(fields[slot])}`;
      if (decodeString(text, { kind: "bytes" }) === undefined) return { cause: `${field} has half a surrogate pair` };
      const tried = encoding.kind === "guess" ? "neither UTF-8 nor Windows-1252" : "not valid in the given encoding";
      return { cause: `${field} is ${tried}`, remedy: "Name the encoding with --encoding, or give --encoding bytes." };
    }
    this.filter.remarkOnEncoding(id, text, encoding);
    this.linker.row.addText(slot, id);
    return undefined;
  }

  private readScore(type: number, view: DataView, start: number, end: number): Fault | undefined {
    const { score, filter } = this;
    if (type === JsonType.integer || type === JsonType.float) {
      score[0] = readScore(view, start, end, this.cutoffs);
      if (Number.isNaN(score[0])) score[0] = Number(textOfView(view, start, end));
      return undefined;
    }
    const cell =
      type === JsonType.object ? "{}" : (decodeString(textOfView(view, start, end), { kind: "bytes" }) ?? "?!");
    const value = filter.readScore(cell);
    score[0] = value ?? Number.NaN;
    return value === undefined ? { cause: "the score is not a number" } : undefined;
  }

  private lacksUsualField(): boolean {
    const { layout, tree, scanner } = this;
    return layout.usual?.slots.some((slot: number): boolean => tree.wanted[slot].row !== scanner.row) ?? false;
  }

  private hasLateName(): boolean {
    const { layout, tree, scanner } = this;
    const hasLateField = layout.late?.slots.some((slot: number): boolean => tree.wanted[slot].row === scanner.row);
    return hasLateField === true && this.earlyFields.some(({ row }: Field): boolean => row !== scanner.row);
  }

  private reject(fault: Fault, text: string): void {
    this.linker.row.clear();
    this.filter.reject(() => ({ ...fault, text }));
  }
}

function show(view: DataView, start: number, end: number): string {
  return toBytes(textOfView(view, start, Math.min(end, start + SHOWN_BYTES))).toString();
}
