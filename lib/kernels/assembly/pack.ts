// From an ID's text to its packed form, which ids/packed.ts describes.

import * as L from "../layout";
import { MINUS, ZERO } from "./ascii";
import {
  copyBytes,
  findNonDigits,
  joinDigits,
  LOW_NIBBLES,
  LOWER_A,
  lastBytes,
  NINES,
  repeatByte,
  repeatHalf,
  setResult,
  UPPER_A,
  ZERO_DIGITS,
} from "./vectors";

const UUID_BYTES: u32 = 36;
/** A bit for each of a UUID's first 32 bytes that is a dash. */
const UUID_DASHES: i32 = 0x842100;

const DASHES: v128 = repeatByte(MINUS);
const FIVES: v128 = repeatByte(5);
const JOIN_NIBBLES: v128 = repeatHalf(0x1001);

function areDigits(start: usize, count: u32): bool {
  if ((inline.always(findNonDigits(start)) & ((1 << min(count, 16)) - 1)) !== 0) return false;
  if (count <= 16) return true;
  const end = start + count;
  return inline.always(findNonDigits(end - 16) | findNonDigits(min(start + 16, end - 16))) === 0;
}

/** The value of the last 16 of some digits, as two words of eight digits. */
function readGroups(end: usize, count: u32): v128 {
  return inline.always(joinDigits(v128.and(v128.and(v128.load(end - 16), LOW_NIBBLES), lastBytes(count))));
}

/** The value of the digits before the last 16, of which there are up to four. */
function readTop(start: usize, count: u32): u32 {
  const digits = <u32>((<u64>(load<u32>(start) & 0x0f0f0f0f)) << (<u64>(8 * (L.MAX_PACKED_DIGITS - max(count, 16)))));
  return ((((digits * 0x0a01) >> 8) & 0x00ff00ff) * 0x00640001) >> 16;
}

/** The bytes that 16 hexadecimal digits stand for, one in each half-word. */
function joinNibbles(text: v128, isDigit: v128): v128 {
  return i16x8.shr_u(i16x8.mul(i8x16.add(v128.and(text, LOW_NIBBLES), v128.andnot(NINES, isDigit)), JOIN_NIBBLES), 8);
}

function markDigits(text: v128): v128 {
  return i8x16.le_u(i8x16.sub(text, ZERO_DIGITS), NINES);
}

/** Whether twice 16 bytes are all digits, or the six letters from those of `firstLetters` on. */
function fitCase(a: v128, b: v128, firstLetters: v128): bool {
  const aboveA = v128.andnot(i8x16.sub(a, firstLetters), inline.always(markDigits(a)));
  const aboveB = v128.andnot(i8x16.sub(b, firstLetters), inline.always(markDigits(b)));
  return !v128.any_true(i8x16.sub_sat_u(i8x16.max_u(aboveA, aboveB), FIVES));
}

/** Stores the 16 bytes that 32 digits stand for. Returns their case, which is lower if they have no letter; or 0. */
function readHexDigits(a: v128, b: v128, to: usize): u32 {
  const front = inline.always(joinNibbles(a, markDigits(a)));
  v128.store(to, i8x16.narrow_i16x8_u(front, inline.always(joinNibbles(b, markDigits(b)))));
  if (inline.always(fitCase(a, b, LOWER_A))) return L.HEX_LOWER;
  return inline.always(fitCase(a, b, UPPER_A)) ? L.HEX_UPPER : 0;
}

/** Stores the bytes of a UUID in one case. Returns the form, or else 0. */
function readUuid(start: usize, to: usize): u32 {
  const front = v128.load(start);
  const middle = v128.load(start, 16);
  if ((i8x16.bitmask(i8x16.eq(front, DASHES)) | (i8x16.bitmask(i8x16.eq(middle, DASHES)) << 16)) !== UUID_DASHES)
    return 0;
  const first = i8x16.shuffle(front, middle, 0, 1, 2, 3, 4, 5, 6, 7, 9, 10, 11, 12, 14, 15, 16, 17);
  const form = inline.always(
    readHexDigits(first, i32x4.replace_lane(v128.load(start, 20), 0, load<i32>(start, 19)), to),
  );
  return form === 0 ? 0 : form | L.HEX_DASHED;
}

/** The same for 32, 40, 48, 56 or 64 digits, of which the first and the last 32 may overlap. */
function readDigest(start: usize, length: u32, to: usize): u32 {
  const a = v128.load(start);
  const b = v128.load(start, 16);
  const c = v128.load(start + length - 32);
  const d = v128.load(start + length - 16);
  const front = inline.always(readHexDigits(a, b, to));
  if (front === 0) return 0;
  const back = inline.always(readHexDigits(c, d, to + (length >> 1) - 16));
  if (back === front || back === 0) return back;
  // One half has capitals, so the other may have no letter.
  return inline.always(fitCase(a, b, UPPER_A) && fitCase(c, d, UPPER_A)) ? L.HEX_UPPER : 0;
}

/** Packs an ID at `at`, and returns the next free address. */
export function pack(start: usize, end: usize, at: usize): usize {
  const length = <u32>(end - start);
  let form = length === UUID_BYTES ? inline.always(readUuid(start, at + 4)) : 0;
  if (form === 0) {
    const isNegative = <u32>(load<u8>(start) === MINUS);
    const first = start + isNegative;
    const count = length - isNegative;
    let kind = L.KIND_TEXT;
    if (count - 1 < <u32>L.MAX_INTEGER_DIGITS) {
      if (inline.always(areDigits(first, count))) {
        if (load<u8>(first) !== ZERO) kind = L.KIND_SPECIAL;
        else if (length === 1) kind = L.KIND_SPECIAL;
      }
    }
    if (kind === L.KIND_SPECIAL) {
      if (count <= <u32>L.MAX_PACKED_DIGITS) {
        store<u32>(at, (inline.always(readTop(first, count)) << 2) | L.KIND_POSITIVE | (isNegative * L.KIND_NEGATIVE));
        store<i64>(at, i64x2.extract_lane(inline.always(readGroups(end, count)), 0), 4);
        return at + 12;
      }
    } else if (((length - 32) & ~0x38) === 0) {
      if (length <= 64) form = inline.always(readDigest(start, length, at + 4));
    }
    if (form === 0) {
      store<u32>(at, (length << 2) | kind);
      store<u32>(inline.always(copyBytes(start, end, at + 4)), 0);
      return at + ((length + 7) & ~3);
    }
  }
  store<u32>(at, (form << 16) | ((length >> 3) << 4) | L.KIND_SPECIAL);
  return at + 4 + 4 * (length >> 3);
}

/** The value of the ID packed at `at` if that is an integer of up to nine digits, and otherwise -1. */
export function unpackSmall(at: usize): i32 {
  if ((<u32>(load<u32>(at) === L.KIND_POSITIVE) & <u32>(load<u32>(at, 4) < 10)) === 0) return -1;
  return 100_000_000 * load<i32>(at, 4) + load<i32>(at, 8);
}

/** Packs the text at `ID_TEXT` to `ID_WORDS`, unless it is a small integer. Returns its value if it is, or else -1. */
export function packId(length: u32): i32 {
  pack(L.ID_TEXT, L.ID_TEXT + length, L.ID_WORDS);
  return unpackSmall(L.ID_WORDS);
}

/** Copies the values of pairs of cells to their refs for as long as both are small integers. Returns where it stopped. */
function copySmallPairs(pairs: usize, end: usize, refs: usize): usize {
  let at = pairs;
  for (; at < end; at += 8) {
    const first = load<i32>(load<u32>(at) << 2, 4 * L.STATE);
    const second = load<i32>(load<u32>(at, 4) << 2, 4 * L.STATE);
    if ((first | second) < 0) break;
    store<i32>(refs + at, first);
    store<i32>(refs + at, second, 4);
  }
  return at;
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
  const last = min(end, pairs + 4 * (maxRefs - refCount));
  const full: usize = L.BATCH_WORDS + 4 * fullWords;
  // Adding a place in the list gives the address of its ref.
  const refs: usize = L.BATCH_REFS + 4 * refCount - pairs;
  let free: usize = L.BATCH_WORDS + 4 * wordCount;
  let at = copySmallPairs(pairs, last, refs);
  // The first cell of the latest pair, and its ref.
  let known: u32 = 0;
  let knownRef = 0;
  for (; at < last; at += 4) {
    const cell = load<u32>(at) << 2;
    const isFirst = ((at - pairs) & 4) === 0;
    if (free >= full) if (isFirst) break;
    let ref = cell === known ? knownRef : load<i32>(cell, 4 * L.STATE);
    if (ref < 0) {
      if (cell !== known) {
        const next = inline.always(pack(load<u32>(cell, 4 * L.START), load<u32>(cell, 4 * L.END), free));
        ref = inline.always(unpackSmall(free));
        if (ref < 0) {
          ref = ~(<i32>(free - L.BATCH_WORDS) >> 2);
          free = next;
        }
      }
    }
    if (isFirst) {
      known = cell;
      knownRef = ref;
    }
    store<i32>(refs + at, ref);
  }
  setResult(0, (free - L.BATCH_WORDS) >> 2);
  return at;
}
