// The pairs of columns that fit as an edge's two ends by their values alone. The first two columns always fit, and
// another pair fits if it looks more like two ends than they do.
import { holdsScores, numbersRows } from "./profile";
import { cellsOf, isInteger, mostly } from "./sample";
import type { SampleTable } from "./table";

/** How strongly the values of two columns suggest an edge's two ends. */
export const Strength = {
  /** One of them holds measures or categories. */
  none: 0,
  unlike: 1,
  /** They have the same shapes, which two columns of counts have too. */
  alike: 2,
  /** They are alike, and are no short integers. */
  ids: 3,
  /** They are codes of one pattern and length. */
  twins: 4,
  /** They are alike, and have values in common. */
  shared: 5,
} as const;

/** Further columns are not tried in pairs. */
const MAX_COMBINED = 24;

/** Every pair of some columns, from left to right. */
export function combine(columns: number[]): number[][] {
  const tried = columns.slice(0, MAX_COMBINED);
  return tried.flatMap((first: number, at: number): number[][] => tried.slice(at + 1).map((second) => [first, second]));
}

export function rate(table: SampleTable, [first, second]: number[]): number {
  const [a, b] = [table.profile(first), table.profile(second)];
  const isCopy = table.rows.length > 1 && table.rows.every(({ cells }) => cells[first] === cells[second]);
  // The hubs of a few stars are no categories, as they are like their neighbours.
  const mayBeHubs = !a.isMeasure && a.isLike(b);
  if (!(a.mayBeIds || mayBeHubs) || !b.mayBeIds || isCopy) return Strength.none;
  if (!a.isLike(b)) return Strength.unlike;
  // Short integers share a few values whatever they count.
  const isShort = a.isInteger && a.isPlain;
  if (a.overlap(b) > (isShort ? 0.24 : 0)) return Strength.shared;
  if (isShort || b.hasFewValues) return Strength.alike;
  return !a.isPlain && a.pattern === b.pattern && a.length === b.length ? Strength.twins : Strength.ids;
}

/** The pairs of some columns that have at least a given strength, the strongest first. */
export function listStrongPairs(table: SampleTable, columns: number[], least: number): number[][] {
  return combine(columns)
    .map((pair: number[]) => ({ pair, strength: rate(table, pair) }))
    .filter(({ strength }): boolean => strength >= least)
    .sort((a, b): number => b.strength - a.strength)
    .map(({ pair }): number[] => pair);
}

/** The first pair is that of the first two of `columns` that are not scores, arrows or empty. */
export function listPairsByValue(table: SampleTable, columns: number[]): number[][] {
  const { rows } = table;
  const isFiller = (column: number): boolean =>
    holdsScores(rows, column) || cellsOf(rows, column).length === 0 || mostly(cellsOf(rows, column), isSymbol);
  const filled = columns.filter((column: number): boolean => !isFiller(column));
  // IDs may look like fractions too, and then the first two columns both do.
  const isDefault = filled.length < 2 || columns.slice(0, 2).every((column: number) => holdsScores(rows, column));
  const first = (isDefault ? columns : filled).slice(0, 2);
  if (filled.length < 3) return [first];
  const next = filled.slice(1, 3);
  if (mayNumberRows(table, next)) return [first, next];
  const own = rate(table, first);
  if (own === Strength.shared || isSmallGraph(table, first)) return [first];
  // Nothing speaks for the first two columns of a wide table if they are unlike.
  if (own <= Strength.unlike && filled.length > 4) return [first, ...listStrongPairs(table, filled, Strength.none)];
  const isRival = (pair: number[]): boolean => {
    const { isInteger, isPlain } = table.profile(pair[0]);
    const mayBeCounts = isInteger && (isPlain || own >= Strength.ids);
    // In a few rows, short integers have values in common by chance.
    if (mayBeCounts && own === Strength.alike && rows.length < 8) return false;
    return `${pair}` === `${next}` || (rate(table, pair) >= Strength.ids && (!mayBeCounts || own <= Strength.unlike));
  };
  return [first, ...listStrongPairs(table, filled, own + 1).filter(isRival)];
}

function isSymbol(cell: string): boolean {
  return /^([^\w\x80-\xff]+|\xe2[\x86\x94].)$/.test(cell);
}

/** Whether two columns that `rate` takes for categories or measures are a small graph, or have IDs that look like times. */
export function isSmallGraph(table: SampleTable, [first, second]: number[]): boolean {
  const [a, b] = [table.profile(first), table.profile(second)];
  return !a.mayBeIds && !b.mayBeIds && a.isLike(b) && (a.isMeasure ? a.isInteger : a.overlap(b) > 0);
}

/** Whether column 1 may be a data frame's index before the ends `next`. A path or a tree counts its rows too. */
function mayNumberRows(table: SampleTable, next: number[]): boolean {
  const { rows } = table;
  const isFromZero = numbersRows(rows, 0);
  if (rows.length < 2 || next[0] !== 1 || !(isFromZero || numbersRows(rows, 1))) return false;
  const [second, third] = next.map((column: number) => table.profile(column));
  const isApart = [...second.values].every((cell: string): boolean => !isInteger(cell) || Number(cell) > rows.length);
  if (isApart) return rate(table, next) >= (isFromZero ? Strength.unlike : Strength.alike);
  return isFromZero && !rows[0].text.includes(" ") && third.mayBeIds && second.overlap(third) >= 0.5;
}
