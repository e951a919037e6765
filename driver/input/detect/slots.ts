// The columns that options name, and which ID column gets which kind.
import { Exit, InputError, type InputFault, usageError } from "../../../lib/base/errors";
import { countOf } from "../../../lib/base/text";
import { wordsOf } from "../../../lib/formats/common/column-names";
import { type Linking, namesKeys, namesOf, type WantedColumn } from "../../../lib/formats/common/linking";
import { TYPE_NAMES } from "../../../lib/formats/values/types";
import { findName } from "./names";
import { show } from "./readings";
import { isInteger, type SampleRow } from "./sample";
import type { SampleTable } from "./table";

/** In place of a key's column that a table lacks. */
export const LACKING = -1;

function countColumns({ rows, width }: SampleTable): number {
  return Math.max(width, ...rows.map((row: SampleRow): number => row.count));
}

function locate(wanted: string, table: SampleTable): number {
  const column = isInteger(wanted) ? Number(wanted) - 1 : findName(table.names ?? [], wanted);
  return column >= 0 && column < countColumns(table) ? column : LACKING;
}

/** What to do about a name that an option gives and no file has. */
export function adviseOnUnknown(wanted: string, option: string): string {
  const types =
    option !== "--label-by" && namesKeys(option) && wanted.includes(":")
      ? ` Its types are ${TYPE_NAMES.join(", ")}.`
      : "";
  return `Correct ${option}.${types}`;
}

function describeUnknown(wanted: string, option: string, table: SampleTable): InputFault {
  const { names, shownNames, evidence } = table;
  const known = shownNames
    ? `Its columns are ${shownNames.slice(0, 20).map(show).join(", ")}`
    : `It has ${countOf(countColumns(table), "column")} and ${names ? "no such name in its header" : "no header"}`;
  const cause = `an unknown column, ${show(wanted)}. ${known}; numbers count from 1`;
  return { file: evidence.name, cause, remedy: adviseOnUnknown(wanted, option) };
}

export function findColumn(wanted: string, option: string, table: SampleTable): number {
  const { names, evidence } = table;
  const column = locate(wanted, table);
  if (column === LACKING) throw new InputError(describeUnknown(wanted, option, table), Exit.usage);
  if (isInteger(wanted) || names?.lastIndexOf(names[column]) === column) return column;
  const cause = `two columns are named ${show(wanted)}`;
  throw new InputError({ file: evidence.name, cause, remedy: `Give ${option} a number instead.` }, Exit.usage);
}

/** The columns of the slots from `first` on, which all have names. A table with a header may lack some of a key's. */
export function findSlots({ columns }: Linking, first: number, table: SampleTable): number[] {
  const lacking: string[] = [];
  const found = columns.slice(first).map((column: WantedColumn, at: number): number => {
    const { option } = column;
    const names = namesOf(column);
    const choice = names.findIndex((name: string): boolean => locate(name, table) !== LACKING);
    if (option === "--id") table.idColumn = choice;
    if (choice >= 0 || !namesKeys(option) || !table.names || isInteger(names[0]))
      return findColumn(names[Math.max(0, choice)], option, table);
    if (!column.isOptional) lacking.push(names[0]);
    const fault = describeUnknown(names[0], option, table);
    table.unseenFields.push({ name: names[0].toLowerCase(), slot: first + at, fault, isOptional: column.isOptional });
    return LACKING;
  });
  if (lacking.length === 0) return found;
  if (lacking.length === found.length) throw new InputError(table.unseenFields[0].fault, Exit.usage);
  const verb = lacking.length > 1 ? "are" : "is";
  table.notices.push(`it has no column ${lacking.map(show).join(" or ")}, which ${verb} null there.`);
  return found;
}

/** Refuses a column that serves twice. Keys may name any column, since other tables may have others for those names. */
export function checkSlots({ columns: wanted, idSlots }: Linking, columns: number[], table: SampleTable): void {
  const file = table.evidence.name;
  for (const [slot, column] of columns.entries()) {
    const both = [wanted[columns.indexOf(column)], wanted[slot]];
    const [earlier, option] = both.map((each: WantedColumn): string => each.option);
    const mayRepeat = [earlier, option].some(namesKeys) && isInteger(both[0].name) === isInteger(both[1].name);
    if (columns.indexOf(column) < slot && !mayRepeat) {
      const who = earlier === option ? `${option} names one column twice` : `${earlier} and ${option} name one column`;
      throw usageError(namesKeys(option) ? `${who}, in two ways. Spell it alike.` : `${who}.`);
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
