// DELTA_BINARY_PACKED: blocks of differences, in miniblocks of one width each. Sums wrap at 64 bits, and are kept as two
// words, so that no value needs a BigInt (parquet-format, Encodings.md).
import { PageCursor, readBits } from "./bits";

export class DeltaReader {
  /** The last value read. */
  low: number;
  high: number;
  private readonly start: number;
  private readonly miniblocks: number;
  private readonly miniblockValues: number;
  /** The values that no miniblock so far has held, and those left in the one in hand. */
  private unopened: number;
  private left = 0;
  private isAtFirst: boolean;
  private leastLow = 0;
  private leastHigh = 0;
  private widthsAt = 0;
  private widthsEnd = 0;
  private width = 0;
  private at = 0;
  private bit = 0;

  constructor(private readonly cursor: PageCursor) {
    this.start = cursor.at;
    const blockValues = cursor.readCount();
    this.miniblocks = cursor.readCount();
    this.miniblockValues = blockValues / this.miniblocks;
    const values = cursor.readCount();
    if (!(this.miniblockValues > 0 && this.miniblockValues % 8 === 0)) throw new Error("its blocks have an odd size");
    this.isAtFirst = values > 0;
    this.unopened = Math.max(0, values - 1);
    this.low = cursor.readZigzag();
    this.high = cursor.high;
  }

  /** A cursor at what follows all the values. */
  findRest(): PageCursor {
    const cursor = new PageCursor(this.cursor.view, this.start, this.cursor.end);
    for (const copy = new DeltaReader(cursor); copy.unopened > 0; ) copy.startMiniblock();
    return cursor;
  }

  /** Moves on to the next value, and returns its lower word. */
  next(): number {
    if (this.left === 0) {
      if (this.isAtFirst) {
        this.isAtFirst = false;
        return this.low;
      }
      this.startMiniblock();
    }
    const { width, at, bit } = this;
    const { view } = this.cursor;
    const low = (this.low >>> 0) + (this.leastLow >>> 0) + (readBits(view, at, bit, Math.min(width, 32)) >>> 0);
    const high = width > 32 ? readBits(view, at + 4, bit, width - 32) : 0;
    this.high = (this.high + this.leastHigh + high + ((low / 2 ** 32) | 0)) | 0;
    this.low = low | 0;
    this.at = at + ((bit + width) >> 3);
    this.bit = (bit + width) & 7;
    this.left--;
    return this.low;
  }

  private startMiniblock(): void {
    const { cursor, miniblockValues } = this;
    if (this.unopened === 0) throw new Error("it has too few values");
    if (this.widthsAt === this.widthsEnd) {
      this.leastLow = cursor.readZigzag();
      this.leastHigh = cursor.high;
      this.widthsAt = cursor.take(this.miniblocks);
      this.widthsEnd = cursor.at;
    }
    this.width = cursor.view.getUint8(this.widthsAt++);
    if (this.width > 64) throw new Error("its values are wider than 64 bits");
    this.left = Math.min(this.unopened, miniblockValues);
    this.unopened -= this.left;
    // A writer may leave out the padding of the last miniblock.
    const needed = Math.ceil((this.left * this.width) / 8);
    this.at = cursor.take(Math.max(needed, Math.min((miniblockValues * this.width) / 8, cursor.end - cursor.at)));
    this.bit = 0;
  }
}
