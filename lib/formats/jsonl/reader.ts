// Turns blocks of JSON Lines into columns: the scanner finds a row's values, and each becomes the text that it stands for.
import { CR, LF, MINUS, MiB, ZERO } from "../../base/bytes";
import type { Kernel } from "../../kernels/kernel";
import { ColumnBuilder, countRowsAtOnce, type Elements, hasHighByte, MOST_CELLS } from "../columns/column";
import { describeUndecodable } from "../columns/decode";
import { type Origin, Rows, type RowTaker, type Traits } from "../columns/rows";
import type { FormatReader, InputBlock } from "../common/format";
import { type Linking, linkingOf, listSharedParents, takesLists } from "../common/linking";
import { addBadLine, addRefusal, addSkipped, type BlockReport, type Fault, type ParserSetup } from "../common/report";
import { decodeCell, isClean } from "../text/ids";
import { isBreak, toBytes } from "../text/layout";
import { spellNumber } from "../values/numbers";
import { FieldTree } from "./fields";
import type { JsonLayout } from "./layout";
import { ENTRY, IN_LIST, JsonScanner, JsonType, showField } from "./scanner";
import { findLineEnd, INVALID, passIndent, toInteger, undoEscapes } from "./tokens";
import { LONGEST_WRAPPER, unwrap } from "./wrappers";

const SHOWN_BYTES = 200;
const AS_INTEGER = "Write IDs as integers or strings: a float cannot hold every 64-bit ID.";

function describeList({ mode, idSlots }: Linking, slot: number): Fault {
  if (slot >= idSlots) return { cause: "a kind is a list" };
  if (mode === "records") return { cause: "a record's ID is a list" };
  return { cause: "an edge's end is a list", remedy: "To link all of its elements, give --format cliques." };
}

function describeLateId(late: string, taken: string): Fault {
  const cause = `the IDs are read from ${showField(taken)}, but rows after the first ones have ${showField(late)} too`;
  return { cause, remedy: "Name in --id first the field that every row has, or give each table a file of its own." };
}

export class JsonReader implements FormatReader {
  private readonly kernel: Kernel;
  private readonly traits: Traits;
  private readonly tree: FieldTree;
  private readonly scanner: JsonScanner;
  /** The score's comes after the slots, and the suspects' after all. */
  private readonly scoreSlot: number;
  /** For each of the rows in hand: its line, and whether its score is a JSON number. */
  private readonly lines: Int32Array;
  private readonly areNumbers: Uint8Array;
  /** How many of the tree's fields are columns. The others are only watched. */
  private readonly columnCount: number;
  /** For each slot, the tree's slots of the objects by which its values are paired with those of other slots. */
  private readonly parents: number[][];
  /** By the tree's slots, how many such objects there have been. */
  private readonly objectCounts: Int32Array;
  private elements: Elements[][] = [];
  private builders: ColumnBuilder[] = [];
  private rows = 0;
  private report!: BlockReport;
  /** The address and the number of the line in hand. */
  private at = 0;
  private line = 0;
  private needsDecoding = false;

  constructor(
    private readonly layout: JsonLayout,
    setup: ParserSetup,
    private readonly rules: RowTaker,
  ) {
    this.kernel = rules.kernel;
    const { kind, fields, encoding, suspects } = layout;
    const linking = linkingOf({ kind, columns: fields }, setup.linking);
    this.traits = { linking, source: "input", isText: encoding.kind !== "bytes", isList: kind === "list", suspects };
    const columns = [...fields, ...(suspects?.columns.map(({ name }) => name) ?? [])];
    const parents = fields.map((_, slot: number): string[] => listSharedParents(linking, fields, slot));
    const watched = [...new Set([...parents.flat(), ...(layout.earlierIds ?? [])])];
    const names = [...columns, ...watched.filter((name: string): boolean => !columns.includes(name))];
    this.tree = new FieldTree(encoding, names);
    this.columnCount = columns.length;
    this.parents = parents.map((own: string[]): number[] => own.map((name: string): number => names.indexOf(name)));
    this.objectCounts = new Int32Array(names.length);
    this.scanner = new JsonScanner(this.tree);
    this.scoreSlot = linking.columns.length;
    this.lines = new Int32Array(countRowsAtOnce(fields.length));
    this.areNumbers = new Uint8Array(this.lines.length);
  }

  read(bytes: Buffer, _: InputBlock<unknown>, report: BlockReport): void {
    const { kernel, layout, tree } = this;
    this.report = report;
    this.at = kernel.put(bytes);
    this.line = 0;
    const end = this.at + bytes.length;
    kernel.bytes[end] = 0;
    this.needsDecoding = !isClean(kernel.bytes.subarray(this.at, end), layout.encoding);
    while (this.at < end) kernel.withScratch((): void => this.readSome(end));
    report.lines = this.line;
    report.found = layout.unseen.filter((slot: number): boolean => tree.wanted[slot].row > 0);
    const late = layout.earlierIds?.find((name: string): boolean => tree.wanted[tree.names.indexOf(name)].row > 0);
    if (late !== undefined) report.refusal ??= describeLateId(late, layout.fields[0]);
  }

  private readSome(end: number): void {
    const { kernel, layout, lines, scanner, report, traits } = this;
    const builders = Array.from({ length: this.columnCount }, () => new ColumnBuilder(kernel, lines.length));
    this.builders = builders;
    this.elements = this.parents.map((own) => own.map((parent) => ({ list: this.tree.names[parent], ofCell: [] })));
    this.objectCounts.fill(0);
    this.rows = 0;
    for (let cells = 0; this.at < end && this.rows < lines.length && cells < 4 * MOST_CELLS; this.line++) {
      this.readLine();
      cells += scanner.length / ENTRY;
    }
    const columns = builders.map((builder: ColumnBuilder, slot: number) => ({
      ...builder.finish(),
      elements: this.elements[slot],
    }));
    const scores = layout.hasScore ? { ...columns[this.scoreSlot], areNumbers: this.areNumbers } : undefined;
    const origin: Origin = { kernel, report, traits, joiner: ", ", lineOf: (row: number): number => lines[row] };
    const unused = columns.slice(layout.fields.length);
    if (this.rows > 0) this.rules.link(new Rows(origin, this.rows, columns.slice(0, this.scoreSlot), scores, unused));
  }

  private readLine(): void {
    const { scanner, builders, report } = this;
    const { view, bytes } = this.kernel;
    const start = passIndent(view, this.at);
    let end = start;
    if (isBreak(bytes[start])) addSkipped(report, "blankLines");
    else {
      end = scanner.scanLine(view, start);
      const fault = end === INVALID ? scanner.fault : this.addRow();
      if (end === INVALID) end = findLineEnd(view, start);
      if (fault) addBadLine(report, this.line, () => ({ text: "", ...fault }));
      else this.lines[this.rows++] = this.line;
      for (let slot = 0; slot < builders.length; slot++) {
        if (fault) builders[slot].undoRow();
        else builders[slot].endRow();
      }
    }
    this.at = end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);
  }

  private addRow(): Fault | undefined {
    const { kernel, scanner, layout, scoreSlot, parents } = this;
    const { linking } = this.traits;
    const { values, length } = scanner;
    if (scanner.hasUnknown && layout.kind === "cliques")
      return { cause: "the row has a field that the first rows lack", remedy: "Name the fields with --columns." };
    this.areNumbers[this.rows] = 0;
    for (let i = 0; i < length; i += ENTRY) {
      const slot = values[i];
      let type = values[i + 1] & ~IN_LIST;
      let start = values[i + 2];
      let end = values[i + 3];
      if (type === JsonType.object) this.objectCounts[slot]++;
      if (slot >= layout.fields.length) {
        const builder = slot < this.columnCount ? this.builders[slot] : undefined;
        if (builder && type !== JsonType.null && builder.count === builder.rows) builder.add(start, end);
        continue;
      }
      const wrapped =
        type === JsonType.object && unwrap(kernel.bytes.toString("latin1", start, start + LONGEST_WRAPPER));
      if (wrapped) {
        type = wrapped.type;
        start = kernel.putText(wrapped.text);
        end = start + wrapped.text.length;
      }
      if (values[i + 1] >= IN_LIST) {
        if (slot === scoreSlot) return { cause: "the score is a list" };
        if (!takesLists(linking, slot)) return describeList(linking, slot);
      }
      if (type === JsonType.null) continue;
      if (end - start > MiB) return { cause: `${this.describe(slot)} is longer than 1 MiB` };
      for (let at = 0; at < parents[slot].length; at++)
        this.elements[slot][at].ofCell[this.builders[slot].count] = this.objectCounts[parents[slot][at]];
      const isString = type === JsonType.string || type === JsonType.escaped;
      const fault = isString ? this.addString(slot, type, start, end) : this.addOther(slot, type, start, end);
      if (fault) return fault;
    }
    return undefined;
  }

  private addString(slot: number, type: number, from: number, to: number): Fault | undefined {
    const { kernel } = this;
    const { encoding } = this.layout;
    let start = from;
    let end = to;
    if (this.needsDecoding && slot !== this.scoreSlot && hasHighByte(kernel.bytes, start, end)) {
      const cell = kernel.bytes.toString("latin1", start, end);
      const text = decodeCell(cell, encoding);
      if (text === undefined) {
        const fault = describeUndecodable(this.describe(slot), encoding);
        addRefusal(this.report, this.line, fault);
        return fault;
      }
      start = kernel.putText(text);
      end = start + text.length;
    }
    if (type === JsonType.escaped) {
      const plain = kernel.allocate(end - start);
      end = undoEscapes(kernel.bytes, start, end, plain);
      start = plain;
      if (end === INVALID) return this.quoting({ cause: `${this.describe(slot)} has half a surrogate pair` }, from, to);
      // Only whole columns need a margin after them.
      kernel.top = end;
    }
    this.builders[slot].add(start, end);
    return undefined;
  }

  /** A key's value may be a fraction or a boolean, but an ID may not. From 2^53 on, a float may have been rounded. */
  private addOther(slot: number, type: number, start: number, end: number): Fault | undefined {
    const { kernel } = this;
    const builder = this.builders[slot];
    const isNumber = type === JsonType.integer || type === JsonType.float;
    if (slot === this.scoreSlot) {
      this.areNumbers[builder.rows] = Number(isNumber);
      if (type === JsonType.object) return { cause: "the score is not a number" };
    }
    if (
      slot === this.scoreSlot ||
      (type === JsonType.integer && kernel.view.getUint16(start) !== ((MINUS << 8) | ZERO))
    ) {
      builder.add(start, end);
      return undefined;
    }
    const text = kernel.bytes.toString("latin1", start, end);
    const integer = isNumber ? toInteger(text) : undefined;
    const isLarge = type === JsonType.float && Math.abs(Number(text)) >= 2 ** 53;
    const mayBeOther = slot >= this.traits.linking.idSlots && type !== JsonType.object && !isLarge;
    if (integer === undefined && !mayBeOther) return this.describeNoId(slot, type, text, isLarge);
    if (text === "NaN") return undefined;
    const spelled = integer ?? spellNumber(text);
    const digits = kernel.putText(spelled);
    builder.add(digits, digits + spelled.length);
    return undefined;
  }

  private describeNoId(slot: number, type: number, text: string, isLarge: boolean): Fault {
    const field = this.describe(slot);
    if (type === JsonType.boolean) return { cause: `${field} holds ${text}, which is no ID` };
    if (type === JsonType.object)
      return { cause: `${field} holds an object`, remedy: "Name a field within it, with a dot." };
    const cause = `${field} holds a float that is not a whole number below 2^53`;
    return { cause, text: text.slice(0, SHOWN_BYTES), remedy: isLarge ? AS_INTEGER : undefined };
  }

  private describe(slot: number): string {
    return `the field ${showField(this.layout.fields[slot])}`;
  }

  private quoting(fault: Fault, start: number, end: number): Fault {
    const text = this.kernel.bytes.toString("latin1", start, Math.min(end, start + SHOWN_BYTES));
    return { ...fault, text: toBytes(text).toString() };
  }
}
