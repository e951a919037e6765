// Sort keys (see order.ts) for IDs held as bytes.
import { copyShort, MINUS, markNonDigit, ZERO } from "../base/bytes";
import { MAX_INTEGER_DIGITS } from "../kernels/layout";
import { COMPLEMENT, INTEGER_CLASS, TEXT_CLASS } from "./order";

/** The number of digits of a canonical integer, negated for a negative one. 0 for any other ID. */
function signedDigitCount(view: DataView, start: number, end: number): number {
  const first = view.getUint8(start) === MINUS ? start + 1 : start;
  const digits = end - first;
  if (digits === 0 || digits > MAX_INTEGER_DIGITS) return 0;
  if (view.getUint8(first) === ZERO) return end - start === 1 ? 1 : 0;
  let at = first;
  for (; at + 4 <= end; at += 4) if (markNonDigit(view.getInt32(at, true)) !== 0) return 0;
  if ((markNonDigit(view.getInt32(at, true)) & ~(-1 << (8 * (end - at)))) !== 0) return 0;
  return first === start ? digits : -digits;
}

function copyComplemented(from: DataView, start: number, end: number, to: DataView, at: number): number {
  const fourComplements = Math.imul(COMPLEMENT, 0x01010101);
  for (let read = start, write = at; read < end; read += 4, write += 4) {
    to.setInt32(write, fourComplements - from.getInt32(read, true), true);
  }
  return at + end - start;
}

/** Writes an ID's key in natural order, and returns its end. */
export function encodeKey(from: DataView, start: number, end: number, to: DataView, at: number): number {
  const digits = signedDigitCount(from, start, end);
  to.setUint8(at, digits === 0 ? TEXT_CLASS : INTEGER_CLASS + digits);
  return digits < 0 ? copyComplemented(from, start + 1, end, to, at + 1) : copyShort(from, start, end, to, at + 1);
}

/** Compares two runs by unsigned bytes: negative, zero or positive. */
export function compareBytes(a: DataView, aAt: number, aEnd: number, b: DataView, bAt: number, bEnd: number): number {
  const shared = Math.min(aEnd - aAt, bEnd - bAt);
  let i = 0;
  while (i + 4 <= shared && a.getInt32(aAt + i, true) === b.getInt32(bAt + i, true)) i += 4;
  for (; i < shared; i++) {
    const difference = a.getUint8(aAt + i) - b.getUint8(bAt + i);
    if (difference !== 0) return difference;
  }
  return aEnd - aAt - (bEnd - bAt);
}
