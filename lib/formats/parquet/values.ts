// A stored value as the text that it stands for, and as a score. Text is latin1.
import { PADDING, SPACE, viewOf } from "../../base/bytes";
import { HexForm, spellHex } from "../../ids/hex";
import { IdKind, spellPacked } from "../../ids/packed";
import { findIntegerForm, IntegerForm, packInteger } from "./integers";
import type { Column } from "./layout";
import { MAX_DECIMAL_BYTES } from "./schema";

export const UUID_FORM: number = HexForm.lower | HexForm.dashed;
/** What `spell` returns for a value that only `toText` can give. */
export const UNSPELLED = -1;

const DAY_SECONDS = 86_400;
/** The Julian day of 1970-01-01, from which INT96 counts. */
const EPOCH_DAY = 2_440_588n;
const MAX_CACHED_DATES: number = 2 ** 16;

const words: Int32Array = new Int32Array(4);
export const spelled: Buffer = Buffer.alloc(64 + PADDING);
export const spelledView: DataView = viewOf(spelled);
const dates = new Map<number, string>();

export function bytesOf(view: DataView, start: number, end: number): Buffer {
  return Buffer.from(view.buffer, view.byteOffset + start, end - start);
}

/** Whether text is printable ASCII with no blank at either end, which no encoding or trimming changes. */
export function isPlainText(view: DataView, start: number, end: number): boolean {
  if (start === end || view.getUint8(start) === SPACE || view.getUint8(end - 1) === SPACE) return false;
  let marks = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) marks |= markUnprintable(view.getInt32(at, true));
  return (marks | (markUnprintable(view.getInt32(at, true)) & ~(-1 << (8 * (end - at))))) === 0;
}

function markUnprintable(word: number): number {
  return (word | (word - 0x20202020) | (word + 0x01010101)) & 0x80808080;
}

/** Whether text is valid UTF-8 that trimming leaves as it is. It may say no to some that is. */
export function isPlainUtf8(view: DataView, start: number, end: number): boolean {
  if (start === end || view.getUint8(start) === SPACE || view.getUint8(end - 1) === SPACE) return false;
  for (let at = start; at < end; ) {
    const lead = view.getUint8(at++);
    if (lead >= SPACE && lead < 0x7f) continue;
    // C2 and EF start the marks that are trimmed; after E0, ED and F0 to F4, not all bytes are valid.
    const more = lead > 0xc2 && lead < 0xe0 ? 1 : lead > 0xe0 && lead < 0xed ? 2 : 0;
    if (more === 0 || at + more > end) return false;
    for (const last = at + more; at < last; at++) if (view.getUint8(at) >> 6 !== 2) return false;
  }
  return true;
}

function readDecimal({ type }: Column, view: DataView, start: number, end: number): bigint | undefined {
  if (type === "INT32") return BigInt(view.getInt32(start, true));
  if (type === "INT64") return view.getBigInt64(start, true);
  if (start === end || end - start > MAX_DECIMAL_BYTES) return undefined;
  return BigInt.asIntN(8 * (end - start), BigInt(`0x${bytesOf(view, start, end).toString("hex")}`));
}

function withPoint(value: bigint, scale: number): string {
  if (scale === 0) return String(value);
  const digits = String(value < 0n ? -value : value).padStart(scale + 1, "0");
  return `${value < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

function spellDate(day: number): string {
  let text = dates.get(day);
  if (text === undefined) {
    text = new Date(1000 * DAY_SECONDS * day).toJSON()?.split("T")[0] ?? `day ${day}`;
    if (dates.size < MAX_CACHED_DATES) dates.set(day, text);
  }
  return text;
}

/** As `2024-05-17 09:30:00.25`, whatever the unit. */
function spellTimestamp({ type, scale }: Column, view: DataView, start: number): string {
  const second = 10n ** BigInt(scale);
  const day = BigInt(DAY_SECONDS) * second;
  const days = type === "INT96" ? BigInt(view.getInt32(start + 8, true)) - EPOCH_DAY : 0n;
  const ticks = days * day + view.getBigInt64(start, true);
  const inDay = ((ticks % day) + day) % day;
  const time = new Date(1000 * Number(inDay / second)).toJSON().slice(11, 19);
  const fraction = withPoint(inDay % second, scale)
    .slice(1)
    .replace(/\.?0*$/, "");
  return `${spellDate(Number((ticks - inDay) / day))} ${time}${fraction}`;
}

/** The shortest decimal that a 32-bit float stands for, so that a stored 0.9 passes a least score of 0.9. */
function widen(value: number): number {
  for (let power = 1; power <= 1e15; power *= 10) {
    const rounded = Math.round(value * power) / power;
    if (Math.fround(rounded) === value) return rounded;
  }
  return Number(value.toPrecision(7));
}

/** Reads one column's values. */
export class Values {
  /** `none` unless the values are, or may be, whole numbers. */
  readonly form: number;
  readonly isText: boolean;
  readonly isUuid: boolean;
  private readonly digitsForm: number;

  constructor(readonly column: Column) {
    this.digitsForm = findIntegerForm(column);
    this.form = column.scale === 0 ? this.digitsForm : IntegerForm.none;
    this.isText = column.meaning === "text";
    this.isUuid = column.meaning === "uuid";
  }

  /** Writes an integer of up to 64 bits or a UUID to `spelled`, and returns its end. */
  spell(view: DataView, start: number, end: number): number {
    if (this.isUuid) {
      for (let i = 0; i < 4; i++) words[i] = view.getInt32(start + 4 * i, true);
      return spellHex(words, 0, 4, UUID_FORM, spelledView, 0);
    }
    const isPacked = this.form !== IntegerForm.none && packInteger(this.form, view, start, end, words, 0);
    return isPacked ? spellPacked(words, 0, spelledView, 0) : UNSPELLED;
  }

  /** Any value, with text as it is stored. Undefined for a type that has no text, and a decimal with no digits. */
  toText(view: DataView, start: number, end: number): string | undefined {
    const { column } = this;
    const length = this.spell(view, start, end);
    if (length !== UNSPELLED) return spelled.toString("latin1", 0, length);
    if (this.isText) return bytesOf(view, start, end).toString("latin1");
    if (column.meaning === "float") return String(this.toNumber(view, start, end));
    if (column.meaning === "date") return spellDate(view.getInt32(start, true));
    if (column.meaning === "timestamp") return spellTimestamp(column, view, start);
    if (column.meaning === "boolean") return String(view.getUint8(start) === 1);
    const digits = column.meaning === "decimal" ? readDecimal(column, view, start, end) : undefined;
    return digits === undefined ? undefined : withPoint(digits, column.scale);
  }

  /** For a column of numbers. */
  toNumber(view: DataView, start: number, end: number): number {
    const { digitsForm } = this;
    if (digitsForm === IntegerForm.double) return view.getFloat64(start, true);
    if (digitsForm === IntegerForm.float) return widen(view.getFloat32(start, true));
    const { scale } = this.column;
    // Below 10^15 and 10^22, both numbers are exact, and so their quotient is rounded as the text would be.
    if (scale <= 22 && packInteger(digitsForm, view, start, end, words, 0) && words[0] >> 2 === 0 && words[1] < 1e7)
      return ((words[0] === IdKind.negative ? -1 : 1) * (words[1] * 1e8 + words[2])) / POWERS[scale];
    return Number(this.toText(view, start, end));
  }
}

const POWERS: number[] = Array.from({ length: 23 }, (_, power: number): number => Number(`1e${power}`));
