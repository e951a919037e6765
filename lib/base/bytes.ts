export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const DOT = 0x2e;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const BACKSLASH = 0x5c;

export const KiB = 2 ** 10;
export const MiB = 2 ** 20;
export const GiB = 2 ** 30;

/** Hot loops read and write whole words, so a buffer that they use has this many spare bytes past its content. */
export const PADDING = 16;

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** A view of latin1 text, and of zeros as its padding. */
export function viewOfText(text: string): DataView {
  return viewOf(Buffer.from(text.padEnd(text.length + PADDING, "\0"), "latin1"));
}

/** As latin1. */
export function textOfView(view: DataView, start: number, end: number): string {
  return Buffer.from(view.buffer, view.byteOffset + start, end - start).toString("latin1");
}

export function sharedBytes(length: number): Uint8Array {
  return new Uint8Array(new SharedArrayBuffer(length));
}

export function sharedWords(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * length));
}

/** The index, 0 to 3, of the first byte of a little-endian word that has a bit in `mask`. */
export function firstMarkedByte(mask: number): number {
  return (31 - Math.clz32(mask & -mask)) >> 3;
}

/** Marks the first byte of a word that is no decimal digit. Marks after the first mean nothing. */
export function markNonDigit(word: number): number {
  return ((word + 0x46464646) | (word - 0x30303030)) & 0x80808080;
}

/** Marks the first byte of a word that is below a space. Marks after the first mean nothing. */
export function markControl(word: number): number {
  return (word - 0x20202020) & ~word & 0x80808080;
}

/** The first byte below a space, from `from` on. There must be one. */
export function findControl(view: DataView, from: number): number {
  for (let at = from; ; at += 4) {
    const marks = markControl(view.getInt32(at, true));
    if (marks !== 0) return at + firstMarkedByte(marks);
  }
}

/** Copies a short run a word at a time, which beats `Buffer.copy` up to a few hundred bytes. Returns its new end. */
export function copyShort(from: DataView, start: number, end: number, to: DataView, at: number): number {
  for (let read = start, write = at; read < end; read += 4, write += 4) {
    to.setInt32(write, from.getInt32(read, true), true);
  }
  return at + end - start;
}

/** Like `to.set(from, at)`, which copies a byte at a time if either array is shared. `fill` copies at full speed. */
export function copyArray<Elements extends Int32Array | Uint8Array>(from: Elements, to: Elements, at: number): void {
  if (from.length === 0) return;
  const bytes = new Uint8Array(from.buffer, from.byteOffset, from.byteLength);
  Buffer.from(to.buffer, to.byteOffset + at * to.BYTES_PER_ELEMENT, bytes.length).fill(bytes);
}
