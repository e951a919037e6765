// The one statement of where the records and cells of delimited text end. It knows nothing of what a cell means.
//
// As in simdjson (Langdale and Lemire, 2019), a bit is set for each of 64 bytes at which a cell may end, and the cells
// are then taken bit by bit. The text ends with a line break (LF, CRLF or a lone CR), and a quote and a zero follow it.
import * as L from "../layout";
import { repeatByte, setResult } from "./vectors";

const TAB: u32 = 9;
const LF: u32 = 10;
const CR: u32 = 13;
const SPACE: u32 = 32;
const QUOTE: u32 = 34;
const BACKSLASH: u32 = 92;
const NO_BYTE: u32 = 256;
const CONTROLS: v128 = repeatByte(CR);
const QUOTE_BYTES: v128 = repeatByte(QUOTE);

// What holds for one call.
let dialect: usize = 0;
let textEnd: usize = 0;
let separatorByte: u32 = 0;
/** Whether runs of spaces and TABs separate. */
let isBlanks: bool = false;

// What the helpers found out about the record and the quoted cell in hand.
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
    found = i8x16.bitmask(v128.or(i8x16.eq(bytes, QUOTE_BYTES), i8x16.le_u(bytes, CONTROLS)));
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
  const next = byteAt(at + 1);
  if (marker === 0) return isMarker(byteAt(at)) && (next === SPACE || next === TAB || isMarker(next) || isBreak(next));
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

function findStopsIn(at: usize, separators: v128): u64 {
  const bytes = v128.load(at);
  return <u64>(<u32>i8x16.bitmask(v128.or(i8x16.eq(bytes, separators), i8x16.le_u(bytes, CONTROLS))));
}

/** A bit for each of 64 bytes that starts the separator, or is a TAB, a line break or a control character below them. */
function findStops(at: usize, separators: v128): u64 {
  const front = inline.always(findStopsIn(at, separators) | (findStopsIn(at + 16, separators) << 16));
  return front | inline.always((findStopsIn(at + 32, separators) << 32) | (findStopsIn(at + 48, separators) << 48));
}

/**
 * Cuts records from `from` until the text, the room for records or the room for rows ends, and returns the end of the
 * records. `listed` gets the address of each comment and of each record that the dialect asks for. The results are
 * where it stopped, that place's line, the end of `listed`, and the next row's address.
 *
 * If `pieceCells` is not 0, it takes just so many further cells of a record whose start has been passed, or fewer if
 * the record ends. The last result then says whether it has.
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
  pieceCells: u32,
): usize {
  dialect = given;
  textEnd = end;
  const separatorBytes = setting(L.SEPARATOR_BYTES);
  separatorByte = separatorBytes === 0 ? NO_BYTE : byteAt(setting(L.SEPARATOR));
  isBlanks = separatorByte === SPACE;
  const separators = i8x16.splat(<i8>separatorByte);
  const wholeSeparator = separatorBytes === 1 ? separatorByte : NO_BYTE;
  const lastColumn = setting(L.LAST_COLUMN);
  let at = from;
  let line = firstLine;
  let record = records;
  let row = rows;
  let listed = list;
  let isEnded = true;
  // The bits of `stops` stand for the bytes from `base` on. After a jump, they are found anew.
  let base = at - 64;
  let stops: u64 = 0;

  while (at < end && record < recordsEnd && row < rowsEnd && isEnded) {
    let count: u32 = 0;
    let filled: u32 = 0;
    store<u32>(record, at, 4 * L.RECORD_START);
    store<u32>(record, line, 4 * L.LINE);
    store<u32>(record, row, 4 * L.FIRST_CELL);
    let hasCells = true;
    if (inline.always(flagsOfFirstByte(at)) !== 0 && pieceCells === 0) {
      // Files that were joined have byte-order marks in their middle.
      while ((load<u32>(at) & 0xffffff) === 0xbfbbef) at += 3;
      store<u32>(record, at, 4 * L.RECORD_START);
      at = skipBlanks(at);
      const first = flagsOfFirstByte(at);
      flags = first & L.IS_LISTED;
      if (isBreak(byteAt(at)) && setting(L.SKIPS_EMPTY_LINES) !== 0) {
        at = passBreak(at);
        line++;
        base = at - 64;
        stops = 0;
        flags = 0;
        continue;
      }
      if ((first & L.LOOK_CLOSER) !== 0 && startsComment(at)) {
        flags = L.IS_COMMENT;
        at = passBreak(findBreak(at));
        hasCells = false;
      } else if ((first & L.IS_PREFIX) !== 0 && endsCell(at + 1)) {
        at = isBlanks ? skipBlanks(at + 1) : at + 1;
        hasCells = !isBreak(byteAt(at));
        // A prefix alone is a cut line, not a blank one.
        filled = <u32>!hasCells;
        at = hasCells ? at + (isBlanks ? 0 : separatorBytes) : passBreak(at);
      }
      stops = at - base < 64 ? stops & ((<u64>-1) << (<u64>(at - base))) : 0;
      if (at - base >= 64) base = at - 64;
    }

    while (hasCells) {
      let start = at;
      let stop: usize = 0;
      let byte = byteAt(at);
      if (byte <= QUOTE && (byte === QUOTE || byte === SPACE || (byte === TAB && wholeSeparator !== TAB))) {
        if (byte !== QUOTE) start = skipBlanks(at);
        at = byteAt(start) === QUOTE && setting(L.QUOTES) !== 0 ? takeQuoted(start) : 0;
        if (at !== 0) {
          start = quotedStart;
          stop = quotedEnd;
          if (count === 0) flags |= flagsOfFirstByte(start) & L.IS_LISTED;
        } else at = (flags & (L.IS_OPEN | L.IS_MALFORMED)) === 0 ? start : findBreak(start);
        stops = at - base < 64 ? stops & ((<u64>-1) << (<u64>(at - base))) : 0;
        if (at - base >= 64) base = at - 64;
      }
      do {
        while (stops === 0) {
          base += 64;
          stops = inline.always(findStops(base, separators));
        }
        at = base + <usize>ctz(stops);
        stops &= stops - 1;
        byte = byteAt(at);
      } while (byte !== wholeSeparator && byte !== LF && byte !== CR && !inline.always(endsCell(at)));
      if (stop === 0) {
        stop = at;
        while (byteAt(stop - 1) <= SPACE && stop > start && (byteAt(stop - 1) === SPACE || byteAt(stop - 1) === TAB))
          stop--;
        // Blanks at the end of a line separate nothing.
        if (stop === start && isBlanks && (count > 0 || pieceCells > 0)) {
          at = passBreak(at);
          stops &= stops - <u64>(byte === CR && byteAt(at - 1) === LF);
          break;
        }
      }
      const cell = row + load<u32>(dialect + 4 * min(count, lastColumn), 4 * L.PLACES);
      store<u32>(cell, start, 4 * L.START);
      store<u32>(cell, stop, 4 * L.END);
      count++;
      filled = select(count, filled, stop > start);
      at++;
      if (byte === LF) break;
      if (byte !== wholeSeparator) {
        at = byte === CR ? inline.always(passBreak(at - 1)) : at + separatorBytes - 1;
        stops = at - base < 64 ? stops & ((<u64>-1) << (<u64>(at - base))) : 0;
        if (at - base >= 64) base = at - 64;
        if (byte === CR) break;
      }
      if (count === pieceCells) {
        isEnded = false;
        break;
      }
    }

    if ((flags | <u32>(count < setting(L.MIN_CELLS)) | <u32>(filled - 1 >= setting(L.MAX_CELLS))) !== 0) {
      store<u32>(record, at, 4 * L.NEXT);
      store<u32>(record, count, 4 * L.COUNT);
      store<u32>(record, filled, 4 * L.FILLED);
      store<u32>(record, flags, 4 * L.FLAGS);
      store<u32>(record, breaks, 4 * L.BREAKS);
      store<u32>(listed, record);
      listed += 4;
      line += breaks;
      flags = 0;
      breaks = 0;
    }
    line++;
    record += 4 * L.RECORD_WORDS;
    row += setting(L.IS_LIST) === 0 ? L.CELL_BYTES : L.CELL_BYTES * max(1, min(count, lastColumn));
  }
  setResult(0, at);
  setResult(1, line);
  setResult(2, listed);
  setResult(3, row);
  setResult(4, <usize>isEnded);
  return record;
}
