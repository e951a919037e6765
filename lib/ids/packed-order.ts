// The order of IDs (see order.ts) on their packed form.
import { PADDING, viewOf } from "../base/bytes";
import { compareBytes, encodeKey } from "./byte-keys";
import { MAX_ID_BYTES } from "./order";
import { IdKind, packedLength, spellPacked } from "./packed";

const leftKey: DataView = viewOf(new Uint8Array(1 + MAX_ID_BYTES + PADDING));
const rightKey: DataView = viewOf(new Uint8Array(1 + MAX_ID_BYTES + PADDING));

function spellKey(words: Int32Array, at: number, isNatural: boolean, to: DataView): number {
  return isNatural ? encodeKey(to, 1, spellPacked(words, at, to, 1), to, 0) : spellPacked(words, at, to, 0);
}

function compareStoredBytes(left: Int32Array, a: number, right: Int32Array, b: number): number {
  for (let i = 1, length = packedLength(Math.min(left[a], right[b])); i < length; i++) {
    const differs = left[a + i] ^ right[b + i];
    if (differs !== 0) {
      const shift = (31 - Math.clz32(differs & -differs)) & ~7;
      return ((left[a + i] >> shift) & 0xff) - ((right[b + i] >> shift) & 0xff);
    }
  }
  return left[a] - right[b];
}

/** Negative, zero or positive. IDs of one kind and form are compared without being spelled. */
export function comparePacked(left: Int32Array, a: number, right: Int32Array, b: number, isNatural: boolean): number {
  const headA = left[a];
  const headB = right[b];
  if ((headA & headB & 1) === 1 && isNatural) {
    if (((headA ^ headB) & 2) !== 0) return (headB & 2) - (headA & 2);
    const difference = headA - headB || left[a + 1] - right[b + 1] || left[a + 2] - right[b + 2];
    return (headA & 3) === IdKind.positive ? difference : 0 - difference;
  }
  if (((headA | headB) & 3) === IdKind.text || (headA === headB && headA > 0xffff)) {
    return compareStoredBytes(left, a, right, b);
  }
  return compareBytes(
    leftKey,
    0,
    spellKey(left, a, isNatural, leftKey),
    rightKey,
    0,
    spellKey(right, b, isNatural, rightKey),
  );
}
