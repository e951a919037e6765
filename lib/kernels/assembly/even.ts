// Cuts a run of records that all have one width, a column at a time. It stops before the first record of which it is
// not sure, and leaves that to records.ts.
//
// As in simdjson (Langdale and Lemire, 2019), bit masks over 64 bytes first give the places at which cells end. The
// cells of a column then lie at even steps in that list, and those of the other columns are never touched.

import * as L from "../layout";
import { CR, LF, QUOTE, SPACE, TAB } from "./ascii";
import { LINE_FEEDS, QUOTES, repeatByte } from "./vectors";

const RECORD_BYTES: u32 = 4 * L.RECORD_WORDS;
const RETURNS: v128 = repeatByte(CR);

/** Whether the text whose stops were found last has a blank, a quote or a control character that is no stop. */
let hasOddBytes: bool = false;
/** Where the record starts that follows those that were cut last. */
export let evenEnd: usize = 0;

function joinMasks(a: v128, b: v128, c: v128, d: v128): u64 {
  const front = <u32>(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  return <u64>front | ((<u64>(<u32>(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16)))) << 32);
}

/** A bit for each of 64 bytes that equals those of a vector. */
function findByte(at: usize, wanted: v128): u64 {
  return inline.always(
    joinMasks(
      i8x16.eq(v128.load(at), wanted),
      i8x16.eq(v128.load(at, 16), wanted),
      i8x16.eq(v128.load(at, 32), wanted),
      i8x16.eq(v128.load(at, 48), wanted),
    ),
  );
}

/** Each bit becomes the parity of the bits up to it, so for quotes it says whether a byte lies inside them. */
function accumulateParity(bits: u64): u64 {
  let parity = bits ^ (bits << 1);
  parity ^= parity << 2;
  parity ^= parity << 4;
  parity ^= parity << 8;
  parity ^= parity << 16;
  return parity ^ (parity << 32);
}

function markStops(bytes: v128, separators: v128): v128 {
  return v128.or(i8x16.eq(bytes, separators), i8x16.eq(bytes, LINE_FEEDS));
}

/**
 * Lists the separators and line feeds outside quotes, and returns the list's end. It ends early at a lone CR, at a
 * line break inside quotes, at a quote that is not a cell's first or last byte, and at a TAB if blanks separate.
 */
function findStops(from: usize, to: usize, separator: u32, hasQuotes: bool, list: usize): usize {
  const separators = i8x16.splat(<i8>separator);
  let out = list;
  let isOdd = false;
  // Of the byte before the 64 in hand: all ones if it is inside quotes, and 1 if it closes them.
  let wasInside: u64 = 0;
  let wasClosing: u64 = 0;
  let limit = to;
  for (let at = from; at < limit; at += 64) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    const inA = inline.always(markStops(a, separators));
    const inB = inline.always(markStops(b, separators));
    const inC = inline.always(markStops(c, separators));
    const inD = inline.always(markStops(d, separators));
    let stops = inline.always(joinMasks(inA, inB, inC, inD));
    const least = i8x16.min_u(
      i8x16.min_u(v128.or(a, inA), v128.or(b, inB)),
      i8x16.min_u(v128.or(c, inC), v128.or(d, inD)),
    );
    let ends: u64 = limit - at < 64 ? (<u64>1) << (<u64>(limit - at)) : 0;
    if ((<u64>(<u32>i8x16.bitmask(i8x16.le_u(least, QUOTES))) | wasInside | wasClosing) !== 0) {
      const feeds = inline.always(findByte(at, LINE_FEEDS));
      const returns = inline.always(findByte(at, RETURNS));
      const quotes = hasQuotes ? inline.always(findByte(at, QUOTES)) : 0;
      const inside = inline.always(accumulateParity(quotes)) ^ wasInside;
      const closing = quotes & ~inside;
      const before = <u32>load<u8>(at - 1);
      const afterStop =
        (stops << 1) | <u64>((<u32>(at === from) | <u32>(before === separator) | <u32>(before === LF)) !== 0);
      ends |= returns & ~((feeds >> 1) | ((<u64>(load<u8>(at, 64) === LF)) << 63));
      ends |= (feeds & inside) | (quotes & inside & ~afterStop) | (((closing << 1) | wasClosing) & ~(stops | returns));
      if (separator === SPACE) ends |= inline.always(findByte(at, i8x16.splat(<i8>TAB)));
      stops &= ~inside;
      wasInside = <u64>(<i64>inside >> 63);
      wasClosing = closing >> 63;
      isOdd = true;
    }
    if (ends !== 0) {
      stops &= (ends & -ends) - 1;
      limit = at;
    }
    // Some stops too many are written, so that the loop's branch is easy to foresee.
    const next = out + 4 * <usize>popcnt(stops);
    do {
      store<u32>(out, at + <u32>ctz(stops));
      stops &= stops - 1;
      store<u32>(out, at + <u32>ctz(stops), 4);
      stops &= stops - 1;
      store<u32>(out, at + <u32>ctz(stops), 8);
      stops &= stops - 1;
      store<u32>(out, at + <u32>ctz(stops), 12);
      stops &= stops - 1;
      store<u32>(out, at + <u32>ctz(stops), 16);
      stops &= stops - 1;
      out += 20;
    } while (out < next);
    out = next;
  }
  hasOddBytes = isOdd;
  return out;
}

function hasInnerFeed(stops: usize, last: usize): bool {
  for (let stop = stops + 4; stop < last; stop += 4) if (load<u8>(load<u32>(stop)) === LF) return true;
  return false;
}

/** Where runs of blanks separate, an empty cell is none. */
function hasEmptyCell(stops: usize, last: usize): bool {
  for (let stop = stops; stop <= last; stop += 4) {
    const start = load<u32>(stop - 4) + 1;
    if (load<u32>(stop) - start <= <u32>(load<u8>(start) === CR)) return true;
  }
  return false;
}

/** Notes the records from the first stop on that are `width` wide and start plainly, up to `most`. Returns how many. */
function takeRecords(
  dialect: usize,
  list: usize,
  most: u32,
  width: u32,
  separator: u32,
  records: usize,
  firstLine: u32,
): u32 {
  const step = 4 * width;
  const firstBytes = dialect + 4 * L.FIRST_BYTES;
  const recordsEnd = records + RECORD_BYTES * most;
  let record = records;
  let line = firstLine;
  let start = load<u32>(list - 4) + 1;
  for (let stops = list; record < recordsEnd; record += RECORD_BYTES) {
    const last = stops + step - 4;
    let first = <u32>load<u8>(start);
    // Such a record may be a comment, or have nothing but empty cells.
    if (first === QUOTE) {
      if (load<u8>(firstBytes + QUOTE) !== 0) break;
      first = load<u8>(start, 1);
      if (first === QUOTE) break;
    }
    if (load<u8>(firstBytes + first) !== 0) break;
    if (first === separator) break;
    const feed = load<u32>(last);
    if (load<u8>(feed) !== LF) break;
    if (load<u8>(load<u32>(stops)) === LF) if (width > 1) break;
    if (width > 2) if (inline.always(hasInnerFeed(stops, last))) break;
    if (separator === SPACE) if (inline.always(hasEmptyCell(stops, last))) break;
    store<u32>(record, start, 4 * L.RECORD_START);
    store<u32>(record, line++, 4 * L.LINE);
    start = feed + 1;
    stops += step;
  }
  return line - firstLine;
}

function isBlank(at: usize): bool {
  return load<u8>(at) === SPACE || load<u8>(at) === TAB;
}

/** Takes from each cell the CR of a line's end, and then its quotes or the blanks around it. */
function stripCells(cells: usize, cellsEnd: usize, hasQuotes: bool): void {
  for (let cell = cells; cell < cellsEnd; cell += L.CELL_BYTES) {
    let start = load<u32>(cell, 4 * L.START);
    let end = load<u32>(cell, 4 * L.END);
    if (min(<u32>load<u8>(start), <u32>load<u8>(end - 1)) > QUOTE) continue;
    if (start === end) continue;
    end -= <u32>(load<u8>(end - 1) === CR);
    if (hasQuotes && load<u8>(start) === QUOTE) {
      start++;
      end--;
    } else {
      while (start < end && inline.always(isBlank(start))) start++;
      while (start < end && inline.always(isBlank(end - 1))) end--;
    }
    store<u32>(cell, start, 4 * L.START);
    store<u32>(cell, end, 4 * L.END);
  }
}

/**
 * Cuts up to `most` records of `width` cells that lie between `from` and `to`, and returns how many. The separator is
 * one byte, and the records are no lists.
 */
export function cutEvenRecords(
  dialect: usize,
  from: usize,
  to: usize,
  width: u32,
  most: u32,
  firstLine: u32,
  records: usize,
  rows: usize,
): u32 {
  const separator = <u32>load<u8>(load<u32>(dialect, 4 * L.SEPARATOR));
  const hasQuotes = load<u32>(dialect, 4 * L.QUOTES) !== 0;
  // The list lies above the stack's top, and starts with the byte before the first record.
  const list: usize = (load<u32>(L.TOP) + 7) & ~3;
  store<u32>(list - 4, from - 1);
  const found = <u32>(findStops(from, to, separator, hasQuotes, list) - list) / (4 * width);
  const taken = takeRecords(dialect, list, min(most, found), width, separator, records, firstLine);
  const wanted = load<u32>(dialect, 4 * L.WANTED);
  for (let index: u32 = 0; index < load<u32>(dialect, 4 * L.WANTED_COUNT); index++) {
    const column = load<u32>(wanted + 4 * index);
    const cells = rows + load<u32>(dialect + 4 * column, 4 * L.PLACES);
    const cellsEnd = cells + L.CELL_BYTES * taken;
    for (let cell = cells, stop = list + 4 * column - 4; cell < cellsEnd; cell += L.CELL_BYTES, stop += 4 * width) {
      // Two stops are a cell's bounds, once the first is moved on by a byte.
      store<u64>(cell, load<u64>(stop) + 1);
    }
    if (hasOddBytes) stripCells(cells, cellsEnd, hasQuotes);
  }
  evenEnd = load<u32>(list + 4 * width * taken - 4) + 1;
  return taken;
}
