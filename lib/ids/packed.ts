// IDs packed into 32-bit words, the form in which tables hash, compare and store them. An ID has exactly one packed
// form, so two IDs are equal if their words are. The first word, the head, has the kind in its two low bits.
//
//   positive, negative   An integer of up to 20 digits. Head: its top four digits. Then two words of eight digits.
//   text                 Head: the length in bytes. Then the bytes, padded with zeros.
//   special              As text, with a form from bit 16 of the head on. Form 0 is an integer of more than 20
//                        digits. The others are those of hex.ts, where the length is that of the stored bytes.
import { fourDigits, MINUS, PADDING, viewOf, ZERO } from "../base/bytes";
import { NOT_HEX, readHex, spellHex } from "./hex";
import { MAX_ID_BYTES } from "./order";

export const IdKind = { text: 0, positive: 1, special: 2, negative: 3 } as const;

export const MAX_PACKED_DIGITS = 20;
export const MAX_PACKED_WORDS: number = 1 + MAX_ID_BYTES / 4;

/** Each of a packed integer's two low words is below this. */
export const GROUP = 100_000_000;

/** "0000" to "9999", each as a little-endian word. */
const QUADS: Int32Array = new Int32Array(10_000);
const PAIRS: string[] = Array.from({ length: 100 }, (_, value): string => String(value).padStart(2, "0"));
Buffer.from(QUADS.buffer).write(PAIRS.map((high): string => high + PAIRS.join(high)).join(""), "latin1");

/** How many words a packed ID takes, from its first. */
export function packedLength(head: number): number {
  return (head & 1) === 1 ? 3 : ((head & 0xfffc) + 28) >> 4;
}

/** The value of up to nine digits. */
export function readDigits(view: DataView, start: number, end: number): number {
  const odd = (end - start) & 3;
  let value = fourDigits((view.getInt32(start, true) << (24 - 8 * odd)) << 8);
  for (let at = start + odd; at < end; at += 4) {
    value = (Math.imul(value, 10_000) + fourDigits(view.getInt32(at, true))) | 0;
  }
  return value;
}

/** Packs the integer whose digits, without the sign, lie from `start` to `end`. Returns the next free word. */
export function packDigits(
  view: DataView,
  start: number,
  end: number,
  kind: number,
  to: Int32Array,
  at: number,
): number {
  const low = Math.max(start, end - 8);
  const middle = Math.max(start, end - 16);
  to[at] = (readDigits(view, start, middle) << 2) | kind;
  to[at + 1] = readDigits(view, middle, low);
  to[at + 2] = readDigits(view, low, end);
  return at + 3;
}

/** Packs an integer from 0 to 2^31 - 1. Returns the next free word. */
export function packSmall(value: number, to: Int32Array, at: number): number {
  const middle = (value / GROUP) | 0;
  to[at] = IdKind.positive;
  to[at + 1] = middle;
  to[at + 2] = value - middle * GROUP;
  return at + 3;
}

/** Packs an ID as its bytes. Returns the next free word. */
export function packBytes(
  view: DataView,
  start: number,
  end: number,
  kind: number,
  to: Int32Array,
  at: number,
): number {
  let next = at;
  to[next++] = ((end - start) << 2) | kind;
  let read = start;
  for (; read + 4 <= end; read += 4) to[next++] = view.getInt32(read, true);
  if (read < end) to[next++] = view.getInt32(read, true) & ~(-1 << (8 * (end - read)));
  return next;
}

/** Packs an ID that is no integer. Returns the next free word. */
export function packText(view: DataView, start: number, end: number, to: Int32Array, at: number): number {
  const form = readHex(view, start, end, to, at + 1);
  if (form === NOT_HEX) return packBytes(view, start, end, IdKind.text, to, at);
  const count = (end - start) >> 3;
  to[at] = (form << 16) | (count << 4) | IdKind.special;
  return at + 1 + count;
}

// To halve their loops' overhead, copying, comparing and hashing walk the words after the head from both ends at once.

/** Returns the next free word. */
export function copyPacked(words: Int32Array, from: number, to: Int32Array, at: number): number {
  const head = words[from];
  const last = packedLength(head) - 1;
  to[at] = head;
  for (let i = 1, j = last; i <= j; i++, j--) {
    to[(at + i) | 0] = words[(from + i) | 0];
    to[(at + j) | 0] = words[(from + j) | 0];
  }
  return (at + last + 1) | 0;
}

/** The value of a packed integer from 0 to 999,999,999, and -1 for any other ID. */
export function unpackSmall(words: Int32Array, at: number): number {
  return words[at] === IdKind.positive && words[at + 1] < 10 ? words[at + 1] * GROUP + words[at + 2] : -1;
}

export function isSamePacked(left: Int32Array, a: number, right: Int32Array, b: number): boolean {
  const head = right[b];
  if (left[a] !== head) return false;
  const last = packedLength(head) - 1;
  let differs = 0;
  for (let i = 1, j = last; i <= j; i++, j--) {
    differs |= (left[(a + i) | 0] ^ right[(b + i) | 0]) | (left[(a + j) | 0] ^ right[(b + j) | 0]);
  }
  return differs === 0;
}

/** 32 bits, all usable. Different seeds give independent hashes. */
export function hashPacked(words: Int32Array, at: number, seed: number): number {
  let hash = Math.imul(words[at] ^ seed, 0x2545f491);
  for (let i = (at + 1) | 0, j = (at + packedLength(words[at]) - 1) | 0; i <= j; i++, j--) {
    hash = Math.imul(hash ^ words[i], 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15) ^ words[j], 0x85ebca6b);
    hash ^= hash >>> 15;
  }
  return Math.imul(hash, 0x9e3779b1);
}

function spellLeadingQuad(value: number, to: DataView, at: number): number {
  // The last digit always counts, so that 0 is spelled too.
  const marks = (QUADS[value] ^ Math.imul(ZERO, 0x01010101)) | 0x01000000;
  const zeros = (31 - Math.clz32(marks & -marks)) >> 3;
  to.setInt32(at, QUADS[value] >> (8 * zeros), true);
  return at + 4 - zeros;
}

function spellGroup(value: number, to: DataView, at: number): number {
  const high = (value / 10_000) | 0;
  to.setInt32(at, QUADS[high], true);
  to.setInt32(at + 4, QUADS[value - high * 10_000], true);
  return at + 8;
}

/** Writes an integer from 0 to 2^31 - 1 in decimal, and returns its end. */
export function spellSmall(value: number, to: DataView, at: number): number {
  if (value < 10_000) return spellLeadingQuad(value, to, at);
  if (value >= GROUP) return spellGroup(value % GROUP, to, spellLeadingQuad((value / GROUP) | 0, to, at));
  const high = (value / 10_000) | 0;
  const next = spellLeadingQuad(high, to, at);
  to.setInt32(next, QUADS[value - high * 10_000], true);
  return next + 4;
}

/** Writes the bytes of the ID packed at `from`, and returns their end. */
export function spellPacked(words: Int32Array, from: number, to: DataView, at: number): number {
  const head = words[from];
  const size = head >> 2;
  if ((head & 1) === 0) {
    if (head > 0xffff) return spellHex(words, from + 1, (head & 0xffff) >> 4, head >> 16, to, at);
    for (let i = 0; 4 * i < size; i++) to.setInt32(at + 4 * i, words[from + 1 + i], true);
    return at + size;
  }
  let next = at;
  if ((head & 3) === IdKind.negative) to.setUint8(next++, MINUS);
  const middle = words[from + 1];
  if (size === 0 && middle === 0) return spellSmall(words[from + 2], to, next);
  next = size === 0 ? spellSmall(middle, to, next) : spellGroup(middle, to, spellLeadingQuad(size, to, next));
  return spellGroup(words[from + 2], to, next);
}

const spelled: Buffer = Buffer.alloc(MAX_ID_BYTES + PADDING);

/** A packed ID as latin1, one character a byte. */
export function idOfPacked(words: Int32Array, at: number): string {
  return spelled.toString("latin1", 0, spellPacked(words, at, viewOf(spelled), 0));
}
