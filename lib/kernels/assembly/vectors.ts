// Helpers for 16 bytes at a time.
import { RESULTS } from "../layout";
import { LF, QUOTE } from "./ascii";

/**
 * A constant that comes from a call is stored in a global, which V8 loads with one instruction. It would build a
 * literal vector anew, with several, in every turn of a loop.
 */
export function repeatByte(byte: i32): v128 {
  return i8x16.splat(<i8>byte);
}

export function repeatHalf(half: i32): v128 {
  return i16x8.splat(<i16>half);
}

export function repeatWord(word: i32): v128 {
  return i32x4.splat(word);
}

export const NINES: v128 = repeatByte(9);
export const LINE_FEEDS: v128 = repeatByte(LF);
export const LAST_CONTROL: v128 = repeatByte(31);
export const QUOTES: v128 = repeatByte(QUOTE);
export const UPPER_A: v128 = repeatByte(0x41);
export const LOWER_A: v128 = repeatByte(0x61);
export const LOW_NIBBLES: v128 = repeatByte(15);
export const ZERO_DIGITS: v128 = repeatByte(0x30);
/** Adding this sets the top bit of each byte above 9. */
export const ABOVE_NINE: v128 = repeatByte(118);
const JOIN_DIGITS: v128 = repeatHalf(0x0a01);
const JOIN_PAIRS: v128 = repeatWord(0x10064);
const JOIN_QUADS: v128 = repeatWord(0x12710);

/** 32 bytes of zeros, 32 of ones and 32 of zeros, from which masks of any length are loaded. */
const MASKS: usize = memory.data<i64>([0, 0, 0, 0, -1, -1, -1, -1, 0, 0, 0, 0]);

/** Ones in the first `count` bytes, for a count from 0 to 32. */
export function firstBytes(count: u32): v128 {
  return v128.load(MASKS + 64 - count);
}

/** Ones in the last `count` bytes, for a count from 0 to 32. */
export function lastBytes(count: u32): v128 {
  return v128.load(MASKS + 16 + count);
}

/** A bit for each of the 16 bytes at `at` that is no decimal digit. */
export function findNonDigits(at: usize): u32 {
  return i8x16.bitmask(i8x16.add_sat_u(i8x16.sub(v128.load(at), ZERO_DIGITS), ABOVE_NINE));
}

/** Turns twice eight bytes from 0 to 9 into two numbers, in the first two words. */
export function joinDigits(digits: v128): v128 {
  const quads = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(digits, JOIN_DIGITS), 8), JOIN_PAIRS);
  return i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(quads, quads), JOIN_QUADS);
}

/** Copies whole vectors, so it writes past the end that it returns. */
export function copyBytes(start: usize, end: usize, to: usize): usize {
  const length = end - start;
  let copied: usize = 0;
  do {
    v128.store(to + copied, v128.load(start + copied));
    copied += 16;
  } while (copied < length);
  return to + length;
}

export function setResult(index: i32, value: usize): void {
  store<u32>(RESULTS + 4 * index, <u32>value);
}
