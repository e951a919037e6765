// Parquet's whole numbers, from any of their stored forms straight to packed IDs (see ids/packed.ts).
import { GROUP, IdKind } from "../../ids/packed";
import type { Column } from "./layout";

const WORD: number = 2 ** 32;

export const IntegerForm = {
  none: 0,
  int32: 1,
  uint32: 2,
  int64: 3,
  uint64: 4,
  float: 5,
  double: 6,
  bigEndian: 7,
} as const;

/** How a column's values, or a decimal's digits, are stored. */
export function findIntegerForm({ meaning, type, width }: Column): number {
  if (meaning === "float") return width === 4 ? IntegerForm.float : IntegerForm.double;
  if (meaning === "unsigned") return width === 4 ? IntegerForm.uint32 : IntegerForm.uint64;
  if (meaning !== "signed" && meaning !== "decimal") return IntegerForm.none;
  return type === "INT32" ? IntegerForm.int32 : type === "INT64" ? IntegerForm.int64 : IntegerForm.bigEndian;
}

/** Packs a magnitude of two unsigned words into three words. */
function packMagnitude(kind: number, high: number, low: number, to: Int32Array, at: number): void {
  // Each quotient of doubles may be off by one. The remainders are exact, since they are small and wrap as words do.
  const value = (high >>> 0) * WORD + (low >>> 0);
  const quotient = (value * 1e-8) | 0;
  let top = (value * 1e-16) | 0;
  let middle = (quotient - Math.imul(top, GROUP)) | 0;
  let bottom = (low - Math.imul(quotient, GROUP)) | 0;
  if (bottom >>> 0 >= GROUP) {
    middle += Math.sign(bottom);
    bottom -= Math.sign(bottom) * GROUP;
  }
  if (middle >>> 0 >= GROUP) {
    top += Math.sign(middle);
    middle -= Math.sign(middle) * GROUP;
  }
  to[at] = (top << 2) | kind;
  to[at + 1] = middle;
  to[at + 2] = bottom;
}

export function packSigned(high: number, low: number, to: Int32Array, at: number): void {
  // Without a branch, which hashed IDs would mispredict half the time.
  const sign = high >> 31;
  const carry = sign & Number(low === 0);
  packMagnitude(
    IdKind.positive | (sign & IdKind.negative),
    ((high ^ sign) + carry) | 0,
    ((low ^ sign) - sign) | 0,
    to,
    at,
  );
}

function packFloat(value: number, to: Int32Array, at: number): boolean {
  if (!Number.isSafeInteger(value)) return false;
  const size = Math.abs(value);
  packMagnitude(value < 0 ? IdKind.negative : IdKind.positive, (size / WORD) | 0, size | 0, to, at);
  return true;
}

function packBigEndian(view: DataView, start: number, end: number, to: Int32Array, at: number): boolean {
  if (start === end) return false;
  const sign = view.getInt8(start) >> 7;
  let [high, low] = [sign, sign];
  let next = start;
  for (; next < end - 8; next++) if (view.getInt8(next) !== sign) return false;
  for (; next < end; next++) {
    high = (high << 8) | (low >>> 24);
    low = (low << 8) | view.getUint8(next);
  }
  if (sign === 0) packMagnitude(IdKind.positive, high, low, to, at);
  else packSigned(high, low, to, at);
  return sign === 0 || high < 0;
}

/** Packs a value into three words. False for a float that is no whole number below 2^53, and a decimal past 64 bits. */
export function packInteger(
  form: number,
  view: DataView,
  start: number,
  end: number,
  to: Int32Array,
  at: number,
): boolean {
  if (form === IntegerForm.bigEndian) return packBigEndian(view, start, end, to, at);
  if (form === IntegerForm.double) return packFloat(view.getFloat64(start, true), to, at);
  if (form === IntegerForm.float) return packFloat(view.getFloat32(start, true), to, at);
  const low = view.getInt32(start, true);
  if (form === IntegerForm.int64) packSigned(view.getInt32(start + 4, true), low, to, at);
  else if (form === IntegerForm.int32) packSigned(low >> 31, low, to, at);
  else packMagnitude(IdKind.positive, form === IntegerForm.uint64 ? view.getInt32(start + 4, true) : 0, low, to, at);
  return true;
}
