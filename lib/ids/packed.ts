// IDs packed into 32-bit words, the form in which tables hash, compare and store them. An ID has exactly one packed
// form, so two IDs are equal if their words are. The first word, the head, has the kind in its two low bits.
//
//   positive, negative   An integer of up to 20 digits. Head: its top four digits. Then two words of eight digits.
//   text                 Head: the length in bytes. Then the bytes, padded with zeros.
//   special              As text, with a form from bit 16 of the head on. Form 0 is an integer of more than 20
//                        digits. The others are UUIDs and hexadecimal digests, stored as the bytes that their digits
//                        stand for, and the length is that of the stored bytes.
//
// The kernels turn text into this form and back.
import { copyShort, PADDING, viewOf } from "../base/bytes";
import { getKernel } from "../kernels/kernel";
import { ID_TEXT, ID_WORDS, KIND_NEGATIVE, KIND_POSITIVE, KIND_SPECIAL, KIND_TEXT } from "../kernels/layout";
import { MAX_ID_BYTES } from "./order";

export const IdKind = {
  text: KIND_TEXT,
  positive: KIND_POSITIVE,
  special: KIND_SPECIAL,
  negative: KIND_NEGATIVE,
} as const;

export const MAX_PACKED_WORDS: number = 1 + MAX_ID_BYTES / 4;

/** Each of a packed integer's two low words is below this. */
export const GROUP = 100_000_000;

/** How many words a packed ID takes, from its first. */
export function packedLength(head: number): number {
  return (head & 1) === 1 ? 3 : ((head & 0xfffc) + 28) >> 4;
}

/** The length in bytes of an ID that is stored as text, from its head. It is 0 for any other. */
export function lengthOfText(head: number): number {
  return head > 0 && (head & 3) === IdKind.text ? head >> 2 : 0;
}

/** One byte of such an ID. */
export function byteOfText(words: Int32Array, at: number, place: number): number {
  return (words[at + 1 + (place >> 2)] >> ((place & 3) << 3)) & 0xff;
}

/** Packs an integer from 0 to 2^31 - 1. Returns the next free word. */
export function packSmall(value: number, to: Int32Array, at: number): number {
  const middle = (value / GROUP) | 0;
  to[at] = IdKind.positive;
  to[at + 1] = middle;
  to[at + 2] = value - middle * GROUP;
  return at + 3;
}

/** Returns the value of an integer of up to nine digits. It packs any other valid ID at `at`, and returns -1. */
export function packId(view: DataView, start: number, end: number, to: Int32Array, at: number): number {
  const kernel = getKernel();
  copyShort(view, start, end, kernel.view, ID_TEXT);
  const small = kernel.run.packId(end - start);
  if (small < 0) copyPacked(kernel.words, ID_WORDS >> 2, to, at);
  return small;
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

/** Writes an integer from 0 to 2^31 - 1 in decimal, and returns its end. */
export function spellSmall(value: number, to: DataView, at: number): number {
  const { run, view } = getKernel();
  return copyShort(view, ID_TEXT, run.spellId(value, 0, ID_TEXT), to, at);
}

/** Writes the bytes of the ID packed at `from`, and returns their end. */
export function spellPacked(words: Int32Array, from: number, to: DataView, at: number): number {
  const kernel = getKernel();
  copyPacked(words, from, kernel.words, ID_WORDS >> 2);
  return copyShort(kernel.view, ID_TEXT, kernel.run.spellId(~0, ID_WORDS, ID_TEXT), to, at);
}

/** Room for one ID's bytes. */
export function createIdBuffer(): DataView {
  return viewOf(new Uint8Array(MAX_ID_BYTES + PADDING));
}

const spelled: Buffer = Buffer.alloc(MAX_ID_BYTES + PADDING);

/** A packed ID as latin1, one character a byte. */
export function idOfPacked(words: Int32Array, at: number): string {
  return spelled.toString("latin1", 0, spellPacked(words, at, viewOf(spelled), 0));
}
