// The order of the values of `--label-by`. Numbers come before dates and dates before text, whichever end is wanted, so
// that a word for a missing value never wins over a real one.
import { type DateOrder, readDate } from "./date";

const Sort = { number: 0, date: 1, text: 2 } as const;

export interface Rank {
  sort: (typeof Sort)[keyof typeof Sort];
  /** A number, or an instant in whole seconds. */
  value: number;
  /** What decides between equal values: an integer's digits, a fraction of a second, or text. */
  rest: bigint | number | string;
  /** Whether it looks like a number or a date, and could be read in two ways. */
  isUnclear?: boolean;
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const WITH_COMMAS = /^[+-]?[\d.]+(,[\d.]+)+$/;
const INTEGER = /^[+-]?\d+$/;
const TIME = /(?:,? |t)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([ap]m)? ?(?:z|utc|gmt)?(?:([+-])(\d\d):?(\d\d)?)?$/;
const ISO_DAY = /^(\d+)-(\d\d)-(\d\d)$/;
const LONGEST_DATE = 64;

function readInstant(text: string, order: DateOrder): Rank | undefined {
  const time = TIME.exec(text);
  const date = time ? text.slice(0, time.index) : text;
  const day = /^\d{4}-\d\d-\d\d$/.test(date) ? date : readDate(date, order);
  if (day === undefined) return undefined;
  const [, year, month, dayOfMonth] = ISO_DAY.exec(day)?.map(Number) ?? [];
  if (year === undefined) return { sort: Sort.text, value: 0, rest: text, isUnclear: true };
  const [, hours = 0, minutes = 0, seconds = 0, fraction = 0, half, sign, zoneHours = 0, zoneMinutes = 0] = time ?? [];
  const hour = half ? (Number(hours) % 12) + (half === "pm" ? 12 : 0) : Number(hours);
  const zone = (sign === "-" ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes));
  // As in POSIX, a year of two digits lies between 1969 and 2068.
  const fullYear = year < 69 ? 2000 + year : year;
  const value = Date.UTC(fullYear, month - 1, dayOfMonth, hour, Number(minutes) - zone, Number(seconds)) / 1000;
  return { sort: Sort.date, value, rest: Number(`0.${fraction}`) };
}

/** `text` is latin1. */
export function readRank(text: string, order: DateOrder): Rank {
  if (NUMBER.test(text)) {
    const value = Number(text);
    const isRounded = Math.abs(value) > Number.MAX_SAFE_INTEGER && Number.isFinite(value);
    return { sort: Sort.number, value, rest: isRounded ? BigInt(INTEGER.test(text) ? text : value) : 0 };
  }
  const instant = text.length <= LONGEST_DATE ? readInstant(text.toLowerCase(), order) : undefined;
  return instant ?? { sort: Sort.text, value: 0, rest: text, isUnclear: WITH_COMMAS.test(text) };
}

/** Negative if `a` is the better, which is the greater unless `isLeast`. */
export function compareRanks(a: Rank, b: Rank, isLeast: boolean): number {
  if (a.sort !== b.sort) return a.sort - b.sort;
  const [first, second] = a.value === b.value ? [a.rest, b.rest] : [a.value, b.value];
  return first === second ? 0 : first < second === isLeast ? -1 : 1;
}
