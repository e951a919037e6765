// The scanners' looks at single cells, four bytes at a time.
import { COMMA, CR, DOT, firstMarkedByte, LF, MINUS, markControl, PLUS, SPACE, ZERO } from "../../base/bytes";
import { MAX_ID_BYTES } from "../../ids/order";
import type { ScanPlan } from "./scan-plan";

export const TWO_QUOTES = 0x2222;
/** Up to this many digits, and the power of ten that divides them, are exact as doubles. */
const EXACT_DIGITS = 15;

export function markByte(word: number, fourOfIt: number): number {
  const difference = word ^ fourOfIt;
  return (difference - 0x01010101) & ~difference;
}

/** The first `stop` byte, control character or, unless `highBytes`, byte above 127. */
export function findCellEnd(view: DataView, start: number, stop: number, highBytes: boolean): number {
  const stops = Math.imul(stop, 0x01010101);
  const highBits = highBytes ? 0 : -1;
  for (let at = start; ; at += 4) {
    const word = view.getInt32(at, true);
    const special = markByte(word, stops) | markByte(word, 0x7f7f7f7f);
    const marks = (special | markControl(word) | (word & highBits)) & 0x80808080;
    if (marks !== 0) return at + firstMarkedByte(marks);
  }
}

/** The next line's start, given the byte before `at`; or -1 if that is no line break. */
export function passBreak(view: DataView, at: number, byte: number): number {
  if (byte === LF) return at;
  if (byte !== CR) return -1;
  return view.getUint8(at) === LF ? at + 1 : at;
}

/** Whether an ID's cell is empty, too long, perhaps in need of trimming, watched, or ends like `1.0` or `1E+11`. */
export function isDoubtful(view: DataView, start: number, end: number, plan: ScanPlan): boolean {
  const length = end - start;
  if (length === 0 || length > MAX_ID_BYTES) return true;
  if (mayBePadded(view, start, end)) return true;
  if (plan.watched.mayHold(view, start, end) || plan.excluded?.mayHold(view, start, end)) return true;
  if (length < 3) return false;
  const third = view.getUint8(end - 3);
  const endsInZero = view.getUint8(end - 1) === ZERO;
  return third === PLUS || (endsInZero && plan.watchesFloats && (third === DOT || view.getUint8(end - 2) === DOT));
}

/** Whether a cell that is not empty may be in need of trimming. */
export function mayBePadded(view: DataView, start: number, end: number): boolean {
  const first = view.getUint8(start);
  const last = view.getUint8(end - 1);
  if (first === SPACE || last === SPACE) return true;
  if ((first | last) < 128 || end - start < 2) return false;
  return isPadding(view, start) || isPadding(view, end - (last === 0xa0 ? 2 : Math.min(3, end - start)));
}

/** Whether a no-break space or a byte-order mark may start here. */
function isPadding(view: DataView, at: number): boolean {
  const two = view.getUint16(at);
  return two === 0xc2a0 || two === 0xefbb;
}

/**
 * The value of a plain decimal, or NaN if it is none. A long one may be off in its last digits, so it is NaN too unless
 * it is clear of all `cutoffs`. A cutoff of NaN makes every value exact.
 */
export function readScore(view: DataView, start: number, end: number, cutoffs: Float64Array): number {
  const negative = view.getUint8(start) === MINUS;
  let digits = 0;
  let value = 0;
  let scale = 0;
  for (let at = negative ? start + 1 : start; at < end; at++) {
    const byte = view.getUint8(at);
    if ((byte - ZERO) >>> 0 <= 9) {
      value = value * 10 + (byte - ZERO);
      scale *= 10;
      digits++;
    } else if ((byte === DOT || byte === COMMA) && scale === 0) scale = 1;
    else return Number.NaN;
  }
  if (digits === 0 || digits > 2 * EXACT_DIGITS) return Number.NaN;
  const score = (negative ? -value : value) / (scale || 1);
  for (let i = 0; digits > EXACT_DIGITS && i < cutoffs.length; i++) {
    if (!(Math.abs(score - cutoffs[i]) > 1e-12 * Math.abs(score))) return Number.NaN;
  }
  return score;
}
