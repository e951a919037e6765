// A stored value as the text that it stands for, and as a score. Text is latin1.
import type { Column } from "./layout";
import { MAX_DECIMAL_BYTES } from "./schema";

const DAY_SECONDS = 86_400;
/** The Julian day of 1970-01-01, from which INT96 counts. */
const EPOCH_DAY = 2_440_588n;
const MAX_CACHED_DATES: number = 2 ** 16;

const dates = new Map<number, string>();

function bytesOf(view: DataView, start: number, end: number): Buffer {
  return Buffer.from(view.buffer, view.byteOffset + start, end - start);
}

/** An integer, or a decimal's digits. */
function readDigits({ type, meaning }: Column, view: DataView, start: number, end: number): bigint | undefined {
  if (meaning === "unsigned")
    return type === "INT32" ? BigInt(view.getUint32(start, true)) : view.getBigUint64(start, true);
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

/** Any value, with text as it is stored. Undefined for a type that has no text, and a decimal with no digits. */
export function toText(column: Column, view: DataView, start: number, end: number): string | undefined {
  const { meaning } = column;
  if (meaning === "other") return undefined;
  if (meaning === "text") return bytesOf(view, start, end).toString("latin1");
  if (meaning === "uuid")
    return bytesOf(view, start, end)
      .toString("hex")
      .replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  if (meaning === "float") return String(toNumber(column, view, start, end));
  if (meaning === "date") return spellDate(view.getInt32(start, true));
  if (meaning === "timestamp") return spellTimestamp(column, view, start);
  if (meaning === "boolean") return String(view.getUint8(start) === 1);
  const digits = readDigits(column, view, start, end);
  return digits === undefined ? undefined : withPoint(digits, column.scale);
}

/** For a column of numbers or booleans. */
export function toNumber(column: Column, view: DataView, start: number, end: number): number {
  const { type, scale } = column;
  if (type === "BOOLEAN") return view.getUint8(start);
  if (type === "DOUBLE") return view.getFloat64(start, true);
  if (type === "FLOAT") return widen(view.getFloat32(start, true));
  const digits = Number(readDigits(column, view, start, end));
  // Below 2^53 and 10^22, both numbers are exact, and so their quotient is rounded as the text would be.
  return scale <= 22 && Number.isSafeInteger(digits)
    ? digits / POWERS[scale]
    : Number(toText(column, view, start, end));
}

const POWERS: number[] = Array.from({ length: 23 }, (_, power: number): number => Number(`1e${power}`));
