// Work on a column of cells. What to look for comes from the caller, as the tables of a watch.
import * as L from "../layout";
import { copyBytes, firstBytes, repeatByte } from "./vectors";

const LAST_CONTROL: v128 = repeatByte(31);
const LOW_SEVEN_BITS: v128 = repeatByte(127);

function startOf(cell: usize): usize {
  return load<u32>(cell, 4 * L.START);
}

function endOf(cell: usize): usize {
  return load<u32>(cell, 4 * L.END);
}

/** The entry of a watch's table of hashes for some text, by its length and its first eight bytes. */
export function findWatchEntry(start: usize, length: u32): u32 {
  const head = load<u64>(start) << (<u64>(64 - 8 * min(length, 8)));
  return L.WATCH_HASHES + <u32>(((head ^ (head >> 32) ^ length) * 0x9e3779b97f4a7c15) >> (64 - L.WATCH_HASH_BITS));
}

/** The value of a canonical integer of one to eight digits, or -1. */
function readSmallInteger(start: usize, length: u32): i32 {
  const text = load<u64>(start) ^ 0x3030303030303030;
  let digits = text << (<u64>(64 - 8 * length));
  if ((((digits + 0x7676767676767676) | digits) & 0x8080808080808080) !== 0) return -1;
  if ((text & 0xff) === 0 && length > 1) return -1;
  digits = ((digits * 2561) >> 8) & 0x00ff00ff00ff00ff;
  digits = ((digits * 6553601) >> 16) & 0x0000ffff0000ffff;
  return <i32>((digits * 42949672960001) >> 32);
}

function markOddBytes(bytes: v128, oddBytes: v128): v128 {
  const isDeleteOrLast = i8x16.eq(v128.and(bytes, LOW_SEVEN_BITS), LOW_SEVEN_BITS);
  return v128.or(v128.or(i8x16.le_u(bytes, LAST_CONTROL), isDeleteOrLast), i8x16.eq(bytes, oddBytes));
}

function findMarks(start: usize, end: usize, watch: usize, oddBytes: v128): u32 {
  let at = start;
  let odd = i8x16.splat(0);
  for (; at + 16 < end; at += 16) odd = v128.or(odd, inline.always(markOddBytes(v128.load(at), oddBytes)));
  odd = v128.or(odd, v128.and(inline.always(markOddBytes(v128.load(at), oddBytes)), firstBytes(end - at)));
  const ending =
    load<u32>(watch + 4 * load<u8>(end - 1), 4 * L.WATCH_LAST) &
    load<u32>(watch + 4 * load<u8>(end - 2), 4 * (L.WATCH_LAST + 256)) &
    load<u32>(watch + 4 * load<u8>(end - 3), 4 * (L.WATCH_LAST + 512));
  const beginning = load<u32>(watch + 4 * load<u8>(start), 4 * L.WATCH_FIRST);
  const word = load<u32>(watch + 4 * inline.always(findWatchEntry(start, end - start)));
  return ending | beginning | word | <u32>v128.any_true(odd) | <u32>(end - start > <usize>L.LONG_CELL);
}

/**
 * Gives each cell its state. Cells that have marks or no text go to `list`, as word indexes, and it returns that list's
 * end. Integers of up to `trustedDigits` digits, which is 8 or 0, are not held against the watch.
 */
export function inspectCells(
  cells: usize,
  count: u32,
  watch: usize,
  oddByte: i32,
  trustedDigits: u32,
  list: usize,
): usize {
  const oddBytes = i8x16.splat(<i8>oddByte);
  const cellsEnd = cells + L.CELL_BYTES * count;
  let listed = list;
  for (let cell = cells; cell < cellsEnd; cell += L.CELL_BYTES) {
    const start = startOf(cell);
    const length = endOf(cell) - start;
    let state = length - 1 < trustedDigits ? inline.always(readSmallInteger(start, length)) : L.TEXT;
    if (state < 0) {
      const marks = length === 0 ? 0 : inline.always(findMarks(start, start + length, watch, oddBytes));
      if (length === 0) state = start === L.NOWHERE ? L.ABSENT : L.EMPTY;
      store<u32>(cell, marks, 4 * L.MARKS);
      store<u32>(listed, cell >> 2);
      listed += 4 * <usize>((marks | <u32>(length === 0)) !== 0);
    }
    store<i32>(cell, state, 4 * L.STATE);
  }
  return listed;
}

/** Lists the cells that may be among the words of a watch, and returns the list's end. It changes no cell. */
export function findWords(cells: usize, count: u32, watch: usize, list: usize): usize {
  let listed = list;
  for (let cell = cells; cell < cells + L.CELL_BYTES * count; cell += L.CELL_BYTES) {
    const entry = inline.always(findWatchEntry(startOf(cell), endOf(cell) - startOf(cell)));
    store<u32>(listed, cell >> 2);
    listed += 4 * <usize>(load<u32>(watch + 4 * entry) !== 0);
  }
  return listed;
}

/**
 * Follows recipes until `end`. Each is word indexes: of the cell to make, of the cells whose text it joins, and then 0.
 * The text goes to `to`.
 */
export function joinCells(recipes: usize, end: usize, to: usize): void {
  let text = to;
  for (let at = recipes; at < end; at += 4) {
    const made = load<u32>(at) << 2;
    store<u32>(made, text, 4 * L.START);
    at += 4;
    for (let part = load<u32>(at) << 2; part !== 0; part = load<u32>(at) << 2) {
      text = inline.always(copyBytes(startOf(part), endOf(part), text));
      at += 4;
    }
    store<u32>(made, text, 4 * L.END);
    store<i32>(made, L.TEXT, 4 * L.STATE);
  }
}

/** Writes the word indexes of the cells of two columns in turns, and may write one pair more. */
export function zipCells(left: u32, right: u32, count: u32, to: usize): void {
  const step = i32x4.splat(2 * L.CELL_WORDS);
  let pairs = i32x4(left, right, left + L.CELL_WORDS, right + L.CELL_WORDS);
  for (let at = to; at < to + 8 * count; at += 16) {
    v128.store(at, pairs);
    pairs = i32x4.add(pairs, step);
  }
}
