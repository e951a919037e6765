// Tests the chosen columns against the data. A test may raise a doubt, and never changes the choice.
import { isIdName } from "../../../lib/formats/common/column-names";
import { CELL_TESTS } from "./cell-doubts";
import { findLikeliestPair } from "./likeliest";
import { ALIKE, holdsScores, numbersRows, type Profile } from "./profile";
import { cellsOf, isInteger, type SampleRow } from "./sample";
import type { ColumnTest, SampleTable } from "./table";
import { columnsFlag, type Doubt, refuse } from "./verdict";

const UNLIKE = 0.2;

const OF_ANY_CHOICE: ColumnTest[] = [findEmptyColumn, findNoEdges, ...CELL_TESTS, findChangeOfColumns];

/** The less a choice rests on, the more it is tested. */
const TESTS = {
  given: [findEmptyColumn],
  forced: OF_ANY_CHOICE,
  named: [...OF_ANY_CHOICE, findNoIds, findLeadingPair],
  likely: [...OF_ANY_CHOICE, findNoIds, findMeasure, findFewValues, findLikerPair],
  unnamed: [...OF_ANY_CHOICE, findNoIds, findMeasure, findFewValues, findRowNumbers, findUnlikeShapes, findLikerPair],
} satisfies Record<string, ColumnTest[]>;

export type Basis = keyof typeof TESTS;

export function checkColumns(table: SampleTable, taken: number[], basis: Basis): Doubt | undefined {
  for (const test of table.rows.length > 0 ? TESTS[basis] : []) {
    const doubt = test(table, taken);
    if (doubt) return doubt;
  }
  return undefined;
}

/** Whether two columns look like the two ends of edges. Integers must overlap or be long, as weights seldom do. */
function isIdPair(_: number[], a: Profile, b: Profile): boolean {
  if (!a.mayBeIds || !b.mayBeIds || a.likeness(b) < ALIKE) return false;
  return !a.isInteger || a.overlap(b) >= 0.25 || Math.min(a.length, b.length) > 4;
}

/** A table of nodes: beside the IDs stand only scores, or nothing. */
function findNoEdges(table: SampleTable, taken: number[]): Doubt | undefined {
  const { rows, names, evidence } = table;
  if (rows.length < 2 || evidence.sibling || table.columns.length > 2) return undefined;
  const cells = cellsOf(rows, taken[1]);
  const isScores =
    holdsScores(rows, taken[1]) &&
    !holdsScores(rows, taken[0]) &&
    cells.every((cell) => /^-?[01]?([.,]\d+)?$/.test(cell));
  if (!isScores && (cells.length > 0 || names || rows[0].count < 2)) return undefined;
  const reason = `${table.describe(taken[1])} is read as IDs, but ${isScores ? "holds scores" : "is empty"}`;
  return { reason, remedy: `Write two IDs in each row, or give ${columnsFlag(taken, names)} to confirm.` };
}

function findEmptyColumn(table: SampleTable, taken: number[]): Doubt | undefined {
  const empty = taken.find(
    (column: number): boolean => cellsOf(table.rows, column).length === 0 && !table.names?.[column],
  );
  const filled = table.width > 2 ? table.columns.filter((column) => cellsOf(table.rows, column).length > 0) : [];
  if (empty === undefined || filled.length < 2 || table.rows.length < 2) return undefined;
  const reason = `${table.describe(empty)} is read as IDs, but is empty`;
  return {
    reason,
    remedy: `Give ${columnsFlag(filled.slice(0, 2), table.shownNames)} for the first two that are not.`,
  };
}

/** Both columns hold dates, fractions or a few values, while another pair could be IDs. */
function findNoIds(table: SampleTable, taken: number[]): Doubt | undefined {
  const [a, b] = taken.map((column: number): Profile => table.profile(column));
  if (![a, b].every(({ isMeasure, hasFewValues }: Profile): boolean => isMeasure || hasFewValues)) return undefined;
  // A small graph with many parallel edges has few values too, but both its columns have the same.
  const isSmallGraph = a.overlap(b) > 0 && !a.isMeasure;
  const isNamed = table.names !== undefined;
  const other = findLikeliestPair(table, taken, (pair, c, d) =>
    isSmallGraph || isNamed ? isIdPair(pair, c, d) && !pair.some((at) => taken.includes(at)) : c.likeness(d) >= ALIKE,
  );
  const what = a.isMeasure ? "dates or fractions" : "only a few values";
  return other && table.doubt(`the ${table.describeBoth(taken)} are read as IDs, but hold ${what}`, taken, other);
}

/** One column holds dates, times or fractions. */
function findMeasure(table: SampleTable, taken: number[]): Doubt | undefined {
  const [measure, also] = taken.filter(
    (column: number) => table.profile(column).isMeasure || table.profile(column).isTime,
  );
  if (measure === undefined || also !== undefined) return undefined;
  const [a, b] = taken.map((column: number): Profile => table.profile(column));
  // Ten digits may as well be an ID, and `2.0` an integer that a data frame has rewritten.
  if (a.overlap(b) > 0 || a.likeness(b) >= ALIKE) return undefined;
  const other = findLikeliestPair(
    table,
    taken,
    (_, c, d): boolean => !table.profile(measure).isTime || c.likeness(d) >= ALIKE,
  );
  return other && table.doubt(`${table.describe(measure)} is read as IDs, but holds times or fractions`, taken, other);
}

/** One column holds a few values, as a relation's name does. So does the hub of a star, but it is like its neighbours. */
function findFewValues(table: SampleTable, taken: number[]): Doubt | undefined {
  const few = taken.find((column: number): boolean => table.profile(column).hasFewValues);
  if (few === undefined) return undefined;
  const [values, rest] = [table.profile(few), table.profile(taken[0] + taken[1] - few)];
  const mayBeHub = values.likeness(rest) >= ALIKE && (values.isInteger || few === taken[0]);
  // The first rows of a file that is sorted by its first column show only a few of that column's values.
  const isSorted = few === taken[0] && values.isGrouped;
  if (mayBeHub && isSorted && !table.evidence.isWhole) return undefined;
  if (
    mayBeHub &&
    ((few === taken[0] && !values.isPlain) || (values.overlap(rest) > 0 && (isSorted || !values.isInteger)))
  )
    return undefined;
  const other = findLikeliestPair(table, taken, (pair, a, b): boolean =>
    mayBeHub
      ? isIdPair(pair, a, b) && a.overlap(b) >= 0.25 && (!a.isInteger || a.count >= 8)
      : isIdPair(pair, a, b) || (few === taken[0] && a.mayBeIds && b.mayBeIds && a.likeness(b) >= ALIKE),
  );
  return other && table.doubt(`${table.describe(few)} is read as IDs, but holds only a few values`, taken, other);
}

/** The first column numbers the rows, as a pandas index does. So does that of a path or a tree, with weights. */
function findRowNumbers(table: SampleTable, taken: number[]): Doubt | undefined {
  const { rows, columns } = table;
  const other = columns.slice(1, 3);
  const isFromZero = numbersRows(rows, 0);
  if (taken[0] !== 0 || rows.length < 2 || !(isFromZero || numbersRows(rows, 1))) return undefined;
  const [second, third] = other.map((column: number): Profile => table.profile(column));
  const isApart = cellsOf(rows, other[0]).every(
    (cell: string): boolean => !isInteger(cell) || Number(cell) > rows.length,
  );
  if (third.isMeasure || (third.hasFewValues && rows.length > 2)) return undefined;
  if (!isFromZero) {
    const isPair = isApart && second.likeness(third) >= ALIKE;
    return isPair ? table.doubt("column 1 is read as IDs, but counts the rows from 1", taken, other) : undefined;
  }
  const hasBlanks = /^\S+ /.test(rows[0].text);
  if (!isApart && (hasBlanks || second.overlap(third) < 0.5)) return undefined;
  const reason = "column 1 counts the rows from 0, as a pandas index does";
  if (!isApart || hasBlanks) return table.doubt(`${reason}, but is read as IDs`, taken, other);
  refuse(table.evidence, reason, `Give ${columnsFlag(other)} to pass over it, or ${columnsFlag(taken)} to link it.`);
}

/** The chosen columns are unlike, and another pair is alike, or the table is wide. */
function findUnlikeShapes(table: SampleTable, taken: number[]): Doubt | undefined {
  const [a, b] = taken.map((column: number): Profile => table.profile(column));
  if (a.count === 0 || b.count === 0 || a.likeness(b) >= UNLIKE || a.overlap(b) > 0) return undefined;
  // Below a key for each row, even integers that share no value are likelier to be the ends.
  const other = findLikeliestPair(
    table,
    taken,
    (pair, c, d): boolean =>
      isIdPair(pair, c, d) || (a.isKey && !a.isPlain && c.isPlain && !d.hasFewValues && c.likeness(d) >= ALIKE),
  );
  if (!other && !table.isWide) return undefined;
  const reason = `the ${table.describeBoth(taken)} are read as IDs, but their values are of unlike shapes`;
  return table.doubt(reason, taken, other ?? findLikeliestPair(table, taken));
}

/** The chosen columns share no value, while another pair does, or agrees better in its patterns and lengths. */
function findLikerPair(table: SampleTable, taken: number[]): Doubt | undefined {
  const [a, b] = taken.map((column: number): Profile => table.profile(column));
  if (a.count === 0 || b.count === 0 || a.overlap(b) > 0) return undefined;
  const isWide = table.isWide && !table.names;
  const other = findLikeliestPair(table, taken, (pair, c, d): boolean => {
    if (!isIdPair(pair, c, d)) return false;
    const isNext = pair[0] === taken[1];
    const isCloser = !c.isPlain && c.resemblance(d) > a.resemblance(b) + 0.05;
    if (c.isInteger) return isNext && (isCloser || (a.isKey && c.overlap(d) >= 0.25));
    if (isCloser && (isNext || isWide)) return true;
    return c.overlap(d) > 0 ? isWide || !c.isPlain || taken.includes(pair[0]) : isWide && a.isInteger;
  });
  const reason = "are read as IDs, but have no value in common, and others look more like IDs";
  return other && table.doubt(`the ${table.describeBoth(taken)} ${reason}`, taken, other);
}

/** As in `person,partner,from,to`: the named pair holds words or small numbers, and two columns before it link. */
function findLeadingPair(table: SampleTable, taken: number[]): Doubt | undefined {
  const [a, b] = taken.map((column: number): Profile => table.profile(column));
  if (!a.isPlain || a.overlap(b) > 0 || taken.some((column: number) => isIdName(table.names?.[column] ?? "")))
    return undefined;
  const other = findLikeliestPair(
    table,
    taken,
    (pair, c, d) => pair[1] < taken[0] && isIdPair(pair, c, d) && c.overlap(d) >= 0.25,
  );
  const reason = "are read as IDs, but have no value in common, and two columns before them do";
  return other && table.doubt(`the ${table.describeBoth(taken)} ${reason}`, taken, other);
}

/** Two parts of one shape, with no header, in which the values point to different columns. */
function findChangeOfColumns(table: SampleTable, taken: number[]): Doubt | undefined {
  const { sibling } = table.evidence;
  if (table.names || !sibling?.hasData || sibling.names || sibling.kind !== "edges") return undefined;
  if (sibling.maxCells !== table.width || sibling.columns.join() === taken.join()) return undefined;
  return table.doubt(
    `the ${table.describeBoth(taken)} are read as IDs, but others were in the file before`,
    taken,
    sibling.columns,
  );
}

/** Between blanks, a header with more words than the rows have cells does not say which cell a name belongs to. */
export function findShiftedNames(table: SampleTable, taken: number[]): Doubt | undefined {
  const { names = [], rows } = table;
  const spare = names.length - Math.max(...rows.map(({ count }: SampleRow): number => count));
  if (rows.length === 0 || spare < 1 || taken[0] === 0) return undefined;
  const other = taken.map((column: number): number => column - Math.min(spare, taken[0]));
  return table.doubt("its header has more names than its rows have cells", taken, other);
}
