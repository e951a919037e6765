// The pairs of columns that a header's names offer as an edge's two ends.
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
import { combine, isSmallGraph, listPairsByValue, listStrongPairs, rate, Strength } from "./pairs-by-value";
import { holdsScores, numbersRows } from "./profile";
import type { SampleTable } from "./table";

/** The likeliest pair comes first. */
export function listPairsByName(table: SampleTable, names: string[]): number[][] {
  const possible = table.columns.filter((column: number): boolean => {
    const name = names[column];
    return !isIndexName(name) && (isIdName(name) || !(isMeasureName(name) || holdsScores(table.rows, column)));
  });
  const described = findSidedPairs(names).flatMap(({ rank, columns }) => (rank === Rank.attribute ? columns : []));
  const likely = possible.filter(
    (column: number): boolean => !isAttribute(names[column]) && !described.includes(column),
  );
  const ids = likely.filter((column: number): boolean => isIdName(names[column]));

  const sided = listSidedPairs(table, names, possible);
  // Magellan numbers its pairs in `_id`. The two tables' keys follow, under any names, and then their attributes.
  const isMagellan =
    names[0] === "_id" && ids.join() === "0,1,2" && table.rows.length > 1 && numbersRows(table.rows, 0);
  if (isMagellan && sided.every(({ rank }): boolean => rank >= Rank.anyWord)) return [[1, 2]];
  if (sided.length > 0)
    return [...sided.map(({ columns }) => columns), ...listUnsidedRivals(sided[0], table, likely, ids)];
  // pandas leaves a pair of indexes unnamed.
  if (names[0] === "" && names[1] === "" && table.profile(0).count > 0) return [[0, 1]];
  const marked = findMarkedPair(names.map((name, column): string => (table.isFree(column) ? name : "")));
  if (marked) {
    const first = possible.slice(0, 2);
    const isRival = first.every((column) => ids.includes(column)) || rate(table, first) >= Strength.alike;
    return isRival && !marked.includes(first[1]) ? [marked, first] : [marked];
  }
  if (ids.length > 2) return combine(ids);
  const columns = [likely, possible, table.columns].find(({ length }): boolean => length > 1) ?? [];
  if (columns.length === 2) return [columns];

  // Further columns could hold IDs, so the values must show that they do not.
  const pair = ids.length === 2 ? ids : columns.slice(0, 2);
  const own = rate(table, pair);
  const isNarrow = table.width < 5 || (ids.length === 2 && columns.length === 3);
  if (!isNarrow || (ids.length < 2 && own < Strength.alike))
    return [pair, ...listStrongPairs(table, columns, Strength.none)];
  // A bare `id` may number the rows.
  if (/^id$/i.test(names[pair[0]])) return [pair, ...listStrongPairs(table, columns.slice(1), Strength.alike)];
  if (ids.length === 2) return [pair, ...(own < Strength.alike ? listStrongPairs(table, columns, Strength.ids) : [])];
  return [...listPairsByValue(table, columns), ...listStrongPairs(table, columns, Math.max(own, Strength.ids))];
}

/** Whether a name is that of an attribute, such as `type`, or of a number for the row, such as `edge_id`. */
function isAttribute(name: string): boolean {
  const words = wordsOf(name);
  return isIdName(name) ? ROW_WORDS.has(words.at(-2) ?? "") : ATTRIBUTES.has(words.at(-1) ?? "");
}

function namesIds({ stem }: SidedPair): boolean {
  return stem.some((word: string): boolean => ID_WORDS.has(word));
}

/** The surest pair of names that differ only by side, and the other such pairs that could as well be the IDs. */
function listSidedPairs(table: SampleTable, names: string[], possible: number[]): SidedPair[] {
  const pairs = findSidedPairs(names).filter((pair: SidedPair): boolean => {
    const { rank, columns } = pair;
    if (rank >= Rank.attribute && !namesIds(pair)) return false;
    // A sure pair stays even if --score names one of its columns, so that the option is refused.
    if (rank < Rank.rarer) return !columns.some((column: number): boolean => table.kindColumns.includes(column));
    // Without a word for an ID or an end, two names may as well be those of two scores.
    return columns.every((column: number) => (rank < Rank.anyWord ? table.isFree(column) : possible.includes(column)));
  });
  // Among pairs that are not sure, the one in the first two columns wins.
  const leading = pairs.find(
    ({ columns, rank }) => rank < Rank.attribute && `${columns}` === `${possible.slice(0, 2)}`,
  );
  const best = (pairs[0]?.rank >= Rank.rarer && leading) || pairs[0];
  return best
    ? [best, ...pairs.filter((pair: SidedPair): boolean => pair !== best && isAsGood(pair, best, table))]
    : [];
}

/** Beside `id_l`, neither `name_l` nor `order_id_l` is as good. Beside `source`, `source_id` is. */
function isAsGood(pair: SidedPair, best: SidedPair, table: SampleTable): boolean {
  if ((best.rank === Rank.uniqueId || pair.rank >= Rank.anyWord) && pair.rank > best.rank) return false;
  const [values, bestValues] = [pair, best].map(({ columns }: SidedPair) => table.profile(columns[0]));
  // These are counts, as in `sample_a,sample_b,hets_a,hets_b`.
  if (pair.rank >= Rank.anyWord && values.isInteger && values.isPlain && !bestValues.isPlain) return false;
  const isBare = ({ stem }: SidedPair): boolean => stem.every((word: string): boolean => NODE_WORDS.has(word));
  if (isBare(best) && best.rank < Rank.end && !isBare(pair)) return false;
  return table.rows.length === 0 || pair.columns.every((column: number): boolean => table.profile(column).mayBeIds);
}

/** The columns without a side that fit as well as a sided pair, since its names or its values say little. */
function listUnsidedRivals(best: SidedPair, table: SampleTable, likely: number[], ids: number[]): number[][] {
  const { columns, rank, sides } = best;
  // Columns that never change hold no IDs, whatever their names say.
  if (table.rows.length > 2 && columns.every((column: number): boolean => table.profile(column).values.size === 1))
    return listStrongPairs(table, table.columns, Strength.alike);
  if (namesIds(best)) return [];
  const others = likely.filter((column: number): boolean => !columns.includes(column));
  const before = others.filter((column: number): boolean => column < columns[0]);
  const otherIds = ids.filter((column: number): boolean => others.includes(column));
  if (rank >= Rank.rarer && otherIds.length === 2 && (rank >= Rank.anyWord || before.length > 1)) return [otherIds];
  if (rank >= Rank.rarer && !ENDS.includes(sides))
    return listStrongPairs(table, before, rank >= Rank.anyWord ? Strength.none : Strength.alike);
  // `source,target` may name two systems, and `from,to` two years.
  const own = rate(table, columns);
  if (own === Strength.shared || !(table.profile(columns[0]).isPlain || own === Strength.none)) return [];
  const holdNoIds = own === Strength.none && !(rank < Rank.rarer && isSmallGraph(table, columns));
  return holdNoIds ? listStrongPairs(table, others, Strength.ids) : listStrongPairs(table, before, Strength.shared);
}
