// From packed IDs and integers to their text.

import * as L from "../layout";
import { MINUS, TAB } from "./ascii";
import { copyBytes, LOW_NIBBLES, repeatHalf, repeatWord, ZERO_DIGITS } from "./vectors";

const GROUP: u32 = 100_000_000;

const TEN_THOUSANDS: v128 = repeatWord(10_000);
const HUNDREDS: v128 = repeatWord(100);
const TENS: v128 = repeatHalf(10);
/** A product with these, and then a shift, divides by 100 and by 10. */
const HUNDREDTHS: v128 = repeatWord(5243);
const TENTHS: v128 = repeatHalf(103);
/** The numbers from 0 to 31, and the hexadecimal digits in lower and in upper case. */
const LANES: usize = memory.data<u64>([0x0706050403020100, 0x0f0e0d0c0b0a0908, 0x1716151413121110, 0x1f1e1d1c1b1a1918]);
const HEX: usize = memory.data<u64>([0x3736353433323130, 0x6665646362613938, 0x3736353433323130, 0x4645444342413938]);

/** Writes a number from 1 to 9,999, and returns its end. */
function spellTop(top: u32, at: usize): usize {
  const hundreds = (top * 5243) >> 19;
  const pairs = hundreds | ((top - 100 * hundreds) << 16);
  const tens = ((pairs * 103) >> 10) & 0x000f000f;
  const digits = tens | ((pairs - 10 * tens) << 8);
  const zeros = ctz(digits) >> 3;
  store<u32>(at, (digits | 0x30303030) >> (8 * zeros));
  return at + 4 - zeros;
}

/** Writes an integer that is given as its top digits and two groups of eight, and returns its end. */
function spellInteger(isNegative: bool, top: u32, high: u32, low: u32, start: usize): usize {
  store<u8>(start, MINUS);
  let at = start + <usize>isNegative;
  if (top !== 0) at = inline.always(spellTop(top, at));
  // The groups are cut in fours, twos and ones.
  let front = i64x2(high / 10_000, low / 10_000);
  let digits = v128.or(front, i64x2.shl(i32x4.sub(i64x2(high, low), i32x4.dot_i16x8_s(front, TEN_THOUSANDS)), 32));
  front = i32x4.shr_u(i32x4.dot_i16x8_s(digits, HUNDREDTHS), 19);
  digits = v128.or(front, i32x4.shl(i16x8.sub(digits, i16x8.mul(front, HUNDREDS)), 16));
  front = i16x8.shr_u(i16x8.mul(digits, TENTHS), 10);
  digits = v128.or(front, i16x8.shl(i16x8.sub(digits, i16x8.mul(front, TENS)), 8));
  // Leading zeros are dropped, but not the last digit, and none after top digits.
  const zeros = ctz(i8x16.bitmask(i8x16.gt_s(digits, i8x16.splat(0))) | 0x8000 | <i32>(top !== 0));
  v128.store(at, i8x16.swizzle(v128.or(digits, ZERO_DIGITS), v128.load(LANES + zeros)));
  return at + 16 - zeros;
}

/** Writes the hexadecimal digits of some bytes in a form, and returns their end. */
function spellHex(bytes: usize, count: u32, form: u32, start: usize): usize {
  const letters = v128.load(HEX + 8 * (form & L.HEX_UPPER));
  for (let done: u32 = 0; done < count; done += 16) {
    const some = v128.load(bytes + done);
    const high = i8x16.swizzle(letters, v128.and(i16x8.shr_u(some, 4), LOW_NIBBLES));
    const low = i8x16.swizzle(letters, v128.and(some, LOW_NIBBLES));
    const front = i8x16.shuffle(high, low, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    const back = i8x16.shuffle(high, low, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
    if ((form & L.HEX_DASHED) !== 0) return inline.always(addDashes(front, back, start));
    v128.store(start + 2 * done, front);
    v128.store(start + 2 * done, back, 16);
  }
  return start + 2 * count;
}

function addDashes(front: v128, back: v128, at: usize): usize {
  v128.store(at, back, 20);
  store<i32>(at, i32x4.extract_lane(back, 0), 19);
  store<i64>(at, i64x2.extract_lane(front, 0));
  store<i32>(at, i32x4.extract_lane(front, 2), 9);
  store<i32>(at, i32x4.extract_lane(front, 3), 14);
  store<u8>(at, MINUS, 8);
  store<u8>(at, MINUS, 13);
  store<u8>(at, MINUS, 18);
  store<u8>(at, MINUS, 23);
  return at + 36;
}

/** Writes the ID of a ref, which is a small integer or points into `words`. Returns its end. */
export function spellId(ref: i32, words: usize, at: usize): usize {
  let head: u32 = L.KIND_POSITIVE;
  let high = <u32>ref / GROUP;
  let low = <u32>ref - GROUP * high;
  if (ref < 0) {
    const id = words + 4 * ~ref;
    head = load<u32>(id);
    if ((head & L.KIND_POSITIVE) === 0) {
      if (head > 0xffff) return inline.always(spellHex(id + 4, (head & 0xffff) >> 2, head >> 16, at));
      return inline.always(copyBytes(id + 4, id + 4 + (head >> 2), at));
    }
    high = load<u32>(id, 4);
    low = load<u32>(id, 8);
  }
  return inline.always(spellInteger((head & 3) === L.KIND_NEGATIVE, head >> 2, high, low, at));
}

/** Writes the batch's first refs as rows of `width` IDs, with TABs between them. Returns the text's end. */
export function spellRows(refCount: u32, width: u32, to: usize): usize {
  let at = to;
  let left = width;
  for (let ref: usize = L.BATCH_REFS; ref < <usize>(L.BATCH_REFS + 4 * refCount); ref += 4) {
    at = inline.always(spellId(load<i32>(ref), L.BATCH_WORDS, at));
    left--;
    // A line feed is one more than a TAB.
    store<u8>(at++, TAB + <u32>(left === 0));
    left = select(width, left, left === 0);
  }
  return at;
}

/** The same for pairs of an ID and a flag, which is 1 if the ID ends its row, and else 0. */
export function spellRaggedRows(refCount: u32, to: usize): usize {
  let at = to;
  for (let ref: usize = L.BATCH_REFS; ref < <usize>(L.BATCH_REFS + 4 * refCount); ref += 8) {
    at = spellId(load<i32>(ref), L.BATCH_WORDS, at);
    store<u8>(at++, TAB + load<u32>(ref, 4));
  }
  return at;
}

/**
 * Gives cells their text, for which `to` has room. A cell whose state is `SIGNED` or `UNSIGNED` holds a 64-bit
 * integer in place of its bounds, and one of `UUID` the bounds of 16 bytes. Other cells stay as they are.
 */
export function spellCells(cells: usize, count: u32, to: usize): usize {
  let at = to;
  for (let cell = cells; cell < cells + L.CELL_BYTES * count; cell += L.CELL_BYTES) {
    const state = load<i32>(cell, 4 * L.STATE);
    const start = at;
    if (state === L.SIGNED || state === L.UNSIGNED) {
      const value = load<i64>(cell);
      const sign = state === L.SIGNED ? value >> 63 : 0;
      const size = <u64>((value ^ sign) - sign);
      // V8 divides 64-bit integers slowly, and few IDs have so few bits that both ways are taken in turns.
      const upper = size >> 32 === 0 ? <u64>(<u32>size / GROUP) : size / GROUP;
      const top = <u32>(upper >> 8) / (GROUP >> 8);
      at = inline.always(spellInteger(sign !== 0, top, <u32>upper - GROUP * top, <u32>size - GROUP * <u32>upper, at));
    } else if (state === L.UUID) {
      at = spellHex(load<u32>(cell, 4 * L.START), 16, L.HEX_LOWER | L.HEX_DASHED, at);
    } else continue;
    store<u32>(cell, start, 4 * L.START);
    store<u32>(cell, at, 4 * L.END);
  }
  return at;
}
