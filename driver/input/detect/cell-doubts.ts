// Signs that the cells of an ID column hold more than one ID each.
import { Profile } from "./profile";
import { cellsOf, isNumber, mostly, type SampleRow } from "./sample";
import type { ColumnTest, SampleTable } from "./table";
import { columnsFlag, type Doubt, show } from "./verdict";

const TWO_PARTS = /^([^\s,;:|]+)(?:[,;:|] ?| +|\.$)([^\s,;:|]*)$/;
/** What grep puts before a line. */
const FILE_NAME = /\.(csv|tsv|txt|gz)$|(^|\/)part-/;

export const CELL_TESTS: ColumnTest[] = [findCounts, findTwoParts];

/** One column's cells have two parts and the other's have not: both ends, or an end and a weight, a count or a mark. */
function findTwoParts(table: SampleTable, taken: number[]): Doubt | undefined {
  if (table.evidence.settings.separator !== undefined) return undefined;
  const [column, also] = taken.filter((at: number): boolean =>
    mostly(cellsOf(table.rows, at), (cell: string): boolean => TWO_PARTS.test(cell) && !isNumber(cell)),
  );
  if (column === undefined || also !== undefined) return undefined;
  const cells = cellsOf(table.rows, column);
  const sides = [1, 2].map((side: number) => cells.map((cell: string): string => TWO_PARTS.exec(cell)?.[side] ?? ""));
  const [left, right] = sides.map((side: string[]): Profile => new Profile(side));
  const other = table.profile(taken[0] + taken[1] - column);
  const areEnds = (a: Profile, b: Profile): boolean =>
    a.isPlain ? a.overlap(b) >= 0.25 : a.resemblance(b) > 0.9 && !a.isMeasure;
  const isExtra = (part: string): boolean => part === "" || isNumber(part) || FILE_NAME.test(part);
  const hasExtra =
    (areEnds(left, other) && mostly(sides[1], isExtra)) || (areEnds(right, other) && mostly(sides[0], isExtra));
  // First names may be surnames too.
  if (!hasExtra && !(areEnds(left, right) && (left.isInteger || !left.isPlain))) return undefined;
  const what = hasExtra ? "an ID and something else" : "two IDs";
  return {
    reason: `${show(cells[0])} is read as one ID, but the cells of ${table.describe(column)} seem to hold ${what}`,
    remedy: `Use one separator throughout, with each ID in a cell of its own, or give ${columnsFlag(taken, table.names)} to confirm.`,
  };
}

/** `uniq -c` puts a count in seven characters and one blank before each line. In a table, all columns would be aligned. */
function findCounts({ rows, names }: SampleTable, taken: number[]): Doubt | undefined {
  const isCounted = ({ text }: SampleRow): boolean =>
    /^ +[1-9]\d* $/.test(text.slice(0, 8)) && /^[^\s,;|]+[ \t,;|]\S/.test(text.slice(8));
  if (taken[0] !== 0 || names || !rows.every(isCounted)) return undefined;
  return {
    reason: "the rows start with a count, as those of uniq -c do, and it is read as an ID or a part of one",
    remedy: `Take it out, as sed -E 's/^ *[0-9]+ //' does, or give ${columnsFlag(taken)} to confirm.`,
  };
}
