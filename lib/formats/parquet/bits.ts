// Integers of any width, and varints, within a page.

/** Up to 32 bits, from bit `bit` after byte `at` on, the lowest first. The view has slack after them. */
export function readBits(view: DataView, at: number, bit: number, width: number): number {
  const byte = at + (bit >>> 3);
  const shift = bit & 7;
  const word = (view.getUint32(byte, true) >>> shift) | ((view.getUint8(byte + 4) << (31 - shift)) << 1);
  return width === 32 ? word : word & ((1 << width) - 1);
}

/** The same for the values from `from` to `to` of an array, which follow each other. Returns the largest, or more if one has all 32 bits. */
export function unpackBits(
  view: DataView,
  at: number,
  firstBit: number,
  width: number,
  into: Int32Array,
  from: number,
  to: number,
): number {
  const mask = ~(-1 << width);
  let largest = 0;
  let signs = 0;
  for (let i = from, bit = firstBit; i < to; i++, bit = (bit + width) | 0) {
    // Up to 25 bits lie within one word, wherever they start.
    const value =
      width > 25 ? readBits(view, at, bit, width) : (view.getInt32((at + (bit >> 3)) | 0, true) >> (bit & 7)) & mask;
    into[i] = value;
    // Without a branch, which the first values of a run would mislead.
    largest ^= (largest ^ value) & ((largest - value) >> 31);
    signs |= value;
  }
  return signs < 0 ? 2 ** 32 - 1 : largest;
}

/** A place in a page, which may not pass `end`. */
export class PageCursor {
  /** The upper half of the last varint. */
  high = 0;

  constructor(
    readonly view: DataView,
    public at: number,
    readonly end: number,
  ) {}

  /** Passes some bytes, and returns their start. */
  take(count: number): number {
    const { at } = this;
    if (count < 0 || count > this.end - at) throw new Error("it ends within a value");
    this.at = at + count;
    return at;
  }

  readByte(): number {
    return this.view.getUint8(this.take(1));
  }

  /** The lower half of a varint of up to 64 bits. */
  readVarint(): number {
    let low = 0;
    this.high = 0;
    for (let shift = 0; shift < 64; shift += 7) {
      const byte = this.readByte();
      if (shift < 32) low |= (byte & 127) << shift;
      if (shift >= 28) this.high |= shift === 28 ? (byte & 127) >> 4 : (byte & 127) << (shift - 32);
      if (byte < 128) return low;
    }
    throw new Error("an integer is too long");
  }

  /** The same for a signed one. */
  readZigzag(): number {
    const low = this.readVarint();
    const { high } = this;
    const sign = -(low & 1);
    this.high = (high >>> 1) ^ sign;
    return ((low >>> 1) | (high << 31)) ^ sign;
  }

  readCount(): number {
    const count = this.readVarint();
    if (this.high !== 0) throw new Error("a count is out of range");
    return count >>> 0;
  }
}
