// The general parser: every rule for a row, one row at a time. The edge scanner takes only rows on which it would agree.
import { MiB } from "../../base/bytes";
import { formatCount } from "../../base/text";
import type { PairFilter } from "../common/filter";
import { MAX_LINE_BYTES } from "../common/format";
import { linkingOf } from "../common/linking";
import type { Fault } from "../common/report";
import { RowLinker } from "../common/row-linker";
import { decodeCell } from "../text/ids";
import { toBytes } from "../text/layout";
import { ABSENT, type ColumnReader } from "./column-reader";
import { describeColumn } from "./column-uses";
import { ParquetFault } from "./faults";
import { IntegerForm } from "./integers";
import type { ParquetLayout } from "./layout";
import { isPlainText, isPlainUtf8, spelledView, UNSPELLED, Values } from "./values";

const SHOWN_BYTES = 200;
/** What a row holds for each value besides its bytes. */
const VALUE_OVERHEAD = 16;
const AS_TEXT = "Write the column as integers or strings: a float cannot hold every 64-bit ID.";

type RowFault = Fault & { text: string };

export class ParquetRowParser {
  private readonly values: Values[];
  private readonly linker: RowLinker;
  private readonly slots: number;
  private readonly keepsUtf8: boolean;
  private fault: RowFault | undefined;
  private rowBytes = 0;

  constructor(
    private readonly filter: PairFilter,
    private readonly layout: ParquetLayout,
    private readonly readers: ColumnReader[],
  ) {
    this.values = layout.columns.map((column): Values => new Values(column));
    this.linker = new RowLinker(filter, linkingOf(layout, filter.setup.linking));
    this.linker.isVerbatim = layout.isVerbatim;
    this.slots = this.linker.linking.columns.length;
    this.keepsUtf8 = layout.encoding.kind !== "code-page";
  }

  /** Reads the readers' next row, which is `line` of the block and `number` of the file. */
  parseRow(line: number, number: number): void {
    const { readers, slots, linker } = this;
    this.filter.line = line;
    this.fault = undefined;
    this.rowBytes = 0;
    for (let slot = 0; slot < slots; slot++) {
      const reader = readers[slot];
      this.addValue(slot, reader, reader.takeFirst());
      while (reader.continuesRow()) {
        this.addValue(slot, reader, reader.at++);
        if (this.rowBytes > MAX_LINE_BYTES) throw describeLongRow(number);
      }
    }
    const score = this.layout.hasScore ? this.readScore(readers[slots]) : undefined;
    const { count } = linker.row;
    const fault = this.fault ?? linker.link(score);
    if (fault) this.reject({ text: this.showValues(count), ...fault }, number);
  }

  private addValue(slot: number, reader: ColumnReader, entry: number): void {
    const { view } = reader;
    const start = reader.starts[entry];
    const end = reader.ends[entry];
    this.rowBytes += start === ABSENT ? 1 : VALUE_OVERHEAD + end - start;
    if (start === ABSENT) return;
    const values = this.values[slot];
    const { row } = this.linker;
    if (values.isText) {
      if (isPlainText(view, start, end) || (this.keepsUtf8 && isPlainUtf8(view, start, end)))
        row.add(slot, view, start, end);
      else this.addText(slot, values.toText(view, start, end) as string);
      return;
    }
    const length = values.spell(view, start, end);
    if (length === UNSPELLED) this.addOther(slot, values.toText(view, start, end));
    else row.add(slot, spelledView, 0, length);
    if (values.form === IntegerForm.float && Math.abs(view.getFloat32(start, true)) >= 2 ** 24 && length !== UNSPELLED)
      this.filter.remark("narrowFloat", values.toText(view, start, end) as string);
  }

  private addText(slot: number, cell: string): void {
    const { encoding, columns } = this.layout;
    const id = decodeCell(cell, encoding);
    if (id === undefined) {
      const tried = encoding.kind === "guess" ? "neither UTF-8 nor Windows-1252" : "not valid in the given encoding";
      const remedy = "Name the encoding with --encoding, or give --encoding bytes.";
      this.fault ??= { cause: `the value of ${describeColumn(columns[slot])} is ${tried}`, remedy, text: show(cell) };
      return;
    }
    this.filter.remarkOnEncoding(id, cell, encoding);
    this.linker.row.addText(slot, id);
  }

  /** A key's value may have a fraction, but an ID may not. From 2^53 on, different integers have been rounded to one. */
  private addOther(slot: number, text: string | undefined): void {
    const column = this.layout.columns[slot];
    const isLarge = Math.abs(Number(text)) >= 2 ** 53;
    if (text === undefined) this.fault ??= { cause: `${describeColumn(column)} holds no valid decimal`, text: "" };
    else if (column.meaning === "float" && (isLarge || slot < this.linker.linking.idSlots)) {
      const cause = `${describeColumn(column)} holds a float that is not a whole number below 2^53`;
      this.fault ??= { cause, text, remedy: isLarge ? AS_TEXT : undefined };
    } else if (text !== "NaN") this.linker.row.addText(slot, text);
  }

  private readScore(reader: ColumnReader): number {
    const entry = reader.takeFirst();
    const start = reader.starts[entry];
    const values = this.values[this.slots];
    if (start === ABSENT) return Number.NaN;
    if (!values.isText) return values.toNumber(reader.view, start, reader.ends[entry]);
    const cell = values.toText(reader.view, start, reader.ends[entry]) as string;
    const score = this.filter.readScore(cell);
    if (score === undefined) this.fault ??= { cause: "the score is not a number", text: show(cell) };
    return score ?? Number.NaN;
  }

  /** Of the row that was just cleared, whose bytes are still there. */
  private showValues(count: number): string {
    const { row } = this.linker;
    return show(Array.from({ length: Math.min(count, 8) }, (_, value: number) => row.textOf(value)).join(", "));
  }

  private reject(fault: RowFault, number: number): void {
    this.linker.row.clear();
    this.filter.reject(() => ({ ...fault, cause: `in row ${number}, ${fault.cause}` }));
  }
}

function show(text: string): string {
  return toBytes(text.slice(0, SHOWN_BYTES)).toString();
}

function describeLongRow(number: number): ParquetFault {
  const cause = `the lists of row ${formatCount(number)} of the Parquet file take more than ${MAX_LINE_BYTES / MiB} MiB`;
  return new ParquetFault(cause, "Write a row for each element, with the list's key beside it.");
}
