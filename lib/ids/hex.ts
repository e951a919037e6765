// UUIDs and hexadecimal digests, stored as the bytes that their digits stand for: half the size of their text.
import { MINUS } from "../base/bytes";

/** Bits of a form, which says how to spell the bytes again. An ID with no letter counts as lower-case. */
export const HexForm = { lower: 1, upper: 2, dashed: 4 } as const;
export const NOT_HEX = 0;

export const UUID_LENGTH = 36;
/** Where each group of four digits starts in a UUID. */
const UUID_QUADS: Uint8Array = Uint8Array.of(0, 4, 9, 14, 19, 24, 28, 32);

/** The two digits of each byte, as a little-endian number: in lower case, and from 256 on in upper case. */
const DIGITS: Uint16Array = new Uint16Array(512);
for (let i = 0; i < DIGITS.length; i++) {
  const spell = (nibble: number): number => nibble + (nibble < 10 ? 48 : i < 256 ? 87 : 55);
  DIGITS[i] = spell((i >> 4) & 15) | (spell(i & 15) << 8);
}

function spellQuad(bytes: number, letterCase: number): number {
  return DIGITS[letterCase | (bytes & 255)] | (DIGITS[letterCase | ((bytes >> 8) & 255)] << 16);
}

/** For two digits as a little-endian number, their byte, and above it the cases that they fit. Other characters give 0. */
const BYTES: Uint16Array = new Uint16Array(2 ** 16);
for (let i = 0; i < DIGITS.length; i++)
  BYTES[DIGITS[i]] |= (i & 255) | ((i < 256 ? HexForm.lower : HexForm.upper) << 8);

/** Stores the word that twice four digits stand for, and returns the cases that they fit, times 256. */
function readWord(first: number, second: number, to: Int32Array, at: number): number {
  const a = BYTES[first & 0xffff];
  const b = BYTES[first >>> 16];
  const c = BYTES[second & 0xffff];
  const d = BYTES[second >>> 16];
  to[at] = (a & 255) | ((b & 255) << 8) | ((c & 255) << 16) | (d << 24);
  return a & b & c & d;
}

function readUuid(view: DataView, start: number, to: Int32Array, at: number): number {
  const dashes =
    view.getUint8(start + 8) |
    (view.getUint8(start + 13) << 8) |
    (view.getUint8(start + 18) << 16) |
    (view.getUint8(start + 23) << 24);
  if (dashes !== MINUS * 0x01010101) return 0;
  return (
    readWord(view.getInt32(start, true), view.getInt32(start + 4, true), to, at) &
    readWord(view.getInt32(start + 9, true), view.getInt32(start + 14, true), to, at + 1) &
    readWord(view.getInt32(start + 19, true), view.getInt32(start + 24, true), to, at + 2) &
    readWord(view.getInt32(start + 28, true), view.getInt32(start + 32, true), to, at + 3)
  );
}

/**
 * Stores the bytes of a UUID, or of 32, 40, 48, 56 or 64 digits, all in one case, and returns the form. Any other ID
 * gives `NOT_HEX`.
 */
export function readHex(view: DataView, start: number, end: number, to: Int32Array, at: number): number {
  const length = end - start;
  const isUuid = length === UUID_LENGTH;
  if (!isUuid && (length < 32 || length > 64 || (length & 7) !== 0)) return NOT_HEX;
  let cases = isUuid ? readUuid(view, start, to, at) : -1;
  for (let i = 0; !isUuid && cases >> 8 !== 0 && i < length >> 3; i++)
    cases &= readWord(view.getInt32(start + 8 * i, true), view.getInt32(start + 8 * i + 4, true), to, at + i);
  if (cases >> 8 === 0) return NOT_HEX;
  return ((cases >> 8) & HexForm.lower || HexForm.upper) | (isUuid ? HexForm.dashed : 0);
}

/** Writes the digits of `count` words, and returns their end. */
export function spellHex(
  words: Int32Array,
  from: number,
  count: number,
  form: number,
  to: DataView,
  at: number,
): number {
  const letterCase = (form & HexForm.upper) << 7;
  if ((form & HexForm.dashed) === 0) {
    for (let i = 0; i < count; i++) {
      to.setInt32(at + 8 * i, spellQuad(words[from + i], letterCase), true);
      to.setInt32(at + 8 * i + 4, spellQuad(words[from + i] >> 16, letterCase), true);
    }
    return at + 8 * count;
  }
  for (let i = 0; i < 4; i++) {
    const word = words[from + i];
    to.setInt32(at + UUID_QUADS[2 * i], spellQuad(word, letterCase), true);
    to.setInt32(at + UUID_QUADS[2 * i + 1], spellQuad(word >> 16, letterCase), true);
    to.setUint8(at + 8 + 5 * i, MINUS);
  }
  return at + UUID_LENGTH;
}
