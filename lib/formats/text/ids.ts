// From a cell to an ID: decoding, trimming, and what makes one invalid or suspect. All text here is latin1.
import { isUtf8 } from "node:buffer";
import { formatCount } from "../../base/text";
import { MAX_ID_BYTES } from "../../ids/order";
import type { Remark } from "./block";
import { type Encoding, toByteString, toBytes } from "./layout";

export const DEFAULT_NULLS: string[] = ["", "\\N", "NULL", "null"];

/** Other tools' markers of a missing value. They can be real IDs, so they only earn a warning. */
export const NULL_LIKE: string[] = [
  ..."NA N/A n/a <NA> NaN nan None none Null (null) nil undefined - ?".split(" "),
  ..."#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL!".split(" "),
];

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
  if (kind === "bytes" || !hasHighBytes(cell)) return trim(cell, PADDING_OF_BYTES);
  if (kind !== "code-page" && isUtf8(toBytes(cell))) {
    return kind === "decoded" && cell.includes(UNDEFINED_IN_UTF8) ? undefined : trim(cell, PADDING_OF_TEXT);
  }
  if (kind === "utf8" || kind === "decoded") return undefined;
  const page = upperHalf ?? WINDOWS_1252;
  const text = cell.replace(/[\x80-\xff]/g, (byte: string): string => page[byte.charCodeAt(0) - 128] ?? byte);
  return text.includes(UNDEFINED) ? undefined : trim(toByteString(text), PADDING_OF_TEXT);
}

function trim(cell: string, paddings: string[]): string {
  let start = 0;
  let end = cell.length;
  for (let before = -1; before !== end - start; ) {
    before = end - start;
    for (const padding of paddings) {
      if (start < end && cell.startsWith(padding, start)) start += padding.length;
      if (start < end && cell.endsWith(padding, end)) end -= padding.length;
    }
  }
  return cell.slice(start, end);
}

export const TOO_LONG: string = `an ID is longer than ${formatCount(MAX_ID_BYTES)} bytes`;

/** Why this cannot be an ID, if it cannot. */
export function findIdFault(id: string): string | undefined {
  if (id === "") return "an ID is empty";
  if (id.length > MAX_ID_BYTES) return TOO_LONG;
  if (!/[\x00-\x1f\x7f]/.test(id)) return undefined;
  return /[\r\n]/.test(id) ? "an ID holds a line break" : "an ID holds a control character";
}

/** How an ID seems to have been rewritten by a spreadsheet or a data frame, if it does. */
export function findDamage(id: string): Remark | undefined {
  if (/^-?\d+\.00?$/.test(id)) return "float";
  return /^-?\d([.,]\d+)?e\+\d\d$/i.test(id) ? "scientific" : undefined;
}

/** A score's value, with a decimal point or comma. NaN if the cell is no number. */
export function parseScore(cell: string): number {
  if (/^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i.test(cell)) return Number(cell.replace(",", "."));
  if (/^[+-]?inf(inity)?$/i.test(cell)) return cell[0] === "-" ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  return Number.NaN;
}
