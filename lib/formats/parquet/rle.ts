// Parquet's hybrid of run-length encoding and bit-packing, for levels and dictionary indexes. It is read a piece at a
// time, since a few bytes can stand for billions of values (parquet-format, Encodings.md).
import { type PageCursor, readBits, unpackBits } from "./bits";

export class RleReader {
  /** Of the run in hand: its values that are left, and either the one value or where the next packed one is. */
  private left = 0;
  private isPacked = false;
  private value = 0;
  private at = 0;
  private bit = 0;

  constructor(
    private readonly cursor: PageCursor,
    private readonly width: number,
  ) {
    if (width > 32) throw new Error("its values are wider than 32 bits");
  }

  /** Takes all the bytes as one packed run with no header, as plain booleans are. */
  startPacked(values: number): this {
    const { cursor, width } = this;
    // A writer may leave out the padding of the last run.
    const bytes = Math.min(Math.ceil((values * width) / 8), cursor.end - cursor.at);
    this.left = width === 0 ? values : Math.min(values, Math.floor((8 * bytes) / width));
    this.isPacked = true;
    this.at = cursor.take(bytes);
    this.bit = 0;
    return this;
  }

  /** Passes the next `count` values, if one run shows that they all equal `value`. */
  passEqual(value: number, count: number): boolean {
    while (this.left === 0) this.startRun();
    if (this.isPacked || this.value !== value || this.left < count) return false;
    this.left -= count;
    return true;
  }

  /** Returns a number that no value exceeds as an unsigned one. Below 2^31, that is the largest of them. */
  read(into: Int32Array, count: number): number {
    const { width } = this;
    const { view } = this.cursor;
    let largest = 0;
    for (let done = 0, end = 0; done < count; done = end) {
      while (this.left === 0) this.startRun();
      end = this.left < count - done ? (done + this.left) | 0 : count;
      this.left -= end - done;
      if (this.isPacked) {
        largest = Math.max(largest, unpackBits(view, this.at, this.bit, width, into, done, end));
        const bit = this.bit + width * (end - done);
        this.at += bit >>> 3;
        this.bit = bit & 7;
      } else {
        for (let i = done, { value } = this; i < end; i++) into[i] = value;
        largest = Math.max(largest, this.value >>> 0);
      }
    }
    return largest;
  }

  private startRun(): void {
    const { cursor, width } = this;
    const header = cursor.readCount();
    if (header & 1) {
      this.startPacked(8 * (header >>> 1));
      return;
    }
    const bytes = (width + 7) >> 3;
    this.left = header >>> 1;
    this.isPacked = false;
    this.value = readBits(cursor.view, cursor.take(bytes), 0, 8 * bytes);
  }
}
