// Where the records and cells of delimited text end. It knows nothing of what a cell means.
//
// It takes one record of any shape, cell by cell, and then hands the records of the same shape that follow to even.ts.
// The text ends with a line break (LF, CRLF or a lone CR), and a quote and a zero follow it.

import * as L from "../layout";
import { BACKSLASH, CR, LF, QUOTE, SPACE, TAB } from "./ascii";
import { cutEvenRecords, evenEnd } from "./even";
import { QUOTES, repeatByte, setResult } from "./vectors";

const NO_BYTE: u32 = 256;
const NO_LIMIT: u32 = u32.MAX_VALUE;
const RECORD_BYTES: u32 = 4 * L.RECORD_WORDS;
/** The most bytes that are searched for even records at once. Their stops then stay in the first cache. */
const MOST_STRETCH: usize = 16_384;
/** Even for the widest records. The list of stops must fit in what the stack leaves spare. */
const LONGEST_SEARCH: usize = 524_288;
const MOST_WAIT: u32 = 256;
const CONTROLS: v128 = repeatByte(CR);

// What holds for one call.
let dialect: usize = 0;
let textEnd: usize = 0;
let separatorByte: u32 = 0;
/** Whether runs of spaces and TABs separate. */
let isBlanks: bool = false;

/** The next byte to read. */
let next: usize = 0;
// What is known of the record and of the quoted cell in hand.
let count: u32 = 0;
let filled: u32 = 0;
let flags: u32 = 0;
let breaks: u32 = 0;
let quotedStart: usize = 0;
let quotedEnd: usize = 0;

function setting(field: i32): u32 {
  return load<u32>(dialect + 4 * field);
}

function byteAt(at: usize): u32 {
  return load<u8>(at);
}

function flagsOfFirstByte(at: usize): u32 {
  return load<u8>(dialect + byteAt(at), 4 * L.FIRST_BYTES);
}

function isBreak(byte: u32): bool {
  return byte === LF || byte === CR;
}

function isMarker(byte: u32): bool {
  return byte === 0x23 || byte === 0x25;
}

function findBreak(from: usize): usize {
  let at = findQuoteOrControl(from);
  while (!isBreak(byteAt(at))) at = findQuoteOrControl(at + 1);
  return at;
}

function passBreak(at: usize): usize {
  return at + 1 + <usize>(load<u16>(at) === ((LF << 8) | CR));
}

function findQuoteOrControl(from: usize): usize {
  let at = from - 16;
  let found: u32 = 0;
  while (found === 0) {
    at += 16;
    const bytes = v128.load(at);
    found = i8x16.bitmask(v128.or(i8x16.eq(bytes, QUOTES), i8x16.le_u(bytes, CONTROLS)));
  }
  return at + ctz(found);
}

function endsCell(at: usize): bool {
  const byte = byteAt(at);
  if (byte !== separatorByte) return isBreak(byte) || (byte === TAB && isBlanks);
  for (let i: u32 = 1; i < setting(L.SEPARATOR_BYTES); i++) {
    if (byteAt(at + i) !== byteAt(setting(L.SEPARATOR) + i)) return false;
  }
  return true;
}

function skipBlanks(from: usize): usize {
  let at = from;
  while ((byteAt(at) === SPACE || byteAt(at) === TAB) && (isBlanks || !endsCell(at))) at++;
  return at;
}

/** By default, a comment starts with `#` or `%` and then a blank, another of the two, or the line's end. */
function startsComment(at: usize): bool {
  let marker: usize = setting(L.COMMENTS);
  const second = byteAt(at + 1);
  if (marker === 0)
    return isMarker(byteAt(at)) && (second === SPACE || second === TAB || isMarker(second) || isBreak(second));
  while (byteAt(marker) !== LF) {
    let isSame = true;
    for (let read = at; byteAt(marker) !== LF; marker++) isSame = isSame && byteAt(read++) === byteAt(marker);
    if (isSame) return true;
    marker++;
  }
  return false;
}

/** Where the cell ends that a quote closes, or 0 if text follows the quote. */
function findEndAfter(closing: usize): usize {
  const end = isBlanks ? closing + 1 : skipBlanks(closing + 1);
  return endsCell(end) ? end : 0;
}

/** Replaces the quoted cell by a copy on the stack, in which `mark` is dropped wherever a quote or itself follows it. */
function undoEscapes(mark: u32): void {
  const start: usize = load<u32>(L.TOP);
  let to = start;
  for (let at = quotedStart; at < quotedEnd; at++) {
    if (byteAt(at) === mark && (byteAt(at + 1) === QUOTE || byteAt(at + 1) === mark)) at++;
    store<u8>(to++, byteAt(at));
  }
  store<u32>(L.TOP, to);
  quotedStart = start;
  quotedEnd = to;
}

/** As `takeQuoted`, for a cell on one line with `\"` for a quote, as Spark writes it. */
function takeEscaped(opening: usize): usize {
  let at = opening + 1;
  while (byteAt(at) !== QUOTE && !isBreak(byteAt(at)))
    at += byteAt(at) === BACKSLASH && !isBreak(byteAt(at + 1)) ? 2 : 1;
  const end = byteAt(at) === QUOTE ? findEndAfter(at) : 0;
  quotedEnd = at;
  if (end !== 0) undoEscapes(BACKSLASH);
  return end;
}

/** Takes a wholly quoted cell and returns its end, or returns 0 if the quote is only text or is not closed. */
function takeQuoted(opening: usize): usize {
  let closing = findQuoteOrControl(opening + 1);
  let inner: u32 = 0;
  let isDoubled = false;
  while (byteAt(closing) !== QUOTE || byteAt(closing + 1) === QUOTE) {
    if (byteAt(closing) === QUOTE) {
      isDoubled = true;
      closing++;
    } else if (isBreak(byteAt(closing)) && passBreak(closing) === closing + 1) inner++;
    closing = findQuoteOrControl(closing + 1);
  }
  const end = closing < textEnd ? findEndAfter(closing) : 0;
  quotedStart = opening + 1;
  if (end === 0 || inner > 0) {
    const escapedEnd = takeEscaped(opening);
    if (escapedEnd !== 0) return escapedEnd;
    if (closing >= textEnd || (inner > 0 && setting(L.SPANS_LINES) === 0)) flags |= L.IS_OPEN;
    else if (end === 0 && inner > 0) flags |= L.IS_MALFORMED;
    if (end === 0 || (flags & L.IS_OPEN) !== 0) return 0;
    breaks += inner;
    flags |= L.IS_LISTED;
  }
  quotedEnd = closing;
  if (isDoubled) undoEscapes(QUOTE);
  return end;
}

/** The first byte from `from` on that ends a cell. */
function findCellEnd(from: usize): usize {
  const separators = i8x16.splat(<i8>separatorByte);
  let at = from;
  while (true) {
    const bytes = v128.load(at);
    const found = i8x16.bitmask(v128.or(i8x16.eq(bytes, separators), i8x16.le_u(bytes, CONTROLS)));
    at += ctz(found | 0x10000);
    if (found === 0) continue;
    if (inline.always(endsCell(at))) return at;
    at++;
  }
}

/** Passes what may stand before a record's first cell. Returns whether cells follow. */
function openRecord(record: usize): bool {
  // Files that were joined have byte-order marks in their middle.
  while ((load<u32>(next) & 0xffffff) === 0xbfbbef) next += 3;
  store<u32>(record, next, 4 * L.RECORD_START);
  next = skipBlanks(next);
  const first = flagsOfFirstByte(next);
  flags = first & L.IS_LISTED;
  if ((first & L.LOOK_CLOSER) !== 0 && startsComment(next)) {
    flags = L.IS_COMMENT;
    next = passBreak(findBreak(next));
    return false;
  }
  if ((first & L.IS_PREFIX) === 0 || !endsCell(next + 1)) return true;
  // A prefix alone is a cut line, not a blank one.
  const hasCells = passSeparator(next + 1);
  filled = <u32>!hasCells;
  return hasCells;
}

/** Moves on from the end of a cell. Returns whether the record has another. */
function passSeparator(cellEnd: usize): bool {
  const at = isBlanks ? inline.always(skipBlanks(cellEnd)) : cellEnd;
  const isLast = isBreak(byteAt(at));
  next = isLast ? passBreak(at) : at + (isBlanks ? 0 : setting(L.SEPARATOR_BYTES));
  return !isLast;
}

/** Takes a record's cells until it ends, or until there are `most`. Returns whether it has ended. */
function takeCells(row: usize, most: u32): bool {
  const lastColumn = setting(L.LAST_COLUMN);
  const isList = setting(L.IS_LIST) !== 0;
  let hasMore = true;
  while (hasMore && count !== most) {
    let start = byteAt(next) > SPACE ? next : skipBlanks(next);
    let end = byteAt(start) === QUOTE && setting(L.QUOTES) !== 0 ? takeQuoted(start) : 0;
    let stop = quotedEnd;
    if (end !== 0) {
      start = quotedStart;
      if (count === 0) flags |= flagsOfFirstByte(start) & L.IS_LISTED;
    } else {
      end = (flags & (L.IS_OPEN | L.IS_MALFORMED)) === 0 ? inline.always(findCellEnd(start)) : findBreak(start);
      for (stop = end; stop > start && (byteAt(stop - 1) === SPACE || byteAt(stop - 1) === TAB); ) stop--;
    }
    const column = min(count, lastColumn);
    const cell = row + (isList ? L.CELL_BYTES * column : load<u32>(dialect + 4 * column, 4 * L.PLACES));
    store<u32>(cell, start, 4 * L.START);
    store<u32>(cell, stop, 4 * L.END);
    count++;
    if (stop > start) filled = count;
    hasMore = inline.always(passSeparator(end));
  }
  return !hasMore;
}

function openText(given: usize, from: usize, end: usize): void {
  dialect = given;
  next = from;
  textEnd = end;
  separatorByte = setting(L.SEPARATOR_BYTES) === 0 ? NO_BYTE : byteAt(setting(L.SEPARATOR));
  isBlanks = separatorByte === SPACE;
  count = 0;
}

/**
 * Cuts records from `from` until the text, the room for records or the room for rows ends, and returns the end of the
 * records. `list` gets the address of each comment and of each record that the dialect asks for. The results are where
 * it stopped, that place's line, the end of the list, and the next row's address.
 */
export function cutRecords(
  given: usize,
  from: usize,
  end: usize,
  firstLine: u32,
  records: usize,
  recordsEnd: usize,
  rows: usize,
  rowsEnd: usize,
  list: usize,
): usize {
  openText(given, from, end);
  const mayBeEven = setting(L.IS_LIST) === 0 && setting(L.SEPARATOR_BYTES) === 1;
  let line = firstLine;
  let record = records;
  let row = rows;
  let listed = list;
  // Where even records are few, looking for them would cost more than it saves. So each miss doubles the wait.
  let wait: u32 = 0;
  let nextWait: u32 = 1;
  while (next < end && record < recordsEnd && row < rowsEnd) {
    if (isBreak(byteAt(next)) && setting(L.SKIPS_EMPTY_LINES) !== 0) {
      next = passBreak(next);
      line++;
      continue;
    }
    count = filled = flags = breaks = 0;
    const start = next;
    store<u32>(record, start, 4 * L.RECORD_START);
    store<u32>(record, line, 4 * L.LINE);
    store<u32>(record, row, 4 * L.FIRST_CELL);
    if (flagsOfFirstByte(start) === 0 || openRecord(record)) takeCells(row, NO_LIMIT);
    const isListed = flags !== 0 || count < setting(L.MIN_CELLS) || filled === 0 || count > setting(L.MAX_CELLS);
    if (isListed) {
      store<u32>(record, next, 4 * L.NEXT);
      store<u32>(record, count, 4 * L.COUNT);
      store<u32>(record, filled, 4 * L.FILLED);
      store<u32>(record, flags, 4 * L.FLAGS);
      store<u32>(record, breaks, 4 * L.BREAKS);
      store<u32>(listed, record);
      listed += 4;
    }
    line += 1 + breaks;
    record += RECORD_BYTES;
    row += setting(L.IS_LIST) === 0 ? L.CELL_BYTES : L.CELL_BYTES * max(1, min(count, setting(L.LAST_COLUMN)));
    if (!mayBeEven || isListed) continue;
    if (wait > 0) {
      wait--;
      continue;
    }

    // The stretch that is searched grows while all of it is even.
    let sum: u32 = 0;
    for (let stretch = 4 * (next - start), isEven = true; isEven && record < recordsEnd; stretch *= 4) {
      const room = <u32>(recordsEnd - record) / RECORD_BYTES;
      const usualBytes = (next - start) / (sum + 1) + 1;
      stretch = min(stretch, max(MOST_STRETCH, 4 * usualBytes));
      const to = min(end, next + min(min(stretch, (room + 1) * usualBytes), LONGEST_SEARCH));
      const taken = cutEvenRecords(given, next, to, count, room, line, record, row);
      isEven = taken > 0 && (evenEnd - next) << 1 >= to - next;
      next = evenEnd;
      sum += taken;
      line += taken;
      record += RECORD_BYTES * taken;
      row += L.CELL_BYTES * taken;
    }
    nextWait = sum < 4 ? min(2 * nextWait, MOST_WAIT) : 1;
    wait = nextWait - 1;
  }
  setResult(0, next);
  setResult(1, line);
  setResult(2, listed);
  setResult(3, row);
  return record;
}

/**
 * Takes up to `most` further cells of a record, from the start of one of them, as a list. Returns how many. The results
 * are where it stopped, and whether the record has ended.
 */
export function cutCells(given: usize, from: usize, end: usize, cells: usize, most: u32): u32 {
  openText(given, from, end);
  flags = 0;
  setResult(1, <usize>takeCells(cells, most));
  setResult(0, next);
  return count;
}
