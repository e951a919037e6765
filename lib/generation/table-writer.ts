import { copyShort, KiB, LF, PADDING, TAB, viewOf, ZERO } from "../base/bytes";
import type { LineBlock } from "./blocks";
import { MAX_ROW_BYTES, SHORT_RUN, tallyLines } from "./stored-rows";
import type { Tally } from "./tables";

const FLUSH_BYTES: number = 256 * KiB;

/** Takes whole rows. It must use or copy them at once. */
export type Sink = (piece: Buffer) => void;

/** Builds a table's rows cell by cell, and tallies them. */
export class TableWriter {
  private rows = 0;
  private checksum = 0;
  private readonly buffer: Buffer = Buffer.allocUnsafeSlow(FLUSH_BYTES + MAX_ROW_BYTES + PADDING);
  private readonly view: DataView = viewOf(this.buffer);
  /** The rows from here on are not in the checksum yet. */
  private unsummed = 0;
  private at = 0;

  constructor(
    private readonly sink: Sink,
    private readonly isSummed: boolean,
  ) {}

  /** One cell, or several with the TABs between them. */
  cell(view: DataView, start: number, end: number): this {
    this.at = copyShort(view, start, end, this.view, this.at);
    return this.blank();
  }

  number(value: number): this {
    for (let rest = value; rest >= 10; rest = Math.floor(rest / 10)) this.at++;
    for (let rest = value, at = this.at++; at === this.at - 1 || rest > 0; rest = Math.floor(rest / 10))
      this.buffer[at--] = ZERO + (rest % 10);
    return this.blank();
  }

  /** In latin1. */
  text(text: string): this {
    const { buffer } = this;
    for (let i = 0; i < text.length; i++) buffer[this.at + i] = text.charCodeAt(i);
    this.at += text.length;
    return this.blank();
  }

  blank(): this {
    this.buffer[this.at++] = TAB;
    return this;
  }

  endRow(): void {
    this.buffer[this.at - 1] = LF;
    this.rows++;
    if (this.at >= FLUSH_BYTES) this.flush();
  }

  /** Copies whole rows of another table. They are not summed: that table's checksum has them. */
  copyRows({ bytes, view }: LineBlock, start: number, stop: number, rows: number): void {
    const length = stop - start;
    this.rows += rows;
    this.sum();
    if (this.at + length >= FLUSH_BYTES) this.flush();
    if (length >= FLUSH_BYTES) {
      this.sink(bytes.subarray(start, stop));
      return;
    }
    if (length <= SHORT_RUN) copyShort(view, start, stop, this.view, this.at);
    else this.buffer.set(new Uint8Array(bytes.buffer, bytes.byteOffset + start, length), this.at);
    this.unsummed = this.at += length;
  }

  /** Takes a row of that table, which is not copied, out of the checksum. */
  leaveOut(view: DataView, start: number, feed: number): void {
    this.checksum = (this.checksum - tallyLines(view, start, feed + 1).checksum) | 0;
  }

  end(): Tally {
    this.flush();
    return { rows: this.rows, checksum: this.checksum >>> 0 };
  }

  private sum(): void {
    const { view, unsummed, at } = this;
    if (this.isSummed && at > unsummed) this.checksum = (this.checksum + tallyLines(view, unsummed, at).checksum) | 0;
    this.unsummed = at;
  }

  private flush(): void {
    this.sum();
    if (this.at > 0) this.sink(this.buffer.subarray(0, this.at));
    this.unsummed = this.at = 0;
  }
}
