// A stored value as a cell, with the text that it stands for.
import { copyShort } from "../../base/bytes";
import type { Kernel } from "../../kernels/kernel";
import { NOWHERE, SIGNED, STATE, UNSIGNED, UUID } from "../../kernels/layout";
import { type Column as Cells, ColumnBuilder } from "../columns/column";
import type { Fault } from "../common/report";
import { isClean } from "../text/ids";
import type { Encoding } from "../text/layout";
import { ABSENT, type Vector } from "./column-reader";
import { describeColumn } from "./column-uses";
import type { Column } from "./layout";
import { isBinary } from "./schema";
import { dropZeroFraction, toText } from "./values";

const WORD: number = 2 ** 32;
/** The longest text of an integer of 64 bits, and of a UUID. */
const INTEGER_BYTES = 20;
const UUID_BYTES = 36;
const AS_TEXT = "Write the column as integers or strings: a float cannot hold every 64-bit ID.";

/** Makes the cells of some rows of one column. Integers and UUIDs get their text at the end, all at once. */
export class CellMaker {
  readonly builder: ColumnBuilder;
  /** The rows with a value that is bad, and the first with a 32-bit float that may have been rounded. */
  readonly faults: [row: number, fault: Fault][] = [];
  narrowFloat: [row: number, text: string] | undefined;
  /** Whether some text may not be in UTF-8. */
  needsDecoding = false;
  private readonly addValue: (view: DataView, start: number, end: number) => void;

  /** A key's value may have a fraction, but one that `isId` may not. */
  constructor(
    private readonly kernel: Kernel,
    private readonly column: Column,
    private readonly encoding: Encoding,
    private readonly isId: boolean,
    rows: number,
  ) {
    const { meaning, type, scale } = column;
    const isWhole = meaning === "signed" || meaning === "unsigned" || (meaning === "decimal" && scale === 0);
    this.builder = new ColumnBuilder(kernel, rows);
    if (meaning === "float") this.addValue = this.addFloat;
    else if (!isWhole) this.addValue = isId ? this.addWholeDecimal : this.addOther;
    else this.addValue = type === "INT32" || type === "INT64" ? this.addInteger : this.addBigEndian;
  }

  /** Adds entries of a vector. If they `areRows`, each is a row; otherwise they are elements of the row in hand. */
  add({ view, starts, ends }: Vector, from: number, to: number, areRows: boolean): void {
    const { builder } = this;
    if (this.column.meaning === "text" || this.column.meaning === "uuid") {
      this.copy({ view, starts, ends }, from, to, areRows);
      return;
    }
    for (let entry = from; entry < to; entry++) {
      if (starts[entry] !== ABSENT) this.addValue(view, starts[entry], ends[entry]);
      if (areRows) builder.endRow();
    }
  }

  finish(): Cells {
    const { kernel, column } = this;
    const cells = this.builder.finish();
    const room = cells.count * (column.meaning === "uuid" ? UUID_BYTES : INTEGER_BYTES);
    if (column.meaning !== "text") kernel.run.spellCells(4 * cells.first, cells.count, kernel.allocate(room));
    return { ...cells, isBinary: isBinary(column) };
  }

  /** A zero follows each value, so that the encoding of all can be checked at once. */
  private copy({ view, starts, ends }: Vector, from: number, to: number, areRows: boolean): void {
    const { kernel, builder } = this;
    const state = this.column.meaning === "uuid" ? UUID : 0;
    let length = 0;
    for (let entry = from; entry < to; entry++) if (starts[entry] !== ABSENT) length += ends[entry] - starts[entry] + 1;
    const first = kernel.allocate(length);
    // The next piece of a list may follow at once, if the builder has not moved its cells there.
    if (!areRows) kernel.top = first + length + 4;
    for (let entry = from, at = first; entry < to; entry++) {
      if (starts[entry] !== ABSENT) {
        const end = copyShort(view, starts[entry], ends[entry], kernel.view, at);
        kernel.bytes[end] = 0;
        kernel.words[builder.add(at, end) + STATE] = state;
        at = end + 1;
      }
      if (areRows) builder.endRow();
    }
    this.needsDecoding ||= state === 0 && !isClean(kernel.bytes.subarray(first, first + length), this.encoding);
  }

  private addWords(low: number, high: number, state: number): void {
    this.kernel.words[this.builder.add(low, high) + STATE] = state;
  }

  private addInteger(view: DataView, start: number, end: number): void {
    const low = view.getInt32(start, true);
    const isSigned = this.column.meaning !== "unsigned";
    const high = end - start === 8 ? view.getInt32(start + 4, true) : isSigned ? low >> 31 : 0;
    this.addWords(low, high, isSigned ? SIGNED : UNSIGNED);
  }

  /** For a decimal that is stored as bytes. */
  private addBigEndian(view: DataView, start: number, end: number): void {
    const sign = start < end ? view.getInt8(start) >> 7 : 0;
    let [high, low] = [sign, sign];
    let next = start;
    while (next < end - 8 && view.getInt8(next) === sign) next++;
    const fits = next >= end - 8;
    for (; fits && next < end; next++) {
      high = (high << 8) | (low >>> 24);
      low = (low << 8) | view.getUint8(next);
    }
    if (start < end && fits && (sign === 0 || high < 0)) this.addWords(low, high, sign === 0 ? UNSIGNED : SIGNED);
    else this.addOther(view, start, end);
  }

  /** From 2^53 on, and in 32 bits from 2^24 on, different integers have been rounded to one. */
  private addFloat(view: DataView, start: number, end: number): void {
    const { column, builder } = this;
    const value = column.width === 4 ? view.getFloat32(start, true) : view.getFloat64(start, true);
    if (Number.isSafeInteger(value)) {
      this.addWords(value | 0, Math.floor(value / WORD), SIGNED);
      if (this.isId && column.width === 4 && Math.abs(value) >= 2 ** 24)
        this.narrowFloat ??= [builder.rows, String(value)];
      return;
    }
    const isLarge = Math.abs(value) >= 2 ** 53;
    if (isLarge || this.isId) {
      const cause = `${describeColumn(column)} holds a float that is not a whole number below 2^53`;
      const text = toText(column, view, start, end);
      this.faults.push([builder.rows, { cause, text, remedy: isLarge ? AS_TEXT : undefined }]);
    } else if (!Number.isNaN(value)) this.addOther(view, start, end);
  }

  private addWholeDecimal(view: DataView, start: number, end: number): void {
    const { column, builder } = this;
    const text = dropZeroFraction(toText(column, view, start, end) ?? ".");
    if (text.includes(".")) {
      const cause = `${describeColumn(column)} holds a decimal that is not a whole number`;
      this.faults.push([builder.rows, { cause, text }]);
      return;
    }
    const at = this.kernel.putText(text);
    builder.add(at, at + text.length);
  }

  private addOther(view: DataView, start: number, end: number): void {
    const { column, builder } = this;
    const text = toText(column, view, start, end);
    const at = text === undefined ? NOWHERE : this.kernel.putText(text);
    builder.add(at, at + (text?.length ?? 0));
    if (text === undefined)
      this.faults.push([builder.rows, { cause: `${describeColumn(column)} holds no valid decimal` }]);
  }
}
