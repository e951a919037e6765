// The columns that options name, and which ID column gets which kind.
import { Exit, InputError, usageError } from "../../../lib/base/errors";
import { countOf } from "../../../lib/base/text";
import { wordsOf } from "../../../lib/formats/common/column-names";
import type { Linking, WantedColumn } from "../../../lib/formats/common/linking";
import { findName } from "./names";
import { show } from "./readings";
import { isInteger, type SampleRow } from "./sample";
import type { SampleTable } from "./table";

export function findColumn(wanted: string, option: string, table: SampleTable): number {
  const { names, shownNames, rows, width, evidence } = table;
  const file = evidence.name;
  const widest = Math.max(width, ...rows.map((row: SampleRow): number => row.count));
  const column = isInteger(wanted) ? Number(wanted) - 1 : findName(names ?? [], wanted);
  if (column >= 0 && column < widest) {
    if (isInteger(wanted) || names?.lastIndexOf(names[column]) === column) return column;
    const cause = `two columns are named ${show(wanted)}`;
    throw new InputError({ file, cause, remedy: `Give ${option} a number instead.` }, Exit.usage);
  }
  const known = shownNames
    ? `Its columns are ${shownNames.slice(0, 20).map(show).join(", ")}`
    : `It has ${countOf(widest, "column")} and ${names ? "no such name in its header" : "no header"}`;
  const cause = `an unknown column, ${show(wanted)}. ${known}; numbers count from 1`;
  throw new InputError({ file, cause, remedy: `Correct ${option}.` }, Exit.usage);
}

/** The columns of the slots from `first` on, which all have names. */
export function findSlots({ columns }: Linking, first: number, table: SampleTable): number[] {
  return columns
    .slice(first)
    .map(({ name, option }: WantedColumn): number => findColumn(name as string, option, table));
}

/** Refuses a column that serves twice. */
export function checkSlots({ columns: wanted, idSlots }: Linking, columns: number[], table: SampleTable): void {
  const file = table.evidence.name;
  for (const [slot, column] of columns.entries()) {
    const [earlier, { option }] = [wanted[columns.indexOf(column)].option, wanted[slot]];
    if (columns.indexOf(column) < slot) {
      const who = earlier === option ? `${option} names one column twice` : `${earlier} and ${option} name one column`;
      throw usageError(option === "--link-on" ? `${who}, in two ways. Spell it alike.` : `${who}.`);
    }
    if (column !== table.scoreColumn) continue;
    const isEnd = slot < idSlots && option === "--columns";
    const cause = isEnd ? "an ID column. Name the ID columns with --columns" : `a column of ${option}`;
    throw usageError(`${file}: --score names ${cause}.`);
  }
}

/**
 * Puts detected ends in the order of their kinds. That is from left to right, unless the part before had them the
 * other way round, or the kinds' columns name their sides.
 */
export function orderEnds(ends: number[], { kinds = [] }: Linking, table: SampleTable): number[] {
  const { names, kindColumns, evidence } = table;
  const { previous } = evidence;
  const nameOf = (column: number): string => names?.[column] ?? "";
  const listOwnWords = ([one, other]: number[]): string =>
    wordsOf(nameOf(one))
      .filter((word: string): boolean => !wordsOf(nameOf(other)).includes(word))
      .join();
  const swapped = ends.toReversed();
  const isAsBefore = swapped.every(
    (column, side) => names && nameOf(column) === previous?.names?.[previous.columns[side]],
  );
  const side = kindColumns.length === 2 ? listOwnWords(kindColumns) : "";
  const isOtherSide = side !== "" && side === listOwnWords(swapped);
  const ordered = (isAsBefore && nameOf(ends[0]) !== nameOf(ends[1])) || isOtherSide ? swapped : ends;
  const [first, second] = kinds.map((kind): string =>
    typeof kind === "string" ? `the kind ${show(kind)}` : `the kinds in ${table.describe(kindColumns[kind - 2])}`,
  );
  const [a, b] = ordered.map((column: number): string => table.describe(column));
  table.notices.push(`${a} has ${first}, and ${b} ${second}; --columns sets another order.`);
  return ordered;
}
