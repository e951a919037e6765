// From an ID's text to its packed form, which ids/packed.ts describes.
import * as L from "../layout";
import {
  copyBytes,
  findNonDigits,
  LOW_NIBBLES,
  lastBytes,
  repeatByte,
  repeatHalf,
  repeatWord,
  setResult,
  ZERO_DIGITS,
} from "./vectors";

const MINUS: u32 = 0x2d;
const ZERO: u32 = 0x30;
const UUID_BYTES: u32 = 36;
/** A bit for each of a UUID's first 32 bytes that is a dash. */
const UUID_DASHES: i32 = 0x842100;

const DASHES: v128 = repeatByte(MINUS);
const NINES: v128 = repeatByte(9);
const FIVES: v128 = repeatByte(5);
const LOWER_A: v128 = repeatByte(0x61);
const UPPER_A: v128 = repeatByte(0x41);
const JOIN_NIBBLES: v128 = repeatHalf(0x1001);
const JOIN_DIGITS: v128 = repeatHalf(0x0a01);
const JOIN_PAIRS: v128 = repeatWord(0x10064);
const JOIN_QUADS: v128 = repeatWord(0x12710);

/** Where the next packed ID goes. */
let free: usize = 0;

function areDigits(start: usize, count: u32): bool {
  if ((inline.always(findNonDigits(start)) & ((1 << min(count, 16)) - 1)) !== 0) return false;
  if (count <= 16) return true;
  const end = start + count;
  return inline.always(findNonDigits(end - 16) | findNonDigits(min(start + 16, end - 16))) === 0;
}

/** The value of the last 16 of some digits, as two words of eight digits. */
function readGroups(end: usize, count: u32): v128 {
  const digits = v128.and(v128.and(v128.load(end - 16), LOW_NIBBLES), lastBytes(count));
  const quads = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(digits, JOIN_DIGITS), 8), JOIN_PAIRS);
  return i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(quads, quads), JOIN_QUADS);
}

/** The value of the digits before the last 16, of which there are up to four. */
function readTop(start: usize, count: u32): u32 {
  const digits = <u32>((<u64>(load<u32>(start) & 0x0f0f0f0f)) << (<u64>(8 * (L.MAX_PACKED_DIGITS - max(count, 16)))));
  return ((((digits * 0x0a01) >> 8) & 0x00ff00ff) * 0x00640001) >> 16;
}

/** Stores the eight bytes that 16 digits stand for, and returns the cases that they fit. */
function readHexDigits(text: v128, to: usize): u32 {
  const isDigit = i8x16.le_u(i8x16.sub(text, ZERO_DIGITS), NINES);
  const nibbles = i8x16.add(v128.and(text, LOW_NIBBLES), v128.andnot(NINES, isDigit));
  const bytes = i16x8.shr_u(i16x8.mul(nibbles, JOIN_NIBBLES), 8);
  store<i64>(to, i64x2.extract_lane(i8x16.narrow_i16x8_u(bytes, bytes), 0));
  const isLower = i8x16.bitmask(v128.or(isDigit, i8x16.le_u(i8x16.sub(text, LOWER_A), FIVES)));
  const isUpper = i8x16.bitmask(v128.or(isDigit, i8x16.le_u(i8x16.sub(text, UPPER_A), FIVES)));
  // A full mask of 16 bits carries into bit 16.
  return ((isLower + 1) >> 16) * L.HEX_LOWER + ((isUpper + 1) >> 16) * L.HEX_UPPER;
}

/** Stores the bytes of a UUID, or of 32, 40, 48, 56 or 64 digits, all in one case. Returns the form, or else 0. */
function readHex(start: usize, length: u32, to: usize): u32 {
  let cases: u32 = L.HEX_LOWER | L.HEX_UPPER;
  if (length === UUID_BYTES) {
    const front = v128.load(start);
    const middle = v128.load(start, 16);
    if ((i8x16.bitmask(i8x16.eq(front, DASHES)) | (i8x16.bitmask(i8x16.eq(middle, DASHES)) << 16)) !== UUID_DASHES)
      return 0;
    const first = i8x16.shuffle(front, middle, 0, 1, 2, 3, 4, 5, 6, 7, 9, 10, 11, 12, 14, 15, 16, 17);
    const second = i32x4.replace_lane(v128.load(start, 20), 0, load<i32>(start, 19));
    cases = inline.always(readHexDigits(first, to) & readHexDigits(second, to + 8));
  } else {
    if (length - 32 > 32 || (length & 7) !== 0) return 0;
    for (let done: u32 = 0; done < length && cases !== 0; done += 16) {
      // The last 16 digits may overlap those before them.
      const offset = min(done, length - 16);
      cases &= inline.always(readHexDigits(v128.load(start + offset), to + (offset >> 1)));
    }
  }
  return cases === 0 ? 0 : (cases & -cases) | (length === UUID_BYTES ? L.HEX_DASHED : 0);
}

/** Returns the value of an integer of up to nine digits. It packs any other ID at `free`, and returns -1. */
function pack(start: usize, end: usize): i32 {
  const at = free;
  const length = <u32>(end - start);
  const isNegative = <u32>(load<u8>(start) === MINUS);
  const first = start + isNegative;
  const count = length - isNegative;
  const isInteger =
    count - 1 < <u32>L.MAX_INTEGER_DIGITS &&
    inline.always(areDigits(first, count)) &&
    (load<u8>(first) !== ZERO || length === 1);
  if (isInteger && count <= <u32>L.MAX_PACKED_DIGITS) {
    const groups = inline.always(readGroups(end, count));
    if (count <= 9 && isNegative === 0)
      return 100_000_000 * i32x4.extract_lane(groups, 0) + i32x4.extract_lane(groups, 1);
    store<u32>(at, (inline.always(readTop(first, count)) << 2) | L.KIND_POSITIVE | (isNegative * L.KIND_NEGATIVE));
    store<i64>(at, i64x2.extract_lane(groups, 0), 4);
    free = at + 12;
    return -1;
  }
  const form = isInteger || length < 32 ? 0 : inline.always(readHex(start, length, at + 4));
  if (form !== 0) {
    store<u32>(at, (form << 16) | ((length >> 3) << 4) | L.KIND_SPECIAL);
    free = at + 4 + 4 * (length >> 3);
  } else {
    store<u32>(at, (length << 2) | (isInteger ? L.KIND_SPECIAL : L.KIND_TEXT));
    store<u32>(inline.always(copyBytes(start, end, at + 4)), 0);
    free = at + ((length + 7) & ~3);
  }
  return -1;
}

/** Packs the text at `ID_TEXT` to `ID_WORDS`, unless it is a small integer. Returns its value if it is, or else -1. */
export function packId(length: u32): i32 {
  free = L.ID_WORDS;
  return pack(L.ID_TEXT, L.ID_TEXT + length);
}

/** The ref of a cell that is not known to be a small integer. */
function packCell(cell: usize): i32 {
  const ref = ~(<i32>(free - L.BATCH_WORDS) >> 2);
  const small = inline.always(pack(load<u32>(cell, 4 * L.START), load<u32>(cell, 4 * L.END)));
  return small >= 0 ? small : ref;
}

/**
 * Adds pairs of cells, given as word indexes, to a batch of `refCount` refs and `wordCount` words, until it has
 * `maxRefs` or `fullWords`. A cell that comes again at once is packed only once. Returns where it stopped, and the
 * batch's words are the result.
 */
export function packPairs(
  pairs: usize,
  end: usize,
  refCount: u32,
  maxRefs: u32,
  wordCount: u32,
  fullWords: u32,
): usize {
  let last = min(end, pairs + 4 * (maxRefs - refCount));
  const full: usize = L.BATCH_WORDS + 4 * fullWords;
  const refs: usize = L.BATCH_REFS + 4 * refCount - pairs;
  let at = pairs;
  free = L.BATCH_WORDS + 4 * wordCount;
  for (; at < last; at += 4) {
    const index = load<u32>(at);
    let ref = load<i32>(index << 2, 4 * L.STATE);
    if (ref < 0) {
      // The first cell of a pair is held against the first of the pair before, and the second against the first.
      const isSecond = ((at - pairs) & 4) !== 0;
      const earlier = isSecond ? at - 4 : at - 8;
      const isRepeated = earlier >= pairs && load<u32>(earlier) === index;
      ref = isRepeated ? load<i32>(refs + earlier) : inline.always(packCell(index << 2));
      if (free >= full) last = isSecond ? at + 4 : at + 8;
    }
    store<i32>(refs + at, ref);
  }
  setResult(0, (free - L.BATCH_WORDS) >> 2);
  return at;
}
