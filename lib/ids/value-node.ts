// With --link-on, each value of a key is a node beside the records, and its ID starts with a byte that UTF-8 never has.
// So no record has that ID, and it comes after every record's in both orders: a value is never a label.
//
//   FF  tag  value                      the tag is the key's number: digits for its multiples of 26, then a letter
//   FF  tag  part FF part ...           a compound key
//   FF  TAG  digest  start of value     the letter in upper case, for a value that no ID could hold

import { createHash } from "node:crypto";
import { ZERO } from "../base/bytes";
import { MAX_ID_BYTES } from "./order";
import { byteOfText, IdKind, lengthOfText } from "./packed";

export const VALUE_MARK = 0xff;
/** The mark and the tag then fit in a word. */
export const MAX_KEYS = 2600;
/** Leaves room for the mark and the tag. */
export const MAX_PLAIN_VALUE_BYTES: number = MAX_ID_BYTES - 8;

const MARK: string = String.fromCharCode(VALUE_MARK);
const LETTERS = 26;
const UPPER_A = 0x41;
const LOWER_A = 0x61;
/** SHA-256 in base64url. */
const DIGEST_LENGTH = 43;
const SHOWN_BYTES = 60;

/** What the IDs of a key's values start with, as latin1. */
export function prefixOfKey(key: number): string {
  return MARK + (Math.floor(key / LETTERS) || "") + String.fromCharCode(LOWER_A + (key % LETTERS));
}

export function isValueNode(id: string): boolean {
  return id.startsWith(MARK);
}

export function isPackedValue(words: Int32Array, at: number): boolean {
  return (words[at] & 3) === IdKind.text && (words[at + 1] & 0xff) === VALUE_MARK;
}

/** The number of a packed value's key. */
export function keyOfPacked(words: Int32Array, at: number): number {
  let tens = 0;
  let place = 1;
  for (; byteOfText(words, at, place) < UPPER_A; place++) tens = 10 * tens + byteOfText(words, at, place) - ZERO;
  return tens * LETTERS + (byteOfText(words, at, place) & 0x1f) - 1;
}

/**
 * Writes up to `most` bytes whose order is that of packed values by their key and then by their parts. Of a digest, only
 * the start of its value counts. Returns their end.
 */
export function spellValueOrder(words: Int32Array, at: number, to: DataView, most: number): number {
  let place = 1;
  while (byteOfText(words, at, place) < UPPER_A) place++;
  place += byteOfText(words, at, place) < LOWER_A ? 1 + DIGEST_LENGTH : 1;
  to.setUint16(0, keyOfPacked(words, at));
  let end = 2;
  for (const length = lengthOfText(words[at]); place < length && end < most; place++) {
    const byte = byteOfText(words, at, place);
    // The end of a part comes before any text.
    to.setUint8(end++, byte === VALUE_MARK ? 1 : byte);
  }
  return end;
}

/** The node of a value that is too long, or that holds a control character or the mark. Text is latin1. */
export function digestValue(key: number, parts: string[]): string {
  const digest = createHash("sha256");
  for (const part of parts) digest.update(`${part.length}:`).update(part, "latin1");
  const shown = parts.map((part: string): string => part.slice(0, SHOWN_BYTES).replace(/[\x00-\x1f\x7f\xff]/g, " "));
  const start = shown.join(MARK).slice(0, SHOWN_BYTES);
  return `${MARK}${prefixOfKey(key).slice(1).toUpperCase()}${digest.digest("base64url")}${start}...`;
}

/** A value's key and parts, as latin1. Of a digest, only the start. */
export function readValueNode(id: string): { key: number; parts: string[] } {
  const [tag, digits, letter] = /^.(\d*)([a-z])/is.exec(id) as RegExpExecArray;
  const key = Number(digits) * LETTERS + letter.toLowerCase().charCodeAt(0) - LOWER_A;
  return { key, parts: id.slice(tag.length + (letter < "a" ? DIGEST_LENGTH : 0)).split(MARK) };
}
