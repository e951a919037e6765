// Quick looks at a value's bytes, which spare most values the checks that need a string.
import { DOT, markControl, PLUS, SPACE, ZERO } from "../../base/bytes";
import { MAX_PLAIN_VALUE_BYTES } from "../../ids/value-node";

/** Whether bytes can stand in any node's ID as they are: not too few or many, and no control character, 0x7F or 0xFF. */
export function isRegular(view: DataView, start: number, end: number): boolean {
  if ((end - start - 1) >>> 0 >= MAX_PLAIN_VALUE_BYTES || view.getUint8(end - 1) === SPACE) return false;
  let marks = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) marks |= markIrregular(view.getInt32(at, true));
  return (marks | (markIrregular(view.getInt32(at, true)) & ~(-1 << (8 * (end - at))))) === 0;
}

function markIrregular(word: number): number {
  return markControl(word) | (((word & 0x7f7f7f7f) + 0x01010101) & 0x80808080);
}

/** Whether a value ends like `1.0` or `1E+11`. */
export function mayBeDamaged(view: DataView, start: number, end: number): boolean {
  if (end - start < 3) return false;
  const third = view.getUint8(end - 3);
  return third === PLUS || (view.getUint8(end - 1) === ZERO && (third === DOT || view.getUint8(end - 2) === DOT));
}
