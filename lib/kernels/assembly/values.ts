// Work on a column of a key's values. Each kernel passes over the cells that have no value, and lists those that need
// more than ASCII knows. A list holds word indexes of cells, and the kernel returns its end.
import * as L from "../layout";
import { COMMA, LF, MINUS, SPACE, ZERO } from "./ascii";
import { endOf, startOf } from "./cells";
import { hashText } from "./hashes";
import {
  copyBytes,
  findNonDigits,
  firstBytes,
  LOWER_A,
  NINES,
  repeatByte,
  setResult,
  UPPER_A,
  ZERO_DIGITS,
} from "./vectors";

const ONE: u32 = 0x31;
/** The bytes of `.0` and of `011`, with the first in the lowest place. */
const POINT_ZERO: u32 = 0x302e;
const AMERICAN_EXIT_CODE: u32 = 0x313130;
const SPACES: v128 = repeatByte(SPACE);
const LETTERS: v128 = repeatByte(26);
const ONES: v128 = repeatByte(ONE);
const COMMAS: v128 = repeatByte(COMMA);
const SEMICOLONS: v128 = repeatByte(0x3b);
const BARS: v128 = repeatByte(0x7c);
const OPEN_BRACKETS: v128 = repeatByte(0x5b);
/** A bit for each of a day's ten bytes that is a dash. */
const DAY_DASHES: u32 = 0x90;

function hasValue(cell: usize): bool {
  return load<i32>(cell, 4 * L.STATE) >= L.TEXT;
}

function setCell(cell: usize, start: usize, end: usize): void {
  store<u32>(cell, start, 4 * L.START);
  store<u32>(cell, end, 4 * L.END);
  store<i32>(cell, L.TEXT, 4 * L.STATE);
}

function append(list: usize, cell: usize): usize {
  store<u32>(list, cell >> 2);
  return list + 4;
}

/** The same for a cell that has a value, if `isWanted`. Which cells have none is hard to foresee, so nothing branches on it. */
function appendValue(list: usize, cell: usize, isWanted: bool): usize {
  store<u32>(list, cell >> 2);
  return list + 4 * (<u32>hasValue(cell) & <u32>isWanted);
}

/** The next 16 bytes of a text, with the digit 0 in place of those past its end. */
function loadUntil(at: usize, end: usize): v128 {
  return v128.bitselect(v128.load(at), ZERO_DIGITS, firstBytes(min(end - at, 16)));
}

function markLetters(bytes: v128): v128 {
  return i8x16.lt_u(i8x16.sub(v128.or(bytes, SPACES), LOWER_A), LETTERS);
}

/** The bytes of all the values. */
export function measureValues(cells: usize, count: u32): u32 {
  let bytes: u32 = 0;
  for (let cell = cells; cell < cells + L.CELL_BYTES * count; cell += L.CELL_BYTES)
    bytes += select(endOf(cell) - startOf(cell), 0, hasValue(cell));
  return bytes;
}

/** In place, drops the blanks around a text and makes one space of each other run. Returns the new end. */
function collapseBlanks(start: usize, end: usize): usize {
  let to = start;
  let isAfterBlank = false;
  for (let at = start; at < end; at++) {
    const byte = <u32>load<u8>(at);
    const isBlank = byte === SPACE || byte - 9 < 5;
    if (!isBlank) {
      if (isAfterBlank && to > start) store<u8>(to++, SPACE);
      store<u8>(to++, byte);
    }
    isAfterBlank = isBlank;
  }
  return to;
}

/** Gives each value a copy at `to`, with its ASCII letters in lower case and its blanks collapsed. */
export function foldValues(cells: usize, count: u32, to: usize, list: usize): usize {
  let text = to;
  let listed = list;
  for (let cell = cells; cell < cells + L.CELL_BYTES * count; cell += L.CELL_BYTES) {
    if (!hasValue(cell)) continue;
    const start = startOf(cell);
    const end = endOf(cell);
    let high = 0;
    let odd = <i32>(load<u8>(end - 1) === SPACE);
    let isAfterSpace = 1;
    for (let at = start; at < end; at += 16) {
      const bytes = inline.always(loadUntil(at, end));
      const capitals = i8x16.lt_u(i8x16.sub(bytes, UPPER_A), LETTERS);
      v128.store(text + at - start, v128.or(bytes, v128.and(capitals, SPACES)));
      const spaces = i8x16.bitmask(i8x16.eq(bytes, SPACES));
      odd |= (spaces & ((spaces << 1) | isAfterSpace)) | i8x16.bitmask(i8x16.lt_u(bytes, SPACES));
      isAfterSpace = spaces >> 15;
      high |= i8x16.bitmask(bytes);
    }
    const next = odd === 0 ? text + end - start : collapseBlanks(text, text + end - start);
    setCell(cell, text, next);
    text = next;
    if (high !== 0) listed = append(listed, cell);
  }
  return listed;
}

/** Writes the listed values, which hold no line feed, as lines. Returns their end. */
export function writeLines(list: usize, listEnd: usize, to: usize): usize {
  let text = to;
  for (let at = list; at < listEnd; at += 4) {
    const cell = load<u32>(at) << 2;
    text = inline.always(copyBytes(startOf(cell), endOf(cell), text));
    store<u8>(text++, LF);
  }
  return text;
}

/** Gives each listed cell the next line of a text, with its blanks collapsed. */
export function readLines(list: usize, listEnd: usize, text: usize): void {
  let start = text;
  for (let at = list; at < listEnd; at += 4) {
    let end = start;
    while (load<u8>(end) !== LF) end++;
    setCell(load<u32>(at) << 2, start, collapseBlanks(start, end));
    start = end + 1;
  }
}

function areZeros(start: usize, end: usize): bool {
  for (let at = start; at < end; at++) if (load<u8>(at) !== ZERO) return false;
  return true;
}

/** Writes a country's code so that it ends at an address, and returns its start. */
function putCode(code: u32, codeBytes: u32, end: usize): usize {
  const start = end - codeBytes;
  for (let i: u32 = 0; i < codeBytes; i++) store<u8>(start + i, code >> (8 * i));
  return start;
}

/** Makes some digits start with their country's code, for which there is room before them. Returns their new start. */
function makeInternational(start: usize, end: usize, code: u32, codeBytes: u32): usize {
  if (areZeros(start, end)) return start;
  const isNorthAmerica = code === ONE;
  let first = start;
  if (isNorthAmerica && end - start > 3 && (load<u32>(start) & 0xffffff) === AMERICAN_EXIT_CODE) first = start + 3;
  else if (load<u8>(start) === ZERO)
    first = load<u8>(start, 1) === ZERO ? start + 2 : putCode(code, codeBytes, start + 1);
  else if (isNorthAmerica && end - start === 10) first = putCode(code, codeBytes, start);
  const national = first + codeBytes;
  if (national > end || (load<u32>(first) & ((1 << (8 * codeBytes)) - 1)) !== code) return first;
  // Without the code, what has no more digits or only zeros is known as a placeholder.
  if (areZeros(national, end)) return national;
  // The zero of `+44 (0)20` is dialled only at home.
  return load<u8>(national) === ZERO && !isNorthAmerica ? putCode(code, codeBytes, national + 1) : first;
}

/**
 * Gives each value a copy of only its digits at `to`, which needs `CODE_ROOM` more bytes for each. Those with a letter
 * stay as they are, and are listed. `code` has the `codeBytes` digits of the home country, the first in its lowest byte.
 */
export function keepDigits(cells: usize, count: u32, to: usize, list: usize, code: u32, codeBytes: u32): usize {
  let text = to;
  let listed = list;
  for (let cell = cells; cell < cells + L.CELL_BYTES * count; cell += L.CELL_BYTES) {
    if (!hasValue(cell)) continue;
    const start = text + L.CODE_ROOM;
    let next = start;
    let letters = 0;
    for (let at = startOf(cell), end = endOf(cell); at < end; at += 16) {
      const bytes = inline.always(loadUntil(at, end));
      letters |= i8x16.bitmask(v128.or(bytes, inline.always(markLetters(bytes))));
      // Each run of digits is copied at once.
      for (let digits = ~inline.always(findNonDigits(at)) & ((1 << min(end - at, 16)) - 1); digits !== 0; ) {
        const first = ctz(digits);
        v128.store(next, v128.load(at + first));
        next += ctz(~(digits >> first));
        digits &= digits + (1 << first);
      }
    }
    if (letters !== 0) listed = append(listed, cell);
    else {
      // A number that a table stored as a float, such as `5550100002.0`, has gained a zero.
      const isFloat = next - start === endOf(cell) - startOf(cell) - 1 && load<u16>(endOf(cell) - 2) === POINT_ZERO;
      if (isFloat && next - start > 1) next--;
      setCell(cell, codeBytes === 0 ? start : makeInternational(start, next, code, codeBytes), next);
      text = next;
    }
  }
  return listed;
}

/** Lists the values that are not digits in the form `1970-03-04`. */
export function findOtherDates(cells: usize, count: u32, list: usize): usize {
  let listed = list;
  for (let cell = cells; cell < cells + L.CELL_BYTES * count; cell += L.CELL_BYTES) {
    const start = startOf(cell);
    const hasDigits = <u32>((inline.always(findNonDigits(start)) & 0x3ff) === DAY_DASHES);
    const hasDashes = <u32>(load<u8>(start, 4) === MINUS) & <u32>(load<u8>(start, 7) === MINUS);
    const isDay = hasDigits & hasDashes & <u32>(endOf(cell) - start === 10);
    listed = appendValue(listed, cell, isDay === 0);
  }
  return listed;
}

/** The entry of a table of words for some text, by its length and its first eight bytes in either case. */
export function findCaselessEntry(start: usize, length: u32): u32 {
  const head = (load<u64>(start) | 0x2020202020202020) << (<u64>(64 - 8 * min(length, 8)));
  return <u32>(((head ^ (head >> 32) ^ length) * 0x9e3779b97f4a7c15) >> (64 - L.CASELESS_BITS));
}

/**
 * Lists the values that may be placeholders: the table of `words` has their entry, or their first 16 bytes have no
 * ASCII letter and no digit but 0.
 */
export function screenValues(cells: usize, count: u32, words: usize, list: usize): usize {
  let listed = list;
  for (let cell = cells; cell < cells + L.CELL_BYTES * count; cell += L.CELL_BYTES) {
    const start = startOf(cell);
    const length = endOf(cell) - start;
    const head = inline.always(loadUntil(start, start + length));
    const letters = inline.always(markLetters(head));
    const isFilled = v128.any_true(v128.or(letters, i8x16.lt_u(i8x16.sub(head, ONES), NINES)));
    const isWord = <u32>load<u8>(words + inline.always(findCaselessEntry(start, length)));
    listed = appendValue(listed, cell, isWord >= <u32>isFilled);
  }
  return listed;
}

/** Lists the values that have a comma, a semicolon or a bar, or that start with a square bracket. */
export function findSeparators(cells: usize, count: u32, list: usize): usize {
  let listed = list;
  for (let cell = cells; cell < cells + L.CELL_BYTES * count; cell += L.CELL_BYTES) {
    const end = endOf(cell);
    let at = startOf(cell);
    let found = v128.and(i8x16.eq(v128.load(at), OPEN_BRACKETS), firstBytes(1));
    do {
      const bytes = inline.always(loadUntil(at, end));
      found = v128.or(
        v128.or(found, i8x16.eq(bytes, COMMAS)),
        v128.or(i8x16.eq(bytes, SEMICOLONS), i8x16.eq(bytes, BARS)),
      );
      at += 16;
    } while (at < end);
    listed = appendValue(listed, cell, v128.any_true(found));
  }
  return listed;
}

/** Lists the values whose rank, which is 30 bits of their hash, is below a limit. Each is followed by that rank. */
export function findLowRanks(cells: usize, count: u32, limit: u32, list: usize): usize {
  let listed = list;
  for (let cell = cells; cell < cells + L.CELL_BYTES * count; cell += L.CELL_BYTES) {
    const rank = (<u32>inline.always(hashText(startOf(cell), endOf(cell))) * 0x9e3779b1) >> 2;
    if ((<u32>(rank < limit) & <u32>hasValue(cell)) === 0) continue;
    store<u32>(append(listed, cell), rank);
    listed += 8;
  }
  return listed;
}

/**
 * Makes a cell at `made` for each row of some columns that have no lists: the text of the cell `prefix`, and then the
 * row's values with the byte `between` between them. `columns` lists their first cells. A row that lacks a value gets
 * an absent cell, and one that is long or has the mark `ODD_BYTES` an empty one.
 */
export function joinValues(
  prefix: usize,
  between: u32,
  columns: usize,
  columnsEnd: usize,
  rows: u32,
  made: usize,
  to: usize,
): void {
  let text = to;
  for (let row: usize = 0; row < <usize>L.CELL_BYTES * rows; row += L.CELL_BYTES) {
    let next = inline.always(copyBytes(startOf(prefix), endOf(prefix), text));
    let state = L.TEXT;
    for (let column = columns; column < columnsEnd; column += 4) {
      const cell = (load<u32>(column) << 2) + row;
      if (!hasValue(cell)) {
        state = L.ABSENT;
        break;
      }
      const length = next - text + endOf(cell) - startOf(cell);
      if ((load<u32>(cell, 4 * L.MARKS) & L.ODD_BYTES) !== 0 || length > <usize>L.LONG_CELL) state = L.EMPTY;
      else {
        next = inline.always(copyBytes(startOf(cell), endOf(cell), next));
        store<u8>(next++, between);
      }
    }
    setCell(made + row, text, next - 1);
    store<i32>(made + row, state, 4 * L.STATE);
    if (state === L.TEXT) text = next;
  }
}

/**
 * Lists pairs of each record and its values, or of a record and itself if it has none. `columns` lists the first cells
 * that `joinValues` has made. It starts at the row `from`, and stops before one with an empty cell, or once the list
 * has reached `enough`. The further results are the next row, and how many of the pairs have a value.
 */
export function pairValues(
  records: usize,
  from: u32,
  rows: u32,
  columns: usize,
  columnsEnd: usize,
  to: usize,
  enough: usize,
): usize {
  let listed = to;
  let row = from;
  let lone: u32 = 0;
  for (; row < rows && listed < enough; row++) {
    const record = records + L.CELL_BYTES * row;
    if (!hasValue(record)) continue;
    let next = listed;
    let hasEmpty: u32 = 0;
    for (let column = columns; column < columnsEnd; column += 4) {
      const value = load<u32>(column) + L.CELL_WORDS * row;
      const state = load<i32>(value << 2, 4 * L.STATE);
      store<u32>(next, record >> 2);
      store<u32>(next, value, 4);
      next += 8 * <u32>(state === L.TEXT);
      hasEmpty |= <u32>(state === L.EMPTY);
    }
    if (hasEmpty !== 0) break;
    store<u32>(next, record >> 2);
    store<u32>(next, record >> 2, 4);
    lone += <u32>(next === listed);
    listed = max(next, listed + 8);
  }
  setResult(0, row);
  setResult(1, ((listed - to) >> 3) - lone);
  return listed;
}
