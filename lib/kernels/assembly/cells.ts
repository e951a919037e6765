// Work on a column of cells. What to look for comes from the caller, as the tables of a watch.
import * as L from "../layout";
import { COLON } from "./ascii";
import {
  ABOVE_NINE,
  copyBytes,
  firstBytes,
  joinDigits,
  LAST_CONTROL,
  LINE_FEEDS,
  repeatByte,
  ZERO_DIGITS,
} from "./vectors";

const LOW_SEVEN_BITS: v128 = repeatByte(127);

export function startOf(cell: usize): usize {
  return load<u32>(cell, 4 * L.START);
}

export function endOf(cell: usize): usize {
  return load<u32>(cell, 4 * L.END);
}

/** The entry of a watch's table of hashes for some text, by its length and its first eight bytes. */
export function findWatchEntry(start: usize, length: u32): u32 {
  const head = load<u64>(start) << (<u64>(64 - 8 * min(length, 8)));
  return L.WATCH_HASHES + <u32>(((head ^ (head >> 32) ^ length) * 0x9e3779b97f4a7c15) >> (64 - L.WATCH_HASH_BITS));
}

/** By a length up to 8: a word with ones in so many of its last bytes, and the least integer of so many digits. */
const DIGIT_MASKS: usize = memory.data<i64>([0, -1]);
const LEAST_VALUES: usize = memory.data<i32>([0, 0, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000]);

/** Gives pairs of cells their values for as long as both are integers of up to eight digits. Returns where it stopped. */
function readSmallIntegers(cells: usize, cellsEnd: usize): usize {
  let cell = cells;
  for (; cell + L.CELL_BYTES < cellsEnd; cell += 2 * L.CELL_BYTES) {
    const endA = endOf(cell);
    const endB = load<u32>(cell, 4 * L.END + L.CELL_BYTES);
    const lengthA = endA - startOf(cell);
    const lengthB = endB - load<u32>(cell, 4 * L.START + L.CELL_BYTES);
    if (((lengthA - 1) | (lengthB - 1)) > 7) break;
    const text = v128.load_lane<u64>(endB - 8, v128.load_zero<u64>(endA - 8), 1);
    const masks = v128.load_lane<u64>(lengthB, v128.load_zero<u64>(lengthA, DIGIT_MASKS), 1, DIGIT_MASKS);
    const digits = v128.and(v128.xor(text, ZERO_DIGITS), masks);
    const values = inline.always(joinDigits(digits));
    // An integer with a leading zero is text.
    const least = v128.load_lane<u32>(4 * lengthB, v128.load_zero<u32>(4 * lengthA, LEAST_VALUES), 1, LEAST_VALUES);
    if (i8x16.bitmask(v128.or(i8x16.add_sat_u(digits, ABOVE_NINE), i32x4.gt_s(least, values))) !== 0) break;
    v128.store_lane<u32>(cell, values, 0, 4 * L.STATE);
    v128.store_lane<u32>(cell, values, 1, 4 * L.STATE + L.CELL_BYTES);
  }
  return cell;
}

/** Whether text has a control character, 0x7F, 0xFF or the byte of `others`. */
function hasOddBytes(start: usize, length: u32, others: v128): u32 {
  // Bytes past a short text count as the digit 0. The last 16 of a longer one may overlap those before them.
  let least =
    length < 16 ? v128.bitselect(v128.load(start), ZERO_DIGITS, firstBytes(length)) : v128.load(start + length - 16);
  let most = v128.or(v128.and(least, LOW_SEVEN_BITS), i8x16.eq(least, others));
  for (let at = start; at + 16 < start + length; at += 16) {
    const bytes = v128.load(at);
    least = i8x16.min_u(least, bytes);
    most = i8x16.max_u(most, v128.or(v128.and(bytes, LOW_SEVEN_BITS), i8x16.eq(bytes, others)));
  }
  return <u32>v128.any_true(v128.or(i8x16.le_u(least, LAST_CONTROL), i8x16.ge_u(most, LOW_SEVEN_BITS)));
}

function findMarks(start: usize, length: u32, watch: usize, oddBytes: v128): u32 {
  const tail = start + length - 3;
  const ending =
    load<u32>(watch + 4 * load<u8>(tail, 2), 4 * L.WATCH_LAST) &
    load<u32>(watch + 4 * load<u8>(tail, 1), 4 * (L.WATCH_LAST + 256)) &
    load<u32>(watch + 4 * load<u8>(tail), 4 * (L.WATCH_LAST + 512));
  const beginning = load<u32>(watch + 4 * load<u8>(start), 4 * L.WATCH_FIRST);
  const word = load<u32>(watch + 4 * inline.always(findWatchEntry(start, length)));
  return (
    ending | beginning | word | inline.always(hasOddBytes(start, length, oddBytes)) | <u32>(length > <u32>L.LONG_CELL)
  );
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
  const oddBytes = i8x16.splat(<i8>oddByte);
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
        marks = inline.always(findMarks(start, length, watch, oddBytes));
      }
      store<i32>(cell, state, 4 * L.STATE);
      store<u32>(cell, marks, 4 * L.MARKS);
      if ((marks | <u32>(length === 0)) === 0) continue;
      store<u32>(listed, cell >> 2);
      listed += 4;
    }
  }
  return listed;
}

/** Lists the cells that may be among the words of a watch, and returns the list's end. It changes no cell. */
export function findWords(cells: usize, count: u32, watch: usize, list: usize): usize {
  let listed = list;
  for (let cell = cells; cell < cells + L.CELL_BYTES * count; cell += L.CELL_BYTES) {
    const entry = inline.always(findWatchEntry(startOf(cell), endOf(cell) - startOf(cell)));
    if (load<u32>(watch + 4 * entry) === 0) continue;
    store<u32>(listed, cell >> 2);
    listed += 4;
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

/** How many line feeds there are in some text, after which 16 other bytes must follow. */
export function countLineFeeds(start: usize, end: usize): u32 {
  let count: u32 = 0;
  for (let at = start; at < end; at += 16) count += popcnt(i8x16.bitmask(i8x16.eq(v128.load(at), LINE_FEEDS)));
  return count;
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

/**
 * Makes a cell at `made` for each cell of `ids`, with the text `KIND:ID` at `to`. `codes` has the number of each one's
 * cell among `kinds`, or a negative one. Where an ID has no value, the cell is absent. So it is where the kind has none or
 * the text would be `tooLong`, and those IDs go to `list`, whose end it returns.
 */
export function joinKinds(
  ids: usize,
  count: u32,
  kinds: usize,
  codes: usize,
  tooLong: u32,
  made: usize,
  to: usize,
  list: usize,
): usize {
  let text = to;
  let listed = list;
  for (let i: u32 = 0; i < count; i++) {
    const id = ids + L.CELL_BYTES * i;
    const node = made + L.CELL_BYTES * i;
    store<i32>(node, L.ABSENT, 4 * L.STATE);
    if (load<i32>(id, 4 * L.STATE) < L.TEXT) continue;
    const code = load<i32>(codes + 4 * i);
    const kind = kinds + L.CELL_BYTES * max(code, 0);
    const length = endOf(kind) - startOf(kind) + 1 + endOf(id) - startOf(id);
    if (code < 0 || load<i32>(kind, 4 * L.STATE) < L.TEXT || length >= tooLong) {
      store<u32>(listed, id >> 2);
      listed += 4;
      continue;
    }
    store<u32>(node, text, 4 * L.START);
    text = inline.always(copyBytes(startOf(kind), endOf(kind), text));
    store<u8>(text, COLON);
    text = inline.always(copyBytes(startOf(id), endOf(id), text + 1));
    store<u32>(node, text, 4 * L.END);
    store<i32>(node, L.TEXT, 4 * L.STATE);
  }
  return listed;
}
