// Work on a column of cells. What to look for comes from the caller, as the tables of a watch.
import * as L from "../layout";
import { ABOVE_NINE, copyBytes, firstBytes, joinDigits, repeatByte, ZERO_DIGITS } from "./vectors";

const RECENT_BITS: i32 = 12;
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

/** The digits of a cell of up to eight bytes, moved to the end of a word. Any other cell gives a byte above 9. */
function loadDigits(cell: usize): u64 {
  const start = startOf(cell);
  const length = endOf(cell) - start;
  const text = load<u64>(start) ^ 0x3030303030303030;
  // An integer with a leading zero is text.
  const isOther = <u32>(length - 1 > 7) | (<u32>((<u32>text & 0xff) === 0) & <u32>(length > 1));
  return (text << (<u64>(64 - 8 * length))) | <u64>(isOther << 7);
}

/** Gives pairs of cells their values for as long as both are small integers, and returns where it stopped. */
function readSmallIntegers(cells: usize, cellsEnd: usize): usize {
  let cell = cells;
  for (; cell + L.CELL_BYTES < cellsEnd; cell += 2 * L.CELL_BYTES) {
    const digits = i64x2(inline.always(loadDigits(cell)), inline.always(loadDigits(cell + L.CELL_BYTES)));
    if (i8x16.bitmask(i8x16.add_sat_u(digits, ABOVE_NINE)) !== 0) break;
    const values = inline.always(joinDigits(digits));
    store<i32>(cell, i32x4.extract_lane(values, 0), 4 * L.STATE);
    store<i32>(cell, i32x4.extract_lane(values, 1), 4 * L.STATE + L.CELL_BYTES);
  }
  return cell;
}

/** Whether text has a control character, 0x7F or 0xFF. */
function hasOddBytes(start: usize, length: u32): u32 {
  // Bytes past a short text count as the digit 0. The last 16 of a longer one may overlap those before them.
  let least =
    length < 16 ? v128.bitselect(v128.load(start), ZERO_DIGITS, firstBytes(length)) : v128.load(start + length - 16);
  let most = v128.and(least, LOW_SEVEN_BITS);
  for (let at = start; at + 16 < start + length; at += 16) {
    least = i8x16.min_u(least, v128.load(at));
    most = i8x16.max_u(most, v128.and(v128.load(at), LOW_SEVEN_BITS));
  }
  return <u32>v128.any_true(v128.or(i8x16.le_u(least, LAST_CONTROL), i8x16.eq(most, LOW_SEVEN_BITS)));
}

function findMarks(start: usize, length: u32, watch: usize): u32 {
  const tail = start + length - 3;
  const ending =
    load<u32>(watch + 4 * load<u8>(tail, 2), 4 * L.WATCH_LAST) &
    load<u32>(watch + 4 * load<u8>(tail, 1), 4 * (L.WATCH_LAST + 256)) &
    load<u32>(watch + 4 * load<u8>(tail), 4 * (L.WATCH_LAST + 512));
  const beginning = load<u32>(watch + 4 * load<u8>(start), 4 * L.WATCH_FIRST);
  const word = load<u32>(watch + 4 * inline.always(findWatchEntry(start, length)));
  return ending | beginning | word | inline.always(hasOddBytes(start, length)) | <u32>(length > <u32>L.LONG_CELL);
}

function holdsByte(start: usize, length: u32, byte: i32): u32 {
  for (let done: u32 = 0; done < length; done += 16) {
    const found = i8x16.eq(v128.load(start + done), i8x16.splat(<i8>byte));
    if (v128.any_true(v128.and(found, firstBytes(min(length - done, 16))))) return 1;
  }
  return 0;
}

/**
 * Gives each cell its state. Cells that have marks or no text go to `list`, as word indexes, and it returns that list's
 * end. Runs of small integers get their values and no marks, if they `areTrusted`. An `oddByte` of 0 is none.
 */
export function inspectCells(
  cells: usize,
  count: u32,
  watch: usize,
  oddByte: i32,
  areTrusted: bool,
  list: usize,
): usize {
  const cellsEnd = cells + L.CELL_BYTES * count;
  let listed = list;
  // After a try that finds no integers, ever more cells pass before the next.
  let wait: usize = 0;
  for (let cell = cells; cell < cellsEnd; ) {
    const from = cell;
    if (areTrusted) cell = readSmallIntegers(cell, cellsEnd);
    wait = cell > from ? L.CELL_BYTES : 2 * wait + L.CELL_BYTES;
    for (const stop = min(cell + wait, cellsEnd); cell < stop; cell += L.CELL_BYTES) {
      const start = startOf(cell);
      const length = endOf(cell) - start;
      let state = start === L.NOWHERE ? L.ABSENT : L.EMPTY;
      let marks: u32 = 0;
      if (length !== 0) {
        state = L.TEXT;
        marks = inline.always(findMarks(start, length, watch));
        if (oddByte !== 0) marks |= inline.always(holdsByte(start, length, oddByte));
      }
      store<i32>(cell, state, 4 * L.STATE);
      store<u32>(cell, marks, 4 * L.MARKS);
      store<u32>(listed, cell >> 2);
      listed += 4 * <usize>((marks | <u32>(length === 0)) !== 0);
    }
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

function isSameText(a: usize, b: usize): bool {
  const length = endOf(a) - startOf(a);
  if (endOf(b) - startOf(b) !== length) return false;
  for (let done: u32 = 0; done < length; done += 16) {
    const difference = v128.xor(v128.load(startOf(a) + done), v128.load(startOf(b) + done));
    if (v128.any_true(v128.and(difference, firstBytes(min(length - done, 16))))) return false;
  }
  return true;
}

/**
 * Takes out of a list of pairs most of those that pair a cell with itself, where the same text has been so paired
 * before. Returns the list's new end. It remembers cells in a table at `scratch`, by a hash of their last eight bytes.
 */
export function dropRepeatedNodes(pairs: usize, end: usize, scratch: usize): usize {
  memory.fill(scratch, 0, 4 << RECENT_BITS);
  let kept = pairs;
  for (let at = pairs; at < end; at += 8) {
    const pair = load<u64>(at);
    const cell = (<u32>pair) << 2;
    store<u64>(kept, pair);
    if (<u32>pair === <u32>(pair >> 32)) {
      const length = endOf(cell) - startOf(cell);
      const tail = load<u64>(endOf(cell) - 8) >> <u64>(64 - 8 * min(length, 8));
      const hash =
        ((tail ^ (tail >> 32) ^ ((<u64>load<u8>(startOf(cell))) << 8)) * 0x9e3779b97f4a7c15) >> (64 - RECENT_BITS);
      const earlier = load<u32>(scratch + 4 * <u32>hash);
      store<u32>(scratch + 4 * <u32>hash, cell);
      if (earlier !== 0) if (inline.always(isSameText(cell, earlier))) continue;
    }
    kept += 8;
  }
  return kept;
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
