// The types `date`, `dmy` and `mdy`: equal if the day is. A day is compared as `1970-03-04`. Where nothing says which of
// two numbers is the month, it is compared as `04/03/1970`. What is no date is compared as text.
import { MINUS } from "../../base/bytes";
import type { Kernel } from "../../kernels/kernel";
import { CELL_WORDS, START, STATE, TEXT } from "../../kernels/layout";
import { type Column, lengthOf, textOf } from "../columns/column";
import { changeSome, listWith, type Reading, setValue } from "./cells";
import { foldText } from "./text";

export type DateOrder = "dmy" | "mdy" | "unknown";
/** A key's dates of the one sort can equal none of the other. */
export type DateSort = "day" | "unordered";

const MONTHS: string[] = "january february march april may june july august september october november december".split(
  " ",
);
const LONGEST_DATE = 64;
const MOST_CACHED: number = 2 ** 16;
const SLASH = 0x2f;

const MIDNIGHT =
  /(,? |t|:)(0?0:00(:00([.,]0+)?)?|12:00(:00([.,]0+)?)? ?am) ?(z|utc|gmt)?([+-]\d\d(:?\d\d)?( [a-z]{3,4})?)?$/;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const NAME = "(?<month>[a-z]{3,9})\\.?";
const DAY = "(?<day>\\d\\d?)(st|nd|rd|th)?";
/** The forms that say which part is the month. */
const CLEAR_FORMS: RegExp[] = [
  /^(?<year>\d{4})[-/. ](?<month>\d\d?)[-/. ](?<day>\d\d?)$/,
  /^(?<year>(18|19|20|21)\d\d)(?<month>\d\d)(?<day>\d\d)$/,
  new RegExp(`^${DAY}(\\.| of)?[-/ ]?${NAME},?[-/ ]?(?<year>\\d{4})$`),
  new RegExp(`^${NAME}[-/ ]?${DAY}(, ?|[-/ ])(?<year>\\d{4})$`),
  new RegExp(`^(?<year>\\d{4})[-/ ]${NAME}[-/ ]${DAY}$`),
];
const UNORDERED = /^(\d\d?)(?:[-/ ]|\. ?)(\d\d?)(?:[-/ ]|\. ?)(\d{4}|\d\d)$/;

const caches: Record<DateOrder, Map<string, string>> = { dmy: new Map(), mdy: new Map(), unknown: new Map() };

const pad = (number: number): string => String(number).padStart(2, "0");

function isDay(month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && day <= 31;
}

/** A year of two digits stays so, since its century is not known. */
function spellDay(year: string, month: number, day: number): string | undefined {
  return isDay(month, day) ? `${year}-${pad(month)}-${pad(day)}` : undefined;
}

function readUnordered(date: string, order: DateOrder): string | undefined {
  const match = UNORDERED.exec(date);
  if (match === null) return undefined;
  const [first, second, year] = [Number(match[1]), Number(match[2]), match[3]];
  if (order !== "unknown") return order === "dmy" ? spellDay(year, second, first) : spellDay(year, first, second);
  return isDay(first, second) || isDay(second, first) ? `${pad(first)}/${pad(second)}/${year}` : undefined;
}

/** The text by which a date is compared, or undefined for no date. `text` has been folded. */
export function readDate(text: string, order: DateOrder): string | undefined {
  const date = text.replace(MIDNIGHT, "").replace(WEEKDAY, "");
  for (const form of CLEAR_FORMS) {
    const { year, month, day } = form.exec(date)?.groups ?? {};
    if (year === undefined) continue;
    const number = Number(month) || 1 + MONTHS.findIndex((name: string): boolean => name.startsWith(month));
    return spellDay(year, number, Number(day));
  }
  return readUnordered(date, order);
}

export function compareDates({ first, count }: Column, reading: Reading, order: DateOrder): void {
  const { kernel } = reading;
  const cache = caches[order];
  const others = listWith(kernel, count, (list) => kernel.run.findOtherDates(4 * first, count, list));
  changeSome(kernel, others, (some: Column): void => {
    foldText(some, reading);
    for (let cell = some.first; cell < some.first + CELL_WORDS * some.count; cell += CELL_WORDS) {
      if (lengthOf(kernel, cell) > LONGEST_DATE) continue;
      const text = textOf(kernel, cell);
      let day = cache.get(text);
      if (day === undefined) {
        day = readDate(text, order) ?? text;
        if (cache.size < MOST_CACHED) cache.set(text, day);
      }
      if (day !== text) setValue(kernel, cell, day);
    }
  });
}

/** The first cell from `from` on, and before `end`, that the type `date` has left as a date of one sort; or `end`. */
export function findSort(kernel: Kernel, from: number, end: number, sort: DateSort): number {
  const { bytes, words } = kernel;
  const [place, mark] = sort === "day" ? [4, MINUS] : [2, SLASH];
  for (let cell = from; cell < end; cell += CELL_WORDS) {
    if (bytes[words[cell + START] + place] !== mark || words[cell + STATE] < TEXT || lengthOf(kernel, cell) > 10)
      continue;
    const text = textOf(kernel, cell);
    if (readDate(text, "unknown") === text) return cell;
  }
  return end;
}
