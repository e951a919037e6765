// Chaskey (Mouha et al., SAC 2014): a keyed hash of 128 bits that needs only 32-bit words. It is called for each row
// of a first generation, where a call of node:crypto would cost twenty times as much.

const ROUNDS = 8;

function timesTwo(key: Int32Array): Int32Array {
  return key.map((word, i) => (word << 1) ^ (i === 0 ? (key[3] >> 31) & 0x87 : key[i - 1] >>> 31));
}

/** The word at `at` of a message that ends at `end` and is followed by the byte 1 and zeros. */
function readPadded(view: DataView, at: number, end: number): number {
  if (at + 4 <= end) return view.getInt32(at, true);
  if (at > end) return 0;
  const bits = 8 * (end - at);
  return (view.getInt32(at, true) & ~(-1 << bits)) | (1 << bits);
}

export class Chaskey {
  /** The last message's. */
  readonly tag: Int32Array = new Int32Array(4);
  /** For a last block that is whole, and for one that is padded. */
  private readonly wholeKey: Int32Array;
  private readonly paddedKey: Int32Array;

  constructor(private readonly key: Int32Array) {
    this.wholeKey = timesTwo(key);
    this.paddedKey = timesTwo(this.wholeKey);
  }

  /** The view must have `PADDING` after the message. */
  sign(view: DataView, start: number, end: number): void {
    const { key, tag } = this;
    const last = end > start && ((end - start) & 15) === 0 ? this.wholeKey : this.paddedKey;
    let v0 = key[0];
    let v1 = key[1];
    let v2 = key[2];
    let v3 = key[3];
    for (let at = start; at < end || at === start; at += 16) {
      v0 ^= readPadded(view, at, end);
      v1 ^= readPadded(view, at + 4, end);
      v2 ^= readPadded(view, at + 8, end);
      v3 ^= readPadded(view, at + 12, end);
      if (at + 16 >= end) {
        v0 ^= last[0];
        v1 ^= last[1];
        v2 ^= last[2];
        v3 ^= last[3];
      }
      for (let round = 0; round < ROUNDS; round++) {
        v0 = (v0 + v1) | 0;
        v1 = ((v1 << 5) | (v1 >>> 27)) ^ v0;
        v0 = (v0 << 16) | (v0 >>> 16);
        v2 = (v2 + v3) | 0;
        v3 = ((v3 << 8) | (v3 >>> 24)) ^ v2;
        v0 = (v0 + v3) | 0;
        v3 = ((v3 << 13) | (v3 >>> 19)) ^ v0;
        v2 = (v2 + v1) | 0;
        v1 = ((v1 << 7) | (v1 >>> 25)) ^ v2;
        v2 = (v2 << 16) | (v2 >>> 16);
      }
    }
    tag[0] = v0 ^ last[0];
    tag[1] = v1 ^ last[1];
    tag[2] = v2 ^ last[2];
    tag[3] = v3 ^ last[3];
  }
}
