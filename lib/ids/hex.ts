// UUIDs and hexadecimal digests, stored as the bytes that their digits stand for: half the size of their text.
import { MINUS } from "../base/bytes";

/** Bits of a form, which says how to spell the bytes again. An ID with no letter counts as lower-case. */
export const HexForm = { lower: 1, upper: 2, dashed: 4 } as const;
export const NOT_HEX = 0;

const UUID_LENGTH = 36;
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

/** The two bytes that four digits stand for. Other characters give bytes that spell differently. */
function readQuad(text: number): number {
  const nibbles = ((text & 0x0f0f0f0f) + Math.imul((text >> 6) & 0x01010101, 9)) & 0x0f0f0f0f;
  const pairs = ((nibbles << 4) | (nibbles >> 8)) & 0x00ff00ff;
  return (pairs | (pairs >> 8)) & 0xffff;
}

/**
 * Stores the bytes of a UUID, or of 32, 40, 48, 56 or 64 digits, all in one case, and returns the form. Any other ID
 * gives `NOT_HEX`.
 */
export function readHex(view: DataView, start: number, end: number, to: Int32Array, at: number): number {
  const length = end - start;
  const isUuid = length === UUID_LENGTH;
  if (isUuid) {
    for (let dash = start + 8; dash < start + 24; dash += 5) if (view.getUint8(dash) !== MINUS) return NOT_HEX;
  } else if (length < 32 || length > 64 || (length & 7) !== 0) {
    return NOT_HEX;
  }
  let notLower = 0;
  let notUpper = 0;
  for (let i = 0; i < length >> 3; i++) {
    const first = view.getInt32(start + (isUuid ? UUID_QUADS[2 * i] : 8 * i), true);
    const second = view.getInt32(start + (isUuid ? UUID_QUADS[2 * i + 1] : 8 * i + 4), true);
    const word = readQuad(first) | (readQuad(second) << 16);
    const a = spellQuad(word, 0);
    const b = spellQuad(word >> 16, 0);
    notLower |= (a ^ first) | (b ^ second);
    notUpper |= (a ^ ((a >> 1) & 0x20202020) ^ first) | (b ^ ((b >> 1) & 0x20202020) ^ second);
    if (notLower !== 0 && notUpper !== 0) return NOT_HEX;
    to[at + i] = word;
  }
  return (notLower === 0 ? HexForm.lower : HexForm.upper) | (isUuid ? HexForm.dashed : 0);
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
