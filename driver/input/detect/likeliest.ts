// Which other pair of columns a doubt offers.
import { isIndexName, isMeasureName, wordsOf } from "../../../lib/formats/common/column-names";
import type { Profile } from "./profile";
import type { SampleRow } from "./sample";
import type { SampleTable } from "./table";

/** The other pair of columns that looks most like IDs, among those that `fits` passes. */
export function findLikeliestPair(
  table: SampleTable,
  taken: number[],
  fits: (pair: number[], a: Profile, b: Profile) => boolean = (): boolean => true,
): number[] | undefined {
  const columns = table.columns.filter((column: number): boolean => {
    const { count, isMeasure, isTime } = table.profile(column);
    const name = table.names?.[column];
    return count > 0 && !isMeasure && !isTime && (name === undefined || !(isMeasureName(name) || isIndexName(name)));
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
function ratePair({ rows, names }: SampleTable, [first, second]: number[], a: Profile, b: Profile): number {
  if (rows.length > 1 && rows.every(({ cells }: SampleRow): boolean => cells[first] === cells[second])) return 0;
  const words = wordsOf(names?.[first] ?? "");
  const isNamedAlike = wordsOf(names?.[second] ?? "").some((word: string): boolean => words.includes(word));
  const merit = 0.1 + a.likeness(b) * (1 + a.resemblance(b)) + Math.min(1, 4 * a.overlap(b));
  // Small integers are alike, and overlap, whatever they count.
  return merit * (a.isInteger && a.isPlain ? 0.5 : 1) * (a.mayBeIds && b.mayBeIds ? 1 : 0.6) + Number(isNamedAlike);
}
