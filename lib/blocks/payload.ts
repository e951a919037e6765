// A block's words as part of a line. Hadoop scans and copies each byte many times, so they go as they are, which is a
// fifth less than base64. Only a line's ends, LF and CR, and NUL, which ends one in some `sort`s, are escaped:
//
//   places TAB bytes
//
// All bytes are XORed with one mask, so that zeros and text need no escape. An escaped byte has one more bit flipped,
// and its place is listed in three characters of six bits each.
import { CR, copyArray, LF, TAB } from "../base/bytes";
import type { RowWriter } from "../rows/row-writer";

const MASK: number = 0xf8f8f8f8 | 0;
const ESCAPE_BIT = 0x10;
const DIGIT = 0x40;
const ONES = 0x01010101;

/** It is 0 in each top bit unless some byte is 0. */
function findZero(word: number): number {
  return ((word - ONES) | 0) & ~word;
}

export class Payload {
  private readonly words: Int32Array;
  private readonly bytes: Buffer;
  private readonly places: Buffer;

  constructor(mostWords: number) {
    this.bytes = Buffer.allocUnsafeSlow(4 * mostWords);
    this.words = new Int32Array(this.bytes.buffer);
    this.places = Buffer.allocUnsafeSlow(3 * this.bytes.length);
  }

  write(from: Int32Array, out: RowWriter): void {
    const { words } = this;
    const count = from.length | 0;
    let listed = 0;
    for (let i = 0; i < count; i = (i + 1) | 0) {
      const word = from[i] ^ MASK;
      words[i] = word;
      const zeros = findZero(word) | findZero(word ^ (LF * ONES)) | findZero(word ^ (CR * ONES));
      if ((zeros & 0x80808080) !== 0) listed = this.escape(4 * i, listed);
    }
    out
      .piece(this.places.subarray(0, listed))
      .tab()
      .piece(this.bytes.subarray(0, 4 * count));
  }

  /** The words last until the next call. Undefined if `text` has not the form, but no other damage is seen here. */
  read(text: Buffer): Int32Array | undefined {
    const { words, bytes } = this;
    const listed = text.indexOf(TAB);
    const size = text.length - listed - 1;
    if (listed % 3 !== 0 || size % 4 !== 0 || size > bytes.length) return undefined;
    copyArray(text.subarray(listed + 1), bytes, 0);
    for (let at = 0; at < listed; at += 3) {
      bytes[((text[at] ^ DIGIT) << 12) | ((text[at + 1] ^ DIGIT) << 6) | (text[at + 2] ^ DIGIT)] ^= ESCAPE_BIT;
    }
    const count = size >> 2;
    for (let i = 0; i < count; i = (i + 1) | 0) words[i] ^= MASK;
    return words.subarray(0, count);
  }

  /** Escapes the bytes of one word that need it. Returns the new end of the list. */
  private escape(start: number, listed: number): number {
    const { bytes, places } = this;
    let end = listed;
    for (let at = start; at < start + 4; at++) {
      const byte = bytes[at];
      if (byte !== 0 && byte !== LF && byte !== CR) continue;
      bytes[at] = byte ^ ESCAPE_BIT;
      places[end++] = DIGIT | (at >> 12);
      places[end++] = DIGIT | ((at >> 6) & 63);
      places[end++] = DIGIT | (at & 63);
    }
    return end;
  }
}
