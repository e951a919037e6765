// Lines of IDs as a page of PLAIN values for each column.
import {
  findControl,
  firstMarkedByte,
  fourDigits,
  LF,
  MINUS,
  markControl,
  markNonDigit,
  PADDING,
  TAB,
  viewOf,
  ZERO,
} from "../../../base/bytes";
import { quote } from "../../../base/text";
import { LINES_BYTES } from "../form";

const POWERS: Int32Array = Int32Array.of(1, 10, 100, 1000);
const WORD: number = 2 ** 32;

export class PlainPages {
  /** Column `i`'s page lies from `i * stride` to `ends[i]`. Only what is used of it takes memory. */
  readonly bytes: Buffer;
  readonly view: DataView;
  readonly stride: number;
  readonly ends: Int32Array;

  constructor(columns: number) {
    // One column may have nearly all the text, and a value of two bytes with its TAB becomes eight.
    this.stride = LINES_BYTES + Math.ceil((4 * LINES_BYTES) / columns) + PADDING;
    this.bytes = Buffer.allocUnsafeSlow(columns * this.stride);
    this.view = viewOf(this.bytes);
    this.ends = new Int32Array(columns);
  }

  /** Each value is its length and its bytes. Returns the number of rows. */
  fillWithBytes(lines: DataView, length: number): number {
    const { view, ends } = this;
    const last = this.clear();
    let rows = 0;
    for (let at = 0, column = 0; at < length; at++) {
      const start = at;
      const head = ends[column];
      let marks = 0;
      for (let to = (head + 4) | 0; marks === 0; at = (at + 4) | 0, to = (to + 4) | 0) {
        const word = lines.getInt32(at, true);
        view.setInt32(to, word, true);
        marks = markControl(word);
      }
      at += firstMarkedByte(marks) - 4;
      view.setInt32(head, at - start, true);
      ends[column] = head + 4 + at - start;
      if (lines.getUint8(at) !== (column === last ? LF : TAB)) throw this.describeFault(lines, start, "ID");
      if (column++ === last) {
        column = 0;
        rows++;
      }
    }
    return rows;
  }

  /** The low word is exact in 32-bit arithmetic, and a double is near enough to give the high one. */
  fillWithIntegers(lines: DataView, length: number): number {
    const { view, ends } = this;
    const last = this.clear();
    let rows = 0;
    for (let at = 0, column = 0; at < length; at++) {
      const start = at;
      const sign = lines.getUint8(at) === MINUS ? 1 : 0;
      at += sign;
      const isZero = lines.getUint8(at) === ZERO;
      let low = 0;
      let rough = 0;
      let word = lines.getInt32(at, true);
      for (; markNonDigit(word) === 0; word = lines.getInt32(at, true)) {
        const digits = fourDigits(word);
        low = (Math.imul(low, 10_000) + digits) | 0;
        rough = rough * 10_000 + digits;
        at = (at + 4) | 0;
      }
      const count = firstMarkedByte(markNonDigit(word));
      const digits = fourDigits((word << (24 - 8 * count)) << 8);
      at += count;
      low = (Math.imul(low, POWERS[count]) + digits) | 0;
      const high = Math.floor((rough * POWERS[count] + digits - (low >>> 0)) / WORD + 0.5);
      const fits = high < WORD / 2 || (high === WORD / 2 && low === 0 && sign === 1);
      const isCanonical = isZero ? at === start + 1 : at > start + sign;
      if (!fits || !isCanonical || lines.getUint8(at) !== (column === last ? LF : TAB)) {
        throw this.describeFault(lines, start, "64-bit integer");
      }
      const to = ends[column];
      view.setInt32(to, (low ^ -sign) + sign, true);
      view.setInt32(to + 4, (high ^ -sign) + (low === 0 ? sign : 0), true);
      ends[column] = to + 8;
      if (column++ === last) {
        column = 0;
        rows++;
      }
    }
    return rows;
  }

  /** Returns the last column. */
  private clear(): number {
    const { ends, stride } = this;
    for (let column = 0; column < ends.length; column++) ends[column] = column * stride;
    return ends.length - 1;
  }

  private describeFault(lines: DataView, start: number, what: string): Error {
    const cell = new Uint8Array(lines.buffer, lines.byteOffset + start, findControl(lines, start) - start);
    return new Error(`expected one ${what} in each of a row's ${this.ends.length} columns, at ${quote(cell)}.`);
  }
}
