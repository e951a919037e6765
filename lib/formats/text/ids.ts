// From a cell to an ID: decoding and trimming. All text here is latin1.
import { isAscii, isUtf8 } from "node:buffer";
import { fromFormula } from "../output/excel";
import { type Encoding, toByteString, toBytes } from "./layout";

/** How spreadsheets start a row of sums. */
export const TOTALS: string[] = ["Total", "TOTAL", "Totals", "Grand Total", "Sum"];

const UNDEFINED = "\ufffd";
const UNDEFINED_IN_UTF8: string = toByteString(UNDEFINED);
/** Windows-1252 is Latin-1 but for bytes 128 to 159. */
const WINDOWS_1252 = "€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";

const HIGH_BYTE = /[\x80-\xff]/;
/** Blanks and byte-order marks, and in text also no-break spaces. Hadoop would drop a mark from a file's first ID. */
const PADDING_OF_BYTES: string[] = [" ", "\t", "\xef\xbb\xbf"];
const PADDING_OF_TEXT: string[] = [...PADDING_OF_BYTES, "\xc2\xa0"];

function hasHighBytes(cell: string): boolean {
  return HIGH_BYTE.test(cell);
}

/** Whether a guess at the encoding falls back to Windows-1252 for this cell. */
export function needsFallback(cell: string): boolean {
  return hasHighBytes(cell) && !isUtf8(toBytes(cell));
}

/** A cell in UTF-8 and trimmed, or undefined if it is not valid in its encoding. */
export function decodeCell(cell: string, { kind, upperHalf }: Encoding): string | undefined {
  if (kind === "formulas") return trim(fromFormula(cell) ?? cell, PADDING_OF_BYTES);
  if (kind === "bytes" || !hasHighBytes(cell)) return trim(cell, PADDING_OF_BYTES);
  if (kind !== "code-page" && isUtf8(toBytes(cell))) {
    return kind === "decoded" && cell.includes(UNDEFINED_IN_UTF8) ? undefined : trim(cell, PADDING_OF_TEXT);
  }
  if (kind === "utf8" || kind === "decoded") return undefined;
  const page = upperHalf ?? WINDOWS_1252;
  const text = cell.replace(/[\x80-\xff]/g, (byte: string): string => page[byte.charCodeAt(0) - 128] ?? byte);
  return text.includes(UNDEFINED) ? undefined : trim(toByteString(text), PADDING_OF_TEXT);
}

export function trimText(cell: string): string {
  const isPlain =
    cell.charCodeAt(0) > 32 &&
    cell.charCodeAt(0) < 128 &&
    cell.charCodeAt(cell.length - 1) > 32 &&
    cell.charCodeAt(cell.length - 1) < 128;
  return isPlain ? cell : trim(cell, PADDING_OF_TEXT);
}

/**
 * Whether an ID that was read as Windows-1252 could be a word of a language that it serves. Other code pages come out
 * as runs of accents, as signs inside words, or as capitals after small letters.
 */
export function isWestern(id: string): boolean {
  return !/[^ -~]{3}|^[^ -~]{2}$|[a-z][^\p{L} -~’‘´–—·…®™°\xa0\xad]\p{L}|[a-z](?![A-Z])\p{Lu}|[a-z][‚„ƒ†‡ˆ‰¤¥¦¨¯±¸]/u.test(
    id,
  );
}

export function listPaddings(isText: boolean): string[] {
  return isText ? PADDING_OF_TEXT : PADDING_OF_BYTES;
}

function holdsAt(bytes: Uint8Array, at: number, text: string): boolean {
  for (let i = 0; i < text.length; i++) if (bytes[at + i] !== text.charCodeAt(i)) return false;
  return true;
}

/** Where some bytes start once the paddings before them are dropped. */
export function trimStart(bytes: Uint8Array, start: number, end: number, paddings: string[]): number {
  let at = start;
  for (let i = 0; i < paddings.length; i++) {
    if (at + paddings[i].length > end || !holdsAt(bytes, at, paddings[i])) continue;
    at += paddings[i].length;
    i = -1;
  }
  return at;
}

export function trimEnd(bytes: Uint8Array, start: number, end: number, paddings: string[]): number {
  let at = end;
  for (let i = 0; i < paddings.length; i++) {
    if (at - paddings[i].length < start || !holdsAt(bytes, at - paddings[i].length, paddings[i])) continue;
    at -= paddings[i].length;
    i = -1;
  }
  return at;
}

function trim(cell: string, paddings: string[]): string {
  const bytes = toBytes(cell);
  const start = trimStart(bytes, 0, bytes.length, paddings);
  return cell.slice(start, trimEnd(bytes, start, bytes.length, paddings));
}

/** A score's value, with a decimal point or comma; a boolean is 1 or 0. NaN if the cell is neither. */
export function parseScore(cell: string): number {
  if (/^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i.test(cell)) return Number(cell.replace(",", "."));
  if (/^[+-]?inf(inity)?$/i.test(cell)) return cell[0] === "-" ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  if (/^(true|t|yes|y)$/i.test(cell)) return 1;
  return /^(false|f|no|n)$/i.test(cell) ? 0 : Number.NaN;
}

/** Whether some bytes need no decoding. */
export function isClean(bytes: Buffer, { kind }: Encoding): boolean {
  if (kind === "bytes" || kind === "formulas") return kind === "bytes";
  if (kind === "code-page") return isAscii(bytes);
  return isUtf8(bytes) && !(kind === "decoded" && bytes.includes("\ufffd"));
}
