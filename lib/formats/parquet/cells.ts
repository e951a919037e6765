// A stored value as a cell, with the text that it stands for.
import { copyShort } from "../../base/bytes";
import type { Kernel } from "../../kernels/kernel";
import { CELL_WORDS, END, NOWHERE, SIGNED, START, STATE, TEXT, UNSIGNED, UUID } from "../../kernels/layout";
import { type Column as Cells, ColumnBuilder, setText } from "../columns/column";
import type { Fault } from "../common/report";
import { isClean } from "../text/ids";
import type { Encoding } from "../text/layout";
import { spellNumber } from "../values/numbers";
import { ABSENT, type Vector } from "./column-reader";
import { describeColumn } from "./column-uses";
import type { Column } from "./layout";
import { isBinary } from "./schema";
import { toText } from "./values";

const WORD: number = 2 ** 32;
/** The longest text of an integer of 64 bits, and of a UUID. */
const INTEGER_BYTES = 20;
const UUID_BYTES = 36;
/** What stands before each value of a plain page. */
const LENGTH_BYTES = 4;
const AS_TEXT = "Write the column as integers or strings: a float cannot hold every 64-bit ID.";

/** Makes the cells of some rows of one column. Integers and UUIDs get their text at the end, all at once. */
export class CellMaker {
  readonly builder: ColumnBuilder;
  /** By the number of their cell: the values that are bad, and the first 32-bit float that may have been rounded. */
  readonly faults: [index: number, fault: Fault][] = [];
  narrowFloat: [index: number, text: string] | undefined;
  /** Whether some text may not be in UTF-8. */
  needsDecoding = false;

  /** A key's value may have a fraction, but one that `isId` may not. */
  constructor(
    private readonly kernel: Kernel,
    private readonly column: Column,
    private readonly encoding: Encoding,
    private readonly isId: boolean,
    rows: number,
  ) {
    this.builder = new ColumnBuilder(kernel, rows);
  }

  /** Adds a cell for each of some entries of a vector. */
  add(vector: Vector, from: number, to: number): void {
    const { meaning, type, scale } = this.column;
    const isWhole = meaning === "signed" || meaning === "unsigned" || (meaning === "decimal" && scale === 0);
    const index = this.builder.count;
    const first = this.builder.addCells(to - from);
    if (meaning === "text" || meaning === "uuid") this.copyBytes(vector, from, to, first);
    else if (isWhole && (type === "INT32" || type === "INT64")) this.copyIntegers(vector, from, to, first);
    else {
      const { view, starts, ends } = vector;
      const setRest = this.isId ? this.setWholeDecimal : this.setOther;
      const convert = meaning === "float" ? this.setFloat : isWhole ? this.setBigEndian : setRest;
      for (let entry = from, cell = first; entry < to; entry++, cell += CELL_WORDS) {
        this.setWords(cell, NOWHERE, NOWHERE, TEXT);
        if (starts[entry] === ABSENT) continue;
        convert.call(this, cell, view, starts[entry], ends[entry], index + entry - from);
      }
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
  private copyBytes({ view, starts, ends }: Vector, from: number, to: number, firstCell: number): void {
    const { kernel } = this;
    const { bytes, words } = kernel;
    const state = this.column.meaning === "uuid" ? UUID : TEXT;
    let length = 0;
    let low = ABSENT;
    let high = ABSENT;
    // In a plain page each value follows its length, so one copy takes them all, and leaves room for the zeros.
    let isPlain = true;
    for (let entry = from; entry < to; entry++) {
      if (starts[entry] === ABSENT) continue;
      if (low === ABSENT) low = starts[entry];
      else if (starts[entry] !== high + LENGTH_BYTES) isPlain = false;
      high = ends[entry];
      length += high - starts[entry] + LENGTH_BYTES;
    }
    const first = kernel.allocate(length);
    // The next values of a list may follow at once, with no margin between.
    kernel.top = first + length;
    if (isPlain && length > 0) bytes.set(new Uint8Array(view.buffer, view.byteOffset + low, high - low), first);
    for (let entry = from, cell = firstCell, at = first; entry < to; entry++, cell += CELL_WORDS) {
      const isAbsent = starts[entry] === ABSENT;
      const end = isAbsent ? NOWHERE : at + ends[entry] - starts[entry];
      words[cell + START] = isAbsent ? NOWHERE : at;
      words[cell + END] = end;
      words[cell + STATE] = isAbsent ? TEXT : state;
      if (isAbsent) continue;
      if (!isPlain) copyShort(view, starts[entry], ends[entry], kernel.view, at);
      kernel.view.setInt32(end, 0);
      at = end + LENGTH_BYTES;
    }
    this.needsDecoding ||= state === TEXT && !isClean(bytes.subarray(first, first + length), this.encoding);
  }

  private copyIntegers({ view, starts }: Vector, from: number, to: number, firstCell: number): void {
    const { words } = this.kernel;
    const isWide = this.column.type === "INT64";
    const state = this.column.meaning === "unsigned" ? UNSIGNED : SIGNED;
    for (let entry = from, cell = firstCell; entry < to; entry++, cell += CELL_WORDS) {
      const start = starts[entry];
      const low = start === ABSENT ? NOWHERE : view.getInt32(start, true);
      words[cell + START] = low;
      words[cell + END] =
        start !== ABSENT && isWide ? view.getInt32(start + 4, true) : state === SIGNED ? low >> 31 : 0;
      words[cell + STATE] = start === ABSENT ? TEXT : state;
    }
  }

  private setWords(cell: number, low: number, high: number, state: number): void {
    const { words } = this.kernel;
    words[cell + START] = low;
    words[cell + END] = high;
    words[cell + STATE] = state;
  }

  /** For a decimal that is stored as bytes. */
  private setBigEndian(cell: number, view: DataView, start: number, end: number, index: number): void {
    const sign = start < end ? view.getInt8(start) >> 7 : 0;
    let [high, low] = [sign, sign];
    let next = start;
    while (next < end - 8 && view.getInt8(next) === sign) next++;
    const fits = next >= end - 8;
    for (; fits && next < end; next++) {
      high = (high << 8) | (low >>> 24);
      low = (low << 8) | view.getUint8(next);
    }
    if (start < end && fits && (sign === 0 || high < 0)) this.setWords(cell, low, high, sign === 0 ? UNSIGNED : SIGNED);
    else this.setOther(cell, view, start, end, index);
  }

  /** From 2^53 on, and in 32 bits from 2^24 on, different integers have been rounded to one. */
  private setFloat(cell: number, view: DataView, start: number, end: number, index: number): void {
    const { column } = this;
    const value = column.width === 4 ? view.getFloat32(start, true) : view.getFloat64(start, true);
    if (Number.isSafeInteger(value)) {
      this.setWords(cell, value | 0, Math.floor(value / WORD), SIGNED);
      if (column.width === 4 && Math.abs(value) >= 2 ** 24) this.narrowFloat ??= [index, String(value)];
      return;
    }
    const isLarge = Math.abs(value) >= 2 ** 53;
    if (isLarge || this.isId) {
      const cause = `${describeColumn(column)} holds a float that is not a whole number below 2^53`;
      this.faults.push([
        index,
        { cause, text: toText(column, view, start, end), remedy: isLarge ? AS_TEXT : undefined },
      ]);
    } else if (!Number.isNaN(value)) this.setOther(cell, view, start, end, index);
  }

  private setWholeDecimal(cell: number, view: DataView, start: number, end: number, index: number): void {
    const { column } = this;
    const text = spellNumber(toText(column, view, start, end) ?? ".");
    if (!text.includes(".")) setText(this.kernel, cell, text);
    else
      this.faults.push([
        index,
        { cause: `${describeColumn(column)} holds a decimal that is not a whole number`, text },
      ]);
  }

  private setOther(cell: number, view: DataView, start: number, end: number, index: number): void {
    const { column } = this;
    const text = toText(column, view, start, end);
    if (text === undefined) this.faults.push([index, { cause: `${describeColumn(column)} holds no valid decimal` }]);
    else
      setText(this.kernel, cell, column.meaning === "decimal" || column.meaning === "float" ? spellNumber(text) : text);
  }
}
