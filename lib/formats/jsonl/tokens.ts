// JSON's strings, numbers and words (RFC 8259), as bytes. A line break ends each search, and `PADDING` follows it.
import {
  BACKSLASH,
  DOT,
  findControl,
  firstMarkedByte,
  MINUS,
  markControl,
  markNonDigit,
  PLUS,
  QUOTE,
  SPACE,
  TAB,
  ZERO,
} from "../../base/bytes";
import { decodeCell, trimText } from "../text/ids";
import { type Encoding, isBreak, toBytes } from "../text/layout";

export const INVALID = -1;
/** What each letter stands for after a backslash, but for `u`. */
const ESCAPES: Uint8Array = Uint8Array.from({ length: 128 }, (_, letter: number): number => {
  const at = "bfnrt".indexOf(String.fromCharCode(letter));
  return at < 0 ? letter : "\b\f\n\r\t".charCodeAt(at);
});
const LETTER_U = 0x75;

/** Marks each byte of a word that equals a byte, which is given four times. */
function markByte(word: number, fourOfIt: number): number {
  const difference = word ^ fourOfIt;
  return (difference - 0x01010101) & ~difference;
}

export function passBlanks(view: DataView, from: number): number {
  let at = from;
  for (let byte = view.getUint8(at); byte === SPACE || byte === TAB; ) byte = view.getUint8(++at);
  return at;
}

/** The first quote, backslash or control character. */
export function passPlainText(view: DataView, from: number): number {
  for (let at = from; ; at = (at + 4) | 0) {
    const word = view.getInt32(at, true);
    const marks = (markByte(word, 0x22222222) | markByte(word, 0x5c5c5c5c) | markControl(word)) & 0x80808080;
    if (marks !== 0) return at + firstMarkedByte(marks);
  }
}

function isHexDigit(byte: number): boolean {
  return (byte - ZERO) >>> 0 <= 9 || ((byte | 0x20) - 0x61) >>> 0 <= 5;
}

/** The quote that closes a string, searched from a place within it. */
export function findClosingQuote(view: DataView, from: number): number {
  for (let at = passPlainText(view, from); ; at = passPlainText(view, at + 2)) {
    const byte = view.getUint8(at);
    if (byte !== BACKSLASH) return byte === QUOTE ? at : INVALID;
    const escaped = String.fromCharCode(view.getUint8(at + 1));
    if (escaped === "u") {
      for (let i = 2; i < 6; i++) if (!isHexDigit(view.getUint8(at + i))) return INVALID;
    } else if (!'"\\/bfnrt'.includes(escaped)) return INVALID;
  }
}

/** There must be one digit at least. */
function passDigits(view: DataView, from: number): number {
  for (let at = from; ; at = (at + 4) | 0) {
    const marks = markNonDigit(view.getInt32(at, true));
    if (marks === 0) continue;
    const end = at + firstMarkedByte(marks);
    return end > from ? end : INVALID;
  }
}

/** A number's sign and the digits before its point. */
export function passInteger(view: DataView, start: number): number {
  const first = view.getUint8(start) === MINUS ? start + 1 : start;
  return view.getUint8(first) === ZERO ? first + 1 : passDigits(view, first);
}

/** The rest of a number, which may be nothing. */
export function passFraction(view: DataView, from: number): number {
  const at = view.getUint8(from) === DOT ? passDigits(view, from + 1) : from;
  if (at === INVALID || (view.getUint8(at) | 0x20) !== 0x65) return at;
  const sign = view.getUint8(at + 1);
  return passDigits(view, sign === PLUS || sign === MINUS ? at + 2 : at + 1);
}

export function hasWord(view: DataView, start: number, word: string): boolean {
  for (let i = 0; i < word.length; i++) if (view.getUint8(start + i) !== word.charCodeAt(i)) return false;
  return true;
}

/** The UTF-16 unit of the `\u` escape at a place, or `INVALID` if there is none. */
function readUnit(bytes: Buffer, at: number, end: number): number {
  if (at >= end || bytes[at] !== BACKSLASH || bytes[at + 1] !== LETTER_U) return INVALID;
  let unit = 0;
  for (let i = 2; i < 6; i++) unit = 16 * unit + (bytes[at + i] & 15) + 9 * (bytes[at + i] >> 6);
  return unit;
}

/**
 * Copies the inside of a valid string to `to`, with its escapes as UTF-8, and returns the copy's end. `INVALID` for half
 * a surrogate pair: a replacement character would make different IDs equal.
 */
export function undoEscapes(bytes: Buffer, start: number, end: number, to: number): number {
  let next = to;
  for (let at = start; at < end; ) {
    const unit = readUnit(bytes, at, end);
    if (unit === INVALID) {
      bytes[next++] = bytes[at] === BACKSLASH ? ESCAPES[bytes[++at]] : bytes[at];
      at++;
      continue;
    }
    const isPair = unit >> 10 === 0x36 && readUnit(bytes, at + 6, end) >> 10 === 0x37;
    if (!isPair && unit >> 11 === 0x1b) return INVALID;
    next += bytes.write(
      isPair ? String.fromCharCode(unit, readUnit(bytes, at + 6, end)) : String.fromCharCode(unit),
      next,
    );
    at += isPair ? 12 : 6;
  }
  return next;
}

/** The inside of a string as trimmed UTF-8. Undefined if it is not valid in its encoding, or has half a surrogate pair. */
export function decodeString(text: string, encoding: Encoding): string | undefined {
  const decoded = decodeCell(text, encoding);
  if (!decoded?.includes("\\")) return decoded && trimText(decoded);
  const bytes = toBytes(decoded);
  const end = undoEscapes(bytes, 0, bytes.length, 0);
  return end === INVALID ? undefined : trimText(bytes.toString("latin1", 0, end));
}

/** The integer that a number with a point or an exponent is, if it is exactly one and below 2^53. */
export function toInteger(number: string): string | undefined {
  const value = Number(number);
  if (!Number.isSafeInteger(value)) return undefined;
  // The double may have been rounded to a whole number.
  const significant = (digits: string): string | undefined => /[1-9](.*[1-9])?/.exec(digits)?.[0];
  const written = significant(number.replace(/e.*/i, "").replace(".", ""));
  return written === significant(String(value)) ? String(value) : undefined;
}

/** A line's first token. Files that were joined may have a byte-order mark on any line. */
export function passIndent(view: DataView, line: number): number {
  return passBlanks(view, view.getInt32(line) >>> 8 === 0xefbbbf ? line + 3 : line);
}

export function findLineEnd(view: DataView, from: number): number {
  let at = findControl(view, from);
  while (!isBreak(view.getUint8(at))) at = findControl(view, at + 1);
  return at;
}
