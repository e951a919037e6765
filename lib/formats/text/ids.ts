// From a cell to an ID: decoding and trimming. All text here is latin1.
import { isAscii, isUtf8 } from "node:buffer";
import { fromFormula } from "../output/excel";
import { type Encoding, toByteString, toBytes } from "./layout";

/** How spreadsheets start a row of sums. */
export const TOTALS: string[] = ["Total", "TOTAL", "Totals", "Grand Total", "Sum"];

const UNDEFINED = "\ufffd";

const HIGH_BYTE = /[\x80-\xff]/;
/** Blanks and byte-order marks, and in text also no-break spaces. Hadoop would drop a mark from a file's first ID. */
const PADDING_OF_BYTES: string[] = [" ", "\t", "\xef\xbb\xbf"];
const PADDING_OF_TEXT: string[] = [...PADDING_OF_BYTES, "\xc2\xa0"];

/** A cell in UTF-8, or undefined if it is not valid in its encoding. */
export function decodeCell(cell: string, { kind, upperHalf = "" }: Encoding): string | undefined {
  if (kind === "formulas") return fromFormula(cell) ?? cell;
  if (kind === "bytes" || !HIGH_BYTE.test(cell)) return cell;
  if (kind !== "code-page") return isClean(toBytes(cell), { kind }) ? cell : undefined;
  const text = cell.replace(/[\x80-\xff]/g, (byte: string): string => upperHalf[byte.charCodeAt(0) - 128]);
  return text.includes(UNDEFINED) ? undefined : toByteString(text);
}

export function trimText(cell: string): string {
  const isPlain =
    cell.charCodeAt(0) > 32 &&
    cell.charCodeAt(0) < 128 &&
    cell.charCodeAt(cell.length - 1) > 32 &&
    cell.charCodeAt(cell.length - 1) < 128;
  return isPlain ? cell : trim(cell, PADDING_OF_TEXT);
}

export function listPaddings(isText: boolean): string[] {
  return isText ? PADDING_OF_TEXT : PADDING_OF_BYTES;
}

export function holdsAt(bytes: Uint8Array, at: number, text: string): boolean {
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
  return isUtf8(bytes) && !(kind === "decoded" && bytes.includes(UNDEFINED));
}
