import { viewOf } from "../../base/bytes";

/** Few enough false alarms, each of which costs one line in the general parser. */
const BITS_PER_WORD = 64;
const MAX_HASH_BITS: number = 2 ** 28;

/** A set of cells that may say yes to others too. */
export class TokenFilter {
  readonly hasSmallInteger: boolean;
  /** For each first byte, a bit for each length. The last stands for all longer ones too. */
  readonly shapes: Int32Array = new Int32Array(256);
  private readonly hashes: Int32Array;

  constructor(words: string[]) {
    const bits = Math.min(MAX_HASH_BITS, 2 ** Math.ceil(Math.log2(BITS_PER_WORD * (words.length + 64))));
    this.hashes = new Int32Array(bits / 32);
    this.hasSmallInteger = words.some((word: string): boolean => /^\d{1,9}$/.test(word));
    for (const word of words) {
      this.shapes[word.charCodeAt(0) & 0xff] |= 1 << Math.min(word.length, 31);
      const hash = hashBytes(viewOf(Buffer.from(word, "latin1")), 0, word.length);
      this.hashes[(hash >>> 5) & (this.hashes.length - 1)] |= 1 << hash;
    }
  }

  mayHold(view: DataView, start: number, end: number): boolean {
    if (((this.shapes[view.getUint8(start)] >> Math.min(end - start, 31)) & 1) === 0) return false;
    const hash = hashBytes(view, start, end);
    return ((this.hashes[(hash >>> 5) & (this.hashes.length - 1)] >> hash) & 1) === 1;
  }
}

export function hashBytes(view: DataView, start: number, end: number): number {
  let hash = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) hash = Math.imul(hash ^ (hash >>> 15) ^ view.getInt32(at, true), 0x9e3779b1);
  for (; at < end; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ view.getUint8(at), 0x9e3779b1);
  return hash ^ (hash >>> 15);
}
