// Which columns hold the two IDs and the score. Names decide wherever they can, since rows differ from part to part.
import { findUsualPair } from "../../../lib/formats/common/column-names";
import { type Linking, TWO_ENDS } from "../../../lib/formats/common/linking";
import { areDefaultNames } from "./names";
import { listPairsByName } from "./pairs-by-name";
import { listPairsByValue } from "./pairs-by-value";
import { holdsScores } from "./profile";
import { columnsFlag, type Reading, refuse, show, takeOnly } from "./readings";
import { cellsOf, isNumber, mostly, type SampleRow } from "./sample";
import { checkSlots, findColumn, findSlots, orderEnds } from "./slots";
import type { SampleTable } from "./table";

const MAX_OFFERS = 6;
/** A number with a comment after it, a list in brackets, or a piece of a table's border. */
const DECORATED = /^\d+ +#|^\[ ?['"\d][^,]*,.*\]$|^\xe2[\x94\x95]/;

/** The column of each slot of the settings' `linking`, or an edge's two ends. Also sets the table's score column. */
export function chooseColumns(table: SampleTable): number[] {
  const { linking = TWO_ENDS, score } = table.evidence.settings;
  if (score !== undefined) table.scoreColumn = findColumn(score, "--score", table);
  const columns = linking.mode === "edges" ? chooseEnds(linking, table) : findSlots(linking, 0, table);
  checkSlots(linking, columns, table);
  return columns;
}

/** An edge's two ends, and then the columns of their kinds. */
function chooseEnds(linking: Linking, table: SampleTable): number[] {
  table.kindColumns = findSlots(linking, 2, table);
  const given = table.evidence.settings.columns?.map((column: string) => findColumn(column, "--columns", table));
  if (given) return [...given, ...table.kindColumns];
  const ends = findEndsOfPartBefore(table) ?? detectEnds(table);
  return [...(linking.kinds ? orderEnds(ends, linking, table) : ends), ...table.kindColumns];
}

/** The parts of one table are read alike: those with the same names, or with none and the same width. */
function findEndsOfPartBefore({ names, width, rows, evidence }: SampleTable): number[] | undefined {
  const before = names ? evidence.previous : evidence.sibling;
  if (!before?.hasData || before.kind !== "edges" || before.names?.join("\n") !== names?.join("\n")) return undefined;
  const ends = before.columns.slice(0, 2);
  return names || (before.maxCells === width && !ends.some((column) => holdsScores(rows, column))) ? ends : undefined;
}

function detectEnds(table: SampleTable): number[] {
  const { shownNames, evidence } = table;
  const { sibling } = evidence;
  const pairs = listPairs(table);
  if (
    !table.names &&
    sibling?.hasData &&
    !sibling.names &&
    sibling.kind === "edges" &&
    sibling.maxCells === table.width
  )
    pairs.push(sibling.columns.slice(0, 2));
  const distinct = [...new Map(pairs.map((pair: number[]) => [pair.join(), pair])).values()];
  const readings = distinct.slice(0, MAX_OFFERS).map(
    (value: number[]): Reading<number[]> => ({
      value,
      flags: columnsFlag(value, shownNames),
      effect: `to link the ${table.describe(...value)}`,
    }),
  );
  const rest = distinct.length > MAX_OFFERS ? ", of which these are the likeliest" : "";
  const ends = takeOnly(readings, `more than one pair of its columns could hold the IDs${rest}`, evidence);
  const fault = findFault(table, ends);
  if (fault) refuse(evidence, fault, `Write one ID in each of two columns, or give ${readings[0].flags} to confirm.`);
  if (table.columns.length > 2)
    table.notices.push(`linking the ${table.describe(...ends)} of ${table.width}, as with ${readings[0].flags}.`);
  return ends;
}

function listPairs(table: SampleTable): number[][] {
  const { names, rows, columns } = table;
  const isUsed = (column: number): boolean => Boolean(names?.[column]) || cellsOf(rows, column).length > 0;
  const used = columns.filter(isUsed);
  if (used.length === 2) return [used];
  if (used.length < 2) return [[0, 1, 2, 3, 4].filter((column: number): boolean => table.isFree(column)).slice(0, 2)];
  const areTelling = names && !areDefaultNames(used.map((column: number): string => names[column]));
  return areTelling ? listPairsByName(table, names) : listPairsByValue(table, used);
}

/** Why the only pair that fits does not hold one ID in each cell, if it does not. */
function findFault(table: SampleTable, ends: number[]): string | undefined {
  const { rows, names, evidence } = table;
  if (rows.length === 0 || evidence.sibling) return undefined;
  const [first, second] = ends.map((column: number): string[] => cellsOf(rows, column));
  const keys = [first[0], second[0]].flatMap((cell = ""): string[] => /^(\w+)[=:]/.exec(cell)?.slice(1) ?? []);
  const decorated = findUsualPair(keys) ? first[0] : [...first, ...second].find((cell) => DECORATED.test(cell));
  if (decorated) return `the cell ${show(decorated)} seems to hold more than an ID`;
  if (rows.length === 1) return undefined;
  const isScore = (cell: string): boolean => /^-?[01]?([.,]\d+)?$/.test(cell);
  if (holdsScores(rows, ends[1]) && !holdsScores(rows, ends[0]) && second.every(isScore))
    return `${table.describe(ends[1])} holds scores and no IDs`;
  if (!names && second.length === 0 && rows[0].count > 1) return `${table.describe(ends[1])} is empty`;
  const isCounted = ({ text }: SampleRow): boolean => /^(?=.{7} \S) +[1-9]\d* [^\s,;|]+[ \t,;|]\S/.test(text);
  if (!names && ends[0] === 0 && rows.every(isCounted)) return "its rows start with a count, as those of uniq -c do";
  const packed = evidence.settings.separator === undefined ? findPackedCell(first, second) : undefined;
  return packed && `the cell ${show(packed)} seems to hold more than one ID`;
}

/** A cell such as `2,3`, `K2:0.5` or `1:`, if many such cells have a part that is an ID in another cell too. */
function findPackedCell(first: string[], second: string[]): string | undefined {
  const partsOf = (cell: string): string[] => cell.split(/[,;:|](?! \D) ?|(?<=^\d+) (?=\d+$)|(?<=\d)\.$/);
  const cells = new Set([...first, ...second]);
  const packed = [...cells].filter((cell: string): boolean => partsOf(cell).length > 1);
  if (packed.length === 0) return undefined;
  const telling = packed.filter((cell: string): boolean => partsOf(cell).some((part) => cells.has(part)));
  if (telling.length > 0 && 2 * telling.length >= packed.length && 20 * packed.length >= cells.size) return telling[0];
  // Hadoop writes a pair that is a key as `K1,K2 TAB 5`.
  const isKey = mostly(first, (cell) => partsOf(cell).length === 2 && /\d/.test(cell)) && mostly(second, isNumber);
  const lefts = new Set(first.map((cell: string): string => partsOf(cell)[0]));
  return isKey && 4 * first.filter((cell) => lefts.has(partsOf(cell)[1])).length >= first.length ? first[0] : undefined;
}
