// Which columns hold the two IDs and the score. Names decide wherever they can, since rows differ from part to part.
import {
  findMarkedPair,
  findSidedPairs,
  isIdName,
  isIndexName,
  isMeasureName,
  Rank,
  type SidedPair,
  wordsOf,
} from "../../../lib/formats/common/column-names";
import { ATTRIBUTES, ENDS, ID_WORDS, NODE_WORDS, ROW_WORDS } from "../../../lib/formats/common/column-words";
import { type Linking, TWO_ENDS } from "../../../lib/formats/common/linking";
import { type Basis, checkColumns } from "./column-doubts";
import { isDefaultNames } from "./header-signs";
import { findLikeliestPair } from "./likeliest";
import { ALIKE, holdsScores, numbersRows } from "./profile";
import { ARROW, cellsOf, isNumber, mostly, type SampleRow } from "./sample";
import { checkSlots, findColumn, findSlots, orderEnds } from "./slots";
import type { SampleTable } from "./table";
import { columnsFlag, type Finding, type Rules, type Verdict } from "./verdict";

/** A first column of such a name may number the rows, unless the second refers to it, as in `id,duplicate_of,name`. */
const NUMBER_NAME = /^(id|no\.?|nr\.?|n|x)$/i;
const REFERENCE_NAME = /^(dup|match|parent|master|canonical|same|nearest|neighbou?r)/i;

const RULES: Rules<SampleTable, number[]> = {
  "--columns": (table) => {
    const value = table.evidence.settings.columns?.map((column: string) => findColumn(column, "--columns", table));
    return value && { value };
  },
  "the columns of the part before": ({ names, evidence: { previous } }) =>
    names && previous?.hasData && previous.kind === "edges" && previous.names?.join("\n") === names.join("\n")
      ? { value: previous.columns.slice(0, 2) }
      : undefined,
  "the only two columns": (table) => {
    const { columns, names, rows } = table;
    const isUsed = (column: number): boolean => Boolean(names ? names[column] : cellsOf(rows, column).length > 0);
    if (columns.slice(2).some(isUsed)) return undefined;
    return {
      value:
        columns.length > 1 ? columns.slice(0, 2) : [0, 1, 2, 3, 4].filter((at) => table.mayHoldIds(at)).slice(0, 2),
    };
  },
  "names that differ by side": chooseSidedPair,
  "an unnamed pair of indexes": (table) => {
    const { names, columns, rows } = table;
    const [a, b, ...rest] = columns;
    if (names?.[a] !== "" || names[b] !== "" || cellsOf(rows, a).length === 0) return undefined;
    const isSure = rest.every((column: number): boolean => cellsOf(rows, column).every(isNumber));
    return isSure ? link(table, [a, b], "pandas leaves a pair of indexes unnamed") : guess(table, [a, b]);
  },
  "names of IDs": chooseByNames,
  "a score first": (table) => {
    const [first, ...next] = table.columns.slice(0, 3);
    const isScore = (column: number): boolean => holdsScores(table.rows, column);
    return isScore(first) && !next.some(isScore)
      ? link(table, next, `${table.describe(first)} looks like a score`)
      : undefined;
  },
  "arrows between the IDs": (table) => {
    const [first, second, third] = table.columns;
    const isArrows = mostly(table.rows, ({ cells }: SampleRow): boolean => ARROW.test(cells[second] ?? ""));
    return isArrows ? link(table, [first, third], `${table.describe(second)} holds arrows`) : undefined;
  },
  // Its scores may all be whole numbers.
  "as the unnamed part before": ({ evidence: { sibling }, width, rows }) => {
    if (!sibling?.hasData || sibling.names || sibling.kind !== "edges" || sibling.maxCells !== width) return undefined;
    const isScoreFirst =
      sibling.columns[0] === 1 && cellsOf(rows, 0).every((cell) => /^(0|1|100)([.,]0+)?$/.test(cell));
    return isScoreFirst && !holdsScores(rows, 2) ? { value: sibling.columns.slice(0, 2) } : undefined;
  },
  "the first two": (table) => {
    const value = table.columns.slice(0, 2);
    const others = "choose others with --columns, or link all with --format cliques";
    return { value, notice: `linking ${table.describeBoth(value)} of ${table.width}; ${others}.` };
  },
};

const BASES: Record<string, Basis> = {
  "--columns": "given",
  "the columns of the part before": "forced",
  "the only two columns": "forced",
  "names of IDs": "likely",
  "the first two": "unnamed",
};

/** The column of each slot of the settings' `linking`, or an edge's two ends. Also sets the table's score column. */
export function chooseColumns(table: SampleTable, verdict: Verdict): number[] {
  const { settings } = table.evidence;
  const { linking = TWO_ENDS } = settings;
  if (settings.score !== undefined) table.scoreColumn = findColumn(settings.score, "--score", table);
  const columns = linking.mode === "edges" ? chooseEnds(linking, table, verdict) : findSlots(linking, 0, table);
  checkSlots(linking, columns, table);
  return columns;
}

/** An edge's two ends, and then the columns of their kinds. */
function chooseEnds(linking: Linking, table: SampleTable, verdict: Verdict): number[] {
  table.kindColumns = findSlots(linking, 2, table);
  const ends = verdict.ask(RULES, table, (value, rule) => checkColumns(table, value, BASES[rule] ?? "named")) ?? [];
  const isOrdered = !linking.kinds || table.evidence.settings.columns;
  return [...(isOrdered ? ends : orderEnds(ends, linking, table, verdict)), ...table.kindColumns];
}

function link(table: SampleTable, value: number[], why: string): Finding<number[]> {
  const flag = columnsFlag(value, table.names);
  return { value, notice: `linking the ${table.describeBoth(value)}, as with ${flag}, since ${why}.` };
}

function guess(
  table: SampleTable,
  value: number[],
  other: number[] | undefined = findLikeliestPair(table, value),
): Finding<number[]> {
  const reason = `no two names show which columns hold the IDs, so the ${table.describeBoth(value)} are a guess`;
  return { value, doubt: table.doubt(reason, value, other) };
}

/** The names, unless they are such as `V1,V2,V3`. */
function tellingNames({ names, columns }: SampleTable): string[] | undefined {
  return names && !isDefaultNames(columns.map((column: number): string => names[column])) ? names : undefined;
}

/** The columns that are neither an index nor a quantity. */
function listPossible(table: SampleTable, names: string[]): number[] {
  return table.columns.filter((column: number): boolean => {
    const name = names[column];
    if (isIndexName(name)) return false;
    return isIdName(name) || !(isMeasureName(name) || holdsScores(table.rows, column));
  });
}

/** Whether a name is that of an attribute, such as `type`, or of a number for the row, such as `edge_id`. */
function isAttribute(name: string): boolean {
  const words = wordsOf(name);
  return isIdName(name) ? ROW_WORDS.has(words.at(-2) ?? "") : ATTRIBUTES.has(words.at(-1) ?? "");
}

function chooseSidedPair(table: SampleTable): Finding<number[]> | undefined {
  const names = tellingNames(table);
  if (!names) return undefined;
  const isId = ({ stem }: SidedPair): boolean => stem.some((word: string): boolean => ID_WORDS.has(word));
  const all = findSidedPairs(names);
  const described = all.flatMap(({ rank, columns }: SidedPair): number[] => (rank === Rank.attribute ? columns : []));
  const pairs = all.filter(
    (pair: SidedPair): boolean =>
      (pair.rank < Rank.attribute || isId(pair)) &&
      !pair.columns.some((column: number): boolean => table.kindColumns.includes(column)) &&
      !(pair.rank >= Rank.rarer && pair.columns.includes(table.scoreColumn ?? -1)),
  );
  const possible = listPossible(table, names);
  const isPossible = ({ columns }: SidedPair): boolean => columns.every((column) => possible.includes(column));
  // Without a word for an ID or an end, two names may as well be those of two scores.
  const fitting = pairs.filter((pair: SidedPair): boolean => pair.rank < Rank.anyWord || isPossible(pair));
  if (fitting.length === 0) return undefined;
  const leading = fitting.find(({ columns }: SidedPair): boolean => columns.join() === possible.slice(0, 2).join());
  const best = fitting[0].rank >= Rank.rarer && leading && leading.rank < Rank.attribute ? leading : fitting[0];
  const { columns: value, rank } = best;

  const others = possible.filter(
    (column: number): boolean => ![...value, ...described].includes(column) && !isAttribute(names[column]),
  );
  const before = others.filter((column: number): boolean => column < value[0]);
  const ids = others.filter((column: number): boolean => isIdName(names[column]));
  if (rank >= Rank.rarer && !isId(best)) {
    if (ids.length === 2 && (rank >= Rank.anyWord || before.length > 1)) return guess(table, ids, value);
    const isFirstAlike = before[1] === 1 && !ENDS.includes(best.sides) && startsAlike(table);
    if (isFirstAlike || (rank === Rank.bareSide && before.length > 1)) return guess(table, before.slice(0, 2), value);
  }
  const rivals = [...fitting, ...findSameNames(names, others)];
  const rival = rivals.find((pair: SidedPair): boolean => pair !== best && isRival(pair, best, table));
  if (rival) {
    const reason = `the ${table.describeBoth(value)} name a pair, but so do the ${table.describeBoth(rival.columns)}`;
    return { value, doubt: table.doubt(reason, value, rival.columns) };
  }
  if (rank >= Rank.anyWord && before.length > 1 && !ENDS.includes(best.sides))
    return guess(table, value, before.slice(0, 2));
  return link(table, value, "their names differ only by side");
}

/** Whether the first two columns could be IDs of one kind. */
function startsAlike(table: SampleTable): boolean {
  const [a, b] = [table.profile(0), table.profile(1)];
  return b.mayBeIds && a.likeness(b) >= ALIKE;
}

/** Columns of one name, as in `From Bank,Account,To Bank,Account`. pandas adds `.1` to the second. */
function findSameNames(names: string[], columns: number[]): SidedPair[] {
  return columns.flatMap((first: number): SidedPair[] => {
    const second = columns.find((at: number) => at > first && [names[first], `${names[first]}.1`].includes(names[at]));
    return second ? [{ columns: [first, second], stem: wordsOf(names[first]), sides: [], rank: Rank.anyWord }] : [];
  });
}

/**
 * Whether another pair of names could as well be the IDs. Beside `id_l`, neither `name_l` nor `order_id_l` could;
 * beside `source`, `source_id` could. Its values must be fit for IDs too.
 */
function isRival(pair: SidedPair, best: SidedPair, table: SampleTable): boolean {
  if ((best.rank === Rank.uniqueId || pair.rank >= Rank.anyWord) && pair.rank > best.rank) return false;
  const [values, bestValues] = [pair, best].map(({ columns }: SidedPair) => table.profile(columns[0]));
  // Counts, as in `sample_a,sample_b,hets_a,hets_b`.
  if (pair.rank >= Rank.anyWord && values.isInteger && values.isPlain && !bestValues.isPlain) return false;
  const isPlain = ({ stem }: SidedPair): boolean => stem.every((word: string): boolean => NODE_WORDS.has(word));
  if (isPlain(best) && best.rank < Rank.end && !isPlain(pair)) return false;
  return table.rows.length === 0 || pair.columns.every((column: number): boolean => table.profile(column).mayBeIds);
}

/** Whether the first column only numbers the rows, though its name is not that of an index. */
function hasRowNumbers(table: SampleTable, names: string[], [first, second, third]: number[]): boolean {
  if (first !== 0 || third === undefined || REFERENCE_NAME.test(names[second])) return false;
  if (NUMBER_NAME.test(names[0])) return numbersRows(table.rows, 0) || numbersRows(table.rows, 1);
  const isNode = /id/i.test(names[0]) || wordsOf(names[0]).some((word: string): boolean => NODE_WORDS.has(word));
  return (
    !isNode &&
    table.rows.length > 1 &&
    numbersRows(table.rows, 0) &&
    table.profile(second).likeness(table.profile(third)) >= ALIKE
  );
}

/** Whether two columns of a narrow table are alike, and the others are neither named as IDs nor like them. */
function standOut(table: SampleTable, names: string[], pair: number[], others: number[]): boolean {
  const [a, b] = pair.map((column: number) => table.profile(column));
  const isApart = (column: number): boolean => {
    const other = table.profile(column);
    const isCount = other.isInteger && other.isPlain && other.overlap(b) < 0.5;
    return !isIdName(names[column]) && (!other.mayBeIds || isCount || other.likeness(b) < ALIKE);
  };
  const mayBeNumbers = NUMBER_NAME.test(names[pair[0]]) && !REFERENCE_NAME.test(names[pair[1]]);
  return !table.isWide && !mayBeNumbers && a.likeness(b) >= ALIKE && others.every(isApart);
}

function chooseByNames(table: SampleTable): Finding<number[]> | undefined {
  const names = tellingNames(table);
  if (!names) return undefined;
  const possible = listPossible(table, names);
  if (possible.length < 2) return guess(table, table.columns.slice(0, 2));
  const marked = findMarkedPair(names.map((name, column) => (table.kindColumns.includes(column) ? "" : name)));
  if (marked) {
    const first = possible.slice(0, 2);
    const mayBeMeant = first.every((column: number): boolean => isIdName(names[column])) || startsAlike(table);
    const isSure = !mayBeMeant || marked.includes(first[1]);
    return isSure ? link(table, marked, "one name is the other with a side") : guess(table, first, marked);
  }
  const isNumbered = hasRowNumbers(table, names, possible);
  const unnumbered = isNumbered ? possible.slice(1) : possible;
  const likely = unnumbered.filter((column: number): boolean => !isAttribute(names[column]));
  const ids = [likely, unnumbered]
    .map((columns: number[]): number[] => columns.filter((column) => isIdName(names[column])))
    .find((columns: number[]): boolean => columns.length === 2);
  const value = (ids ?? (likely.length > 1 ? likely : unnumbered)).slice(0, 2);
  if (ids && !isNumbered && (likely.length <= 3 || !table.isWide)) return link(table, value, "they are named as IDs");
  if (value.join() !== possible.slice(0, 2).join()) return guess(table, value, possible.slice(0, 2));
  if (likely.length === 2 || possible.length === 2) return link(table, value, "the others are named as no IDs");
  const isPlain = likely.length > 2 && standOut(table, names, value, likely.slice(2));
  return isPlain ? link(table, value, "only they look like IDs") : guess(table, value);
}
