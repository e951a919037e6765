// The order of IDs, and the sort key that carries it through a shuffle that compares raw bytes.
//
// In `text` order an ID is its own key. In `natural` order a key starts with one character for the ID's class: below
// `O` a negative integer (longer ones first, digits complemented), above it any other integer (shorter ones first),
// and `~` for text. Every key byte is above TAB, so sorting whole lines sorts by field.
import { MINUS, ZERO } from "../base/bytes";
import { quote } from "../base/text";
import { MAX_INTEGER_DIGITS } from "../kernels/layout";

export const ORDERS = ["natural", "text"] as const;
export type Order = (typeof ORDERS)[number];

export const MAX_ID_BYTES = 4096;

/** An integer's class is this, plus or minus its number of digits. */
export const INTEGER_CLASS = 0x4f;
export const TEXT_CLASS = 0x7e;
/** A digit's code and its complement's add up to this. */
export const COMPLEMENT = 0x30 + 0x39;

function countIntegerDigits(id: string, first: number): number {
  const digits = id.length - first;
  if (digits > MAX_INTEGER_DIGITS || (id.charCodeAt(first) === ZERO && id.length > 1)) return 0;
  for (let i = first; i < id.length; i++) if ((id.charCodeAt(i) - ZERO) >>> 0 > 9) return 0;
  return digits;
}

/** Whether natural order takes an ID for an integer. */
export function isIntegerId(id: string): boolean {
  return countIntegerDigits(id, id.charCodeAt(0) === MINUS ? 1 : 0) > 0;
}

function complement(digits: string): string {
  let result = "";
  for (let i = 0; i < digits.length; i++) result += String.fromCharCode(COMPLEMENT - digits.charCodeAt(i));
  return result;
}

/** The key of an ID held as latin1, one character a byte. `<` on keys is the order of their IDs. */
export function toKey(id: string, order: Order): string {
  if (order === "text") return id;
  const isSigned = id.charCodeAt(0) === MINUS;
  const digits = countIntegerDigits(id, isSigned ? 1 : 0);
  if (digits === 0) return String.fromCharCode(TEXT_CLASS) + id;
  if (isSigned) return String.fromCharCode(INTEGER_CLASS - digits) + complement(id.slice(1));
  return String.fromCharCode(INTEGER_CLASS + digits) + id;
}

/** Whether a key in natural order is a class and then the ID as it is. */
export function holdsItsId(key: string): boolean {
  const kind = key.charCodeAt(0);
  return kind === TEXT_CLASS || kind === INTEGER_CLASS + key.length - 1;
}

export function fromKey(key: string, order: Order): string {
  if (order === "text") return key;
  if (holdsItsId(key)) return key.slice(1);
  if (key.charCodeAt(0) === INTEGER_CLASS - key.length + 1) return `-${complement(key.slice(1))}`;
  throw new Error(`${quote(Buffer.from(key, "latin1"))} is no sort key. Give a reducer its mapper's sorted output.`);
}
