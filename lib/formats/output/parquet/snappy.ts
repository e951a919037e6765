// Snappy's format for a page of PLAIN values, with one search for each value where Snappy's own compressor makes one for
// nearly each byte. It finds a value that came before, as labels do, and a start or an end that is shared with the value
// before: `customer-`, `@example.com`, or the high bytes of an integer.
import { copyShort, PADDING, viewOf } from "../../../base/bytes";

/** A shorter match would save next to nothing. */
const LEAST_MATCH = 5;
const MOST_COPIED = 64;
const MOST_OFFSET = 0xffff;
const HASH_BITS = 12;
/** A longer literal is worth a native call. */
const SHORT_LITERAL = 256;

/** The room that `compress` needs for so many bytes. */
export function mostCompressed(length: number): number {
  return length + (length >> 4) + 2 * PADDING;
}

export class SnappyCompressor {
  private readonly fromView: DataView;
  private readonly toView: DataView;
  /** By hash, where a value was last seen. An entry of an earlier page is only a wrong guess. */
  private readonly seen: Int32Array = new Int32Array(2 ** HASH_BITS);
  /** How far the page has been written, and to where. */
  private done = 0;
  private out = 0;

  constructor(
    private readonly from: Buffer,
    private readonly to: Buffer,
  ) {
    this.fromView = viewOf(from);
    this.toView = viewOf(to);
  }

  /**
   * Compresses a page of less than 16 MiB, with `PADDING` after it, to `offset`, and returns the end. Its values have
   * `width` bytes or, if that is 0, start with their length.
   */
  compress(start: number, end: number, width: number, offset: number): number {
    const { fromView: view, seen } = this;
    this.begin(start, end, offset);
    for (let at = start, previous = start, next = start; at < end; previous = at, at = next) {
      const first = width === 0 ? at + 4 : at;
      next = first + (width === 0 ? view.getInt32(at, true) : width);
      if (next <= this.done) continue;
      const back = view.getInt32(next - 4, true);
      const front = next - first < 4 ? 0 : view.getInt32(first, true);
      const middle = view.getInt32(((at + next) >> 1) - 2, true);
      const hash =
        Math.imul(Math.imul(front, 0x85ebca6b) + Math.imul(middle, 0x2545f491) + back, 0x9e3779b1) >>> (32 - HASH_BITS);
      const earlier = seen[hash];
      seen[hash] = at;
      if (
        earlier >= start &&
        (at - earlier - 1) >>> 0 < MOST_OFFSET &&
        view.getInt32(earlier + next - at - 4, true) === back
      ) {
        this.matchForwards(at, at - earlier, end);
        if (next <= this.done) continue;
      }
      if (at === start) continue;
      if (view.getInt32(previous + first - at, true) === front) this.matchForwards(first, at - previous, next);
      if (view.getInt32(at - 4, true) === back) this.matchBackwards(next, next - at, start);
    }
    this.putLiteral(end);
    return this.out;
  }

  /** The same with no search: one literal. */
  store(start: number, end: number, offset: number): number {
    this.begin(start, end, offset);
    this.putLiteral(end);
    return this.out;
  }

  private begin(start: number, end: number, offset: number): void {
    const { to } = this;
    let out = offset;
    let length = end - start;
    for (; length > 0x7f; length >>= 7) to[out++] = length | 0x80;
    to[out] = length;
    this.out = out + 1;
    this.done = start;
  }

  /** Copies the bytes from `from` on that equal those `distance` before, up to `end`. */
  private matchForwards(from: number, distance: number, end: number): void {
    const view = this.fromView;
    const start = Math.max(from, this.done);
    let stop = start;
    while (stop + 4 <= end && view.getInt32(stop, true) === view.getInt32(stop - distance, true)) stop += 4;
    while (stop < end && view.getUint8(stop) === view.getUint8(stop - distance)) stop++;
    if (stop - start >= LEAST_MATCH) this.putCopy(start, stop, distance);
  }

  /** The same for the bytes before `stop`, in a page that begins at `pageStart`. */
  private matchBackwards(stop: number, distance: number, pageStart: number): void {
    const view = this.fromView;
    const least = Math.max(this.done, pageStart + distance);
    let start = stop;
    while (start - 4 >= least && view.getInt32(start - 4, true) === view.getInt32(start - 4 - distance, true))
      start -= 4;
    while (start > least && view.getUint8(start - 1) === view.getUint8(start - 1 - distance)) start--;
    if (stop - start >= LEAST_MATCH) this.putCopy(start, stop, distance);
  }

  /** Writes what has not been, up to `end`. */
  private putLiteral(end: number): void {
    const { done, out } = this;
    const length = end - done;
    if (length === 0) return;
    // The tag holds a length of up to 60, or says how many bytes do.
    const extra = length <= 60 ? 0 : length <= 0x100 ? 1 : 3;
    this.toView.setInt32(out, extra === 0 ? (length - 1) << 2 : ((59 + extra) << 2) | ((length - 1) << 8), true);
    const at = out + 1 + extra;
    if (length <= SHORT_LITERAL) copyShort(this.fromView, done, end, this.toView, at);
    else this.from.copy(this.to, at, done, end);
    this.out = at + length;
  }

  private putCopy(start: number, stop: number, distance: number): void {
    const { toView } = this;
    const length = stop - start;
    this.putLiteral(start);
    this.done = stop;
    if (length < 12 && distance < 2048) {
      toView.setUint16(this.out, 1 | ((length - 4) << 2) | ((distance >> 8) << 5) | ((distance & 0xff) << 8), true);
      this.out += 2;
      return;
    }
    for (let left = length; left > 0; left -= MOST_COPIED, this.out += 3) {
      toView.setInt32(this.out, 2 | ((Math.min(left, MOST_COPIED) - 1) << 2) | (distance << 8), true);
    }
  }
}
