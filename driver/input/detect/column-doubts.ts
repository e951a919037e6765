// Tests the chosen columns against the data. A test may raise a doubt, and never changes the choice.
import { findSidedPairs, isMeasureName, wordsOf } from "../../../lib/formats/common/column-names";
import { ID_WORDS, KINDS } from "../../../lib/formats/common/column-words";
import { ALIKE, holdsScores, numbersRows, type Profile } from "./profile";
import { cellsOf, isInteger, type SampleRow } from "./sample";
import type { Table } from "./table";
import { columnsFlag, type Doubt, refuse, show } from "./verdict";

type ColumnTest = (table: Table, taken: number[]) => Doubt | undefined;

const UNLIKE = 0.2;
const GROUP_WORD = /^(cluster|group|component|community|partition|block)$/;

const OF_ANY_CHOICE: ColumnTest[] = [
  findEmptyColumn,
  findNoEdges,
  findTwoSides,
  findTwoKinds,
  findDatasets,
  findGroupNumbers,
  findChangeOfColumns,
];

/** The less a choice rests on, the more it is tested. */
const TESTS = {
  given: [findEmptyColumn],
  forced: OF_ANY_CHOICE,
  named: [...OF_ANY_CHOICE, findNoIds],
  likely: [...OF_ANY_CHOICE, findNoIds, findMeasure, findFewValues],
  unnamed: [...OF_ANY_CHOICE, findNoIds, findMeasure, findFewValues, findRowNumbers, findLikerPair],
} satisfies Record<string, ColumnTest[]>;

export type Basis = keyof typeof TESTS;

export function checkColumns(table: Table, taken: number[], basis: Basis): Doubt | undefined {
  for (const test of table.rows.length > 0 ? TESTS[basis] : []) {
    const doubt = test(table, taken);
    if (doubt) return doubt;
  }
  return undefined;
}

/** The other pair of columns that looks most like IDs, among those that `fits` passes. */
export function findLikeliestPair(
  table: Table,
  taken: number[],
  fits: (pair: number[], a: Profile, b: Profile) => boolean = (): boolean => true,
): number[] | undefined {
  const columns = table.columns.filter((column: number): boolean => {
    const { count, isMeasure, isTime } = table.profile(column);
    return count > 0 && !isMeasure && !isTime && !isMeasureName(table.names?.[column] ?? "");
  });
  let best: { pair: number[]; merit: number } | undefined;
  for (const [at, first] of columns.entries()) {
    for (const second of columns.slice(at + 1)) {
      const [pair, a, b] = [[first, second], table.profile(first), table.profile(second)];
      if (pair.join() === taken.join() || (a.hasFewValues && b.hasFewValues) || !fits(pair, a, b)) continue;
      const merit = ratePair(table, pair, a, b);
      if (merit > (best?.merit ?? 0) + 0.01) best = { pair, merit };
    }
  }
  return best?.pair;
}

/** More for columns that are alike in their values and names, and share values without being copies. */
function ratePair({ rows, names }: Table, [first, second]: number[], a: Profile, b: Profile): number {
  if (rows.length > 1 && rows.every(({ cells }: SampleRow): boolean => cells[first] === cells[second])) return 0;
  const words = wordsOf(names?.[first] ?? "");
  const isNamedAlike = wordsOf(names?.[second] ?? "").some((word: string): boolean => words.includes(word));
  const merit = 0.1 + a.likeness(b) * (1 + a.resemblance(b)) + Math.min(1, 4 * a.overlap(b));
  // Small integers are alike, and overlap, whatever they count.
  return merit * (a.isInteger && a.isPlain ? 0.5 : 1) * (a.mayBeIds && b.mayBeIds ? 1 : 0.6) + Number(isNamedAlike);
}

/** Whether two columns look like the two ends of edges. Integers must overlap or be long, as weights seldom do. */
function isIdPair(_: number[], a: Profile, b: Profile): boolean {
  if (!a.mayBeIds || !b.mayBeIds || a.likeness(b) < ALIKE) return false;
  return !a.isInteger || a.overlap(b) >= 0.25 || Math.min(a.length, b.length) > 4;
}

/** A table of nodes: beside the IDs stand only scores, or nothing. */
function findNoEdges(table: Table, taken: number[]): Doubt | undefined {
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

function findEmptyColumn(table: Table, taken: number[]): Doubt | undefined {
  const empty = taken.find(
    (column: number): boolean => cellsOf(table.rows, column).length === 0 && !table.names?.[column],
  );
  const filled = table.width > 2 ? table.columns.filter((column) => cellsOf(table.rows, column).length > 0) : [];
  if (empty === undefined || filled.length < 2 || table.rows.length < 2) return undefined;
  const reason = `${table.describe(empty)} is read as IDs, but is empty`;
  return { reason, remedy: `Give ${columnsFlag(filled.slice(0, 2), table.names)} for the first two that are not.` };
}

/** Both columns hold dates, fractions or a few values, while another pair could be IDs. */
function findNoIds(table: Table, taken: number[]): Doubt | undefined {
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
function findMeasure(table: Table, taken: number[]): Doubt | undefined {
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
function findFewValues(table: Table, taken: number[]): Doubt | undefined {
  const few = taken.find((column: number): boolean => table.profile(column).hasFewValues);
  if (few === undefined) return undefined;
  const [values, rest] = [table.profile(few), table.profile(taken[0] + taken[1] - few)];
  const mayBeHub = values.likeness(rest) >= ALIKE && (values.isInteger || few === taken[0]);
  // The first rows of a file that is sorted by its first column show only a few of that column's values.
  if (mayBeHub && ((few === taken[0] && (!table.evidence.isWhole || !values.isPlain)) || values.overlap(rest) > 0))
    return undefined;
  const other = findLikeliestPair(
    table,
    taken,
    (pair, a, b) => isIdPair(pair, a, b) && (!mayBeHub || (a.overlap(b) >= 0.25 && (!a.isInteger || a.count >= 8))),
  );
  return other && table.doubt(`${table.describe(few)} is read as IDs, but holds only a few values`, taken, other);
}

/** The first column numbers the rows, as a pandas index does. So does that of a path or a tree, with weights. */
function findRowNumbers(table: Table, taken: number[]): Doubt | undefined {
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

/** Another pair is alike where the chosen one is not, or shares values where the chosen one shares none. */
function findLikerPair(table: Table, taken: number[]): Doubt | undefined {
  const [a, b] = taken.map((column: number): Profile => table.profile(column));
  const both = table.describeBoth(taken);
  if (a.count === 0 || b.count === 0) return undefined;
  const isLinked = a.overlap(b) > 0;
  const { isWide } = table;
  if (a.likeness(b) < UNLIKE && !isLinked) {
    const other = findLikeliestPair(table, taken, isIdPair);
    if (other || isWide)
      return table.doubt(
        `the ${both} are read as IDs, but their values are of unlike shapes`,
        taken,
        other ?? findLikeliestPair(table, taken),
      );
  }
  const isFirstUnique = a.values.size === a.count;
  const other = findLikeliestPair(table, taken, (pair, c, d): boolean => {
    if (!isIdPair(pair, c, d)) return false;
    if (c.isInteger) return !isLinked && isFirstUnique && pair[0] === taken[1] && c.count > 2 && c.overlap(d) >= 0.25;
    if (isWide && a.isInteger && !isLinked) return true;
    return !isLinked && c.overlap(d) > 0 && (isWide || taken.includes(pair[0]));
  });
  return (
    other &&
    table.doubt(`the ${both} are read as IDs, but have no value in common, and others look more like IDs`, taken, other)
  );
}

function describeOneNumbering(reason: string, table: Table, taken: number[]): Doubt {
  const remedy = `If they are different things, give each kind of ID a prefix; give ${columnsFlag(taken, table.names)} to confirm that they are not.`;
  return { reason: `${reason}, and equal IDs of both become one node`, remedy };
}

/** KONECT and Neo4j say where each side has a numbering of its own. */
function findTwoSides(table: Table, taken: number[]): Doubt | undefined {
  const isBipartite = table.rows[0].comments.some((comment: string): boolean => /^% *bip\b/.test(comment));
  const spaces = taken.map((column: number) => /_ID\(([^()]*)\)$/.exec(table.names?.[column]?.slice(-200) ?? "")?.[1]);
  if (!isBipartite && spaces[0] === spaces[1]) return undefined;
  const [a, b] = taken.map((column: number): Profile => table.profile(column));
  if (a.overlap(b) === 0 && !isBipartite && (table.evidence.isWhole || !a.isInteger || !b.isInteger)) return undefined;
  const why = isBipartite ? "its comment calls the graph bipartite" : "its header names two ID spaces";
  return describeOneNumbering(`${why}, so it has two sides`, table, taken);
}

/** `user_id,movie_id`, where both are numbered from 1. */
function findTwoKinds(table: Table, taken: number[]): Doubt | undefined {
  const [one, other] = taken.map((column: number): string | undefined => {
    const words = wordsOf(table.names?.[column] ?? "").filter((word: string): boolean => !ID_WORDS.has(word));
    return words.length === 1 && KINDS.has(words[0]) ? words[0] : undefined;
  });
  if (!one || !other || one === other) return undefined;
  const [a, b] = taken.map((column: number): Profile => table.profile(column));
  if (!a.isInteger || !b.isInteger || a.overlap(b) === 0) return undefined;
  return describeOneNumbering(`the ${table.describeBoth(taken)} name two kinds of things`, table, taken);
}

/** Splink's IDs are unique within a dataset, and PLINK's within a family. */
function findDatasets(table: Table, taken: number[]): Doubt | undefined {
  const { names, rows, evidence } = table;
  if (!names || names.length < 4) return undefined;
  const pair = findSidedPairs(names).find(({ stem }): boolean => /^(source dataset|fid)$/.test(stem.join(" ")));
  if (!pair || pair.columns.join() === taken.join()) return undefined;
  const ends = rows.flatMap(({ cells }: SampleRow) =>
    [0, 1].map((side) => [cells[taken[side]], cells[pair.columns[side]]]),
  );
  const ownerOf = new Map(ends as [string, string][]);
  const isClash = ends.some(([id, owner]): boolean => ownerOf.get(id) !== owner);
  // Splink writes these columns only when it links datasets, so a second one may well come later.
  const mayClash = pair.stem[0] === "source" && (new Set(ownerOf.values()).size > 1 || !evidence.isWhole);
  if (!isClash && !mayClash) return undefined;
  const reason = `equal IDs with different values in ${show(names[pair.columns[0]])} become one node`;
  const instead = pair.stem[0] === "fid" ? `, or give ${columnsFlag(pair.columns, names)} if those are the IDs` : "";
  const confirm = `give ${columnsFlag(taken, names)} to confirm that the IDs are unique`;
  return { reason, remedy: `Join the two into one ID${instead}; ${confirm}.` };
}

/** A table of records and their clusters, where a cluster's number is also the ID of a record of another cluster. */
function findGroupNumbers(table: Table, taken: number[]): Doubt | undefined {
  const isGroup = (column: number): boolean =>
    wordsOf(table.names?.[column] ?? "").some((word) => GROUP_WORD.test(word));
  const [group, other] = taken.filter(isGroup);
  if (group === undefined || other !== undefined) return undefined;
  const member = taken[0] + taken[1] - group;
  const groups = table.profile(group).values;
  if (!table.rows.some(({ cells }) => groups.has(cells[member]) && cells[group] !== cells[member])) return undefined;
  return describeOneNumbering(
    `${table.describe(group)} numbers groups and ${table.describe(member)} their members`,
    table,
    taken,
  );
}

/** Two parts of one shape, with no header, in which the values point to different columns. */
function findChangeOfColumns(table: Table, taken: number[]): Doubt | undefined {
  const { sibling } = table.evidence;
  if (table.names || !sibling?.hasData || sibling.names || sibling.kind !== "edges") return undefined;
  if (sibling.maxCells !== table.width || sibling.columns.join() === taken.join()) return undefined;
  return table.doubt(
    `the ${table.describeBoth(taken)} are read as IDs, but others were in the file before`,
    taken,
    sibling.columns,
  );
}
