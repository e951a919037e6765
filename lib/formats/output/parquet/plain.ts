// Rows of IDs as a page of PLAIN values for each column.
import { findControl, firstMarkedByte, LF, markControl, PADDING, TAB, viewOf } from "../../../base/bytes";
import { quote } from "../../../base/text";
import { GROUP, idOfPacked, MAX_PACKED_WORDS, packId, packSmall } from "../../../ids/packed";
import type { PairBatch } from "../../../ids/pair-batch";
import { LINES_BYTES } from "../form";

const WORD: number = 2 ** 32;
const LOW_OF_TOP: number = Math.imul(GROUP, GROUP);

/** False if the packed ID is no integer of 64 bits. The low word is exact in 32-bit arithmetic, and a double gives the high one. */
function putInteger(words: Int32Array, at: number, view: DataView, to: number): boolean {
  const head = words[at];
  const top = head >> 2;
  const sign = (head >> 1) & 1;
  const low = (Math.imul(top, LOW_OF_TOP) + Math.imul(words[at + 1], GROUP) + words[at + 2]) | 0;
  const high = Math.floor(((top * GROUP + words[at + 1]) * GROUP + words[at + 2] - (low >>> 0)) * (1 / WORD) + 0.5);
  view.setInt32(to, ((low ^ -sign) + sign) | 0, true);
  view.setInt32(to + 4, ((high ^ -sign) + (low === 0 ? sign : 0)) | 0, true);
  return (head & 1) === 1 && (high < WORD / 2 || (high === WORD / 2 && low === 0 && sign === 1));
}

export class PlainPages {
  /** Column `i`'s page lies from `i * stride` to `ends[i]`. Only what is used of it takes memory. */
  readonly bytes: Buffer;
  readonly view: DataView;
  readonly stride: number;
  readonly ends: Int32Array;
  rows = 0;
  private readonly packed: Int32Array = new Int32Array(MAX_PACKED_WORDS);

  constructor(columns: number) {
    // One column may have nearly all the text, and a value of two bytes with its TAB becomes eight.
    this.stride = LINES_BYTES + Math.ceil((4 * LINES_BYTES) / columns) + PADDING;
    this.bytes = Buffer.allocUnsafeSlow(columns * this.stride);
    this.view = viewOf(this.bytes);
    this.ends = new Int32Array(columns);
    this.clear();
  }

  clear(): void {
    const { ends, stride } = this;
    for (let column = 0; column < ends.length; column++) ends[column] = column * stride;
    this.rows = 0;
  }

  /** Each value is its length and its bytes. */
  fillWithBytes(lines: DataView, length: number): void {
    const { view, ends } = this;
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
      column = this.endCell(column, lines.getUint8(at));
    }
  }

  fillWithIntegers(lines: DataView, length: number): void {
    const { view, ends, packed } = this;
    for (let start = 0, column = 0; start < length; ) {
      const end = findControl(lines, start);
      const small = packId(lines, start, end, packed, 0);
      if (small >= 0) packSmall(small, packed, 0);
      if (!putInteger(packed, 0, view, ends[column])) {
        throw describeNoInteger(new Uint8Array(lines.buffer, lines.byteOffset + start, end - start));
      }
      ends[column] += 8;
      column = this.endCell(column, lines.getUint8(end));
      start = end + 1;
    }
  }

  /** For two columns. */
  addIntegerPairs({ refs, refCount, words }: PairBatch): void {
    const { view, ends } = this;
    for (let column = 0; column < 2; column++) {
      let to = ends[column];
      for (let i = column; i < refCount; i += 2, to = (to + 8) | 0) {
        const ref = refs[i];
        if (ref >= 0) {
          view.setInt32(to, ref, true);
          view.setInt32(to + 4, 0, true);
        } else if (!putInteger(words, ~ref, view, to)) throw describeNoInteger(idOfPacked(words, ~ref));
      }
      ends[column] = to;
    }
    this.rows += refCount >> 1;
  }

  /** Returns the next cell's column. */
  private endCell(column: number, byte: number): number {
    const isLast = column === this.ends.length - 1;
    if (byte !== (isLast ? LF : TAB)) throw new Error(`a row of the labels does not have ${this.ends.length} columns.`);
    if (!isLast) return column + 1;
    this.rows++;
    return 0;
  }
}

function describeNoInteger(id: string | Uint8Array): Error {
  return new Error(`the label or node ${quote(id)} is no 64-bit integer.`);
}
