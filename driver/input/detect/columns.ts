// Which columns hold the two IDs and the score.
import { CcfError, Exit, InputError } from "../../../lib/base/errors";
import { countOf, quote } from "../../../lib/base/text";
import { findUsualPair, isIdName } from "../../../lib/formats/common/column-names";
import { BLANKS, type Layout, toBytes } from "../../../lib/formats/text/layout";
import { findName } from "./header";
import { type Detection, type Evidence, isFraction, isInteger, isNumber, type SampleRow } from "./sample";

const INDEX_NAME = /^(|Unnamed: ?\d+(\.\d+)?|index|idx|level_0|\.\.\.1|#|row(_?(no|num|number))?)$/i;
const SCORE_NAME = /(^|[\W_])(score|weight|prob|probability|similarity|sim|confidence|distance)$/i;
const ARROW = /^(<?[-=]{1,2}>|--|\xe2\x86[\x92\x94])$/;

export type Columns = Pick<Layout, "columns" | "scoreColumn">;

export interface Table {
  names?: string[];
  /** Without title and header. */
  rows: SampleRow[];
  width: number;
  separator: string;
}

export function chooseColumns(
  table: Table,
  evidence: Evidence,
  said: Pick<Detection, "notices" | "warnings">,
): Columns {
  const { settings } = evidence;
  const scoreColumn = settings.score === undefined ? undefined : findColumn(settings.score, "--score", table, evidence);
  const columns =
    settings.columns?.map((column: string): number => findColumn(column, "--columns", table, evidence)) ??
    (table.names
      ? chooseByNames(table, table.names, scoreColumn, said)
      : chooseByValues(table, scoreColumn, evidence, said));
  if (columns[0] === columns[1]) throw new CcfError(Exit.usage, "--columns names one column twice.");
  if (scoreColumn !== undefined && columns.includes(scoreColumn)) {
    throw new CcfError(
      Exit.usage,
      `${evidence.name}: --score names an ID column. Name the two ID columns with --columns.`,
    );
  }
  return { columns, scoreColumn };
}

function showName(name: string): string {
  return quote(toBytes(name));
}

function findColumn(wanted: string, option: string, { names, rows, width }: Table, { name }: Evidence): number {
  const widest = Math.max(width, ...rows.map((row: SampleRow): number => row.count));
  const column = isInteger(wanted) ? Number(wanted) - 1 : findName(names ?? [], wanted);
  if (column >= 0 && column < widest) {
    if (isInteger(wanted) || names?.lastIndexOf(names[column]) === column) return column;
    const cause = `two columns are named ${showName(wanted)}`;
    throw new InputError({ file: name, cause, remedy: `Give ${option} a number instead.` }, Exit.usage);
  }
  const known = names
    ? `Its columns are ${names.slice(0, 20).map(showName).join(", ")}`
    : `It has ${countOf(widest, "column")} and no header`;
  const cause = `an unknown column, ${showName(wanted)}. ${known}; numbers count from 1`;
  throw new InputError({ file: name, cause, remedy: `Correct ${option}.` }, Exit.usage);
}

function holdsScores(rows: SampleRow[], column: number): boolean {
  const cells = rows.map((row: SampleRow): string => row.cells[column]).filter(Boolean);
  return cells.every(isNumber) && (cells.some(isFraction) || (cells.length > 0 && cells.every(isOne)));
}

/** The score of an exact match. */
function isOne(cell: string): boolean {
  return /^1[.,]0+$/.test(cell);
}

/** R's `write.table` numbers the rows and gives that column no name, so its header is one cell short. */
export function hasRowNumbers(names: string[], rows: SampleRow[]): boolean {
  const isShort = rows.every((row: SampleRow): boolean => row.filled === names.length + 1);
  return isShort && countsUp(rows, 1) && !(names.length === 2 && holdsScores(rows, 2));
}

function countsUp(rows: SampleRow[], from: number): boolean {
  return rows.length > 1 && rows.every((row: SampleRow, i: number): boolean => row.cells[0] === String(from + i));
}

function chooseByNames(
  { rows }: Table,
  names: string[],
  score: number | undefined,
  said: Pick<Detection, "notices" | "warnings">,
): number[] {
  const named = names.findLastIndex((name: string): boolean => name !== "") + 1;
  if (named <= 2 && score === undefined) return [0, 1];
  const mayBeId = (column: number): boolean =>
    column !== score &&
    !INDEX_NAME.test(names[column]) &&
    (isIdName(names[column]) || !(SCORE_NAME.test(names[column]) || holdsScores(rows, column)));
  const candidates = [...names.keys()].filter(mayBeId);
  const ids = candidates.filter((column: number): boolean => isIdName(names[column]));
  // A plain `id` or a count from 0 before two other columns numbers the rows.
  const numbersRows =
    (countsUp(rows, 0) || (countsUp(rows, 1) && /^(id|no\.?|nr\.?|n|x)$/i.test(names[0]))) && candidates[0] === 0;
  const others = numbersRows && candidates.length > 2 && !/.id|id./i.test(names[0]) ? candidates.slice(1) : candidates;
  const otherIds = ids.filter((column: number): boolean => others.includes(column));
  const fallback = [...names.keys()].filter((column: number): boolean => column !== score);
  const columns =
    findUsualPair(names) ??
    [otherIds.length === 2 ? otherIds : others, fallback, [0, 1]].find((list) => list.length > 1)?.slice(0, 2) ??
    [];
  const [a, b] = columns.map((column: number): string => showName(names[column] ?? ""));
  if (named > (score === undefined ? 2 : 3))
    said.notices.push(`linking the columns ${a} and ${b}; choose others with --columns.`);
  if (names.includes("source_dataset_l")) {
    said.warnings.push(
      `equal IDs of different datasets ("source_dataset_l") become one node. Make ${a} and ${b} unique across datasets.`,
    );
  }
  return columns;
}

/** Whether a column is empty throughout, or holds one word, such as a relation's name, while `next` may hold IDs. */
function isIdle(rows: SampleRow[], column: number, next: number): boolean {
  const value = rows[0].cells[column];
  if (rows.length < 2 || rows.some((row: SampleRow): boolean => row.cells[column] !== value)) return false;
  const isLike = (row: SampleRow): boolean => isNumber(row.cells[next]) === isNumber(row.cells[column === 0 ? 1 : 0]);
  return value === "" || (!isNumber(value) && rows.every(isLike));
}

function chooseByValues(
  { rows, width, separator }: Table,
  score: number | undefined,
  { name }: Evidence,
  said: Pick<Detection, "notices" | "warnings">,
): number[] {
  const [first, second, third] = [0, 1, 2, 3].filter((column: number): boolean => column !== score);
  if (rows[0].filled <= third) return [first, second];
  const advice = `--columns ${second + 1},${third + 1}`;
  if (holdsScores(rows, first) && !holdsScores(rows, second) && !holdsScores(rows, third)) {
    said.notices.push(`column ${first + 1} looks like a score, so it is read as with ${advice}.`);
    return [second, third];
  }
  if (rows.every((row: SampleRow): boolean => ARROW.test(row.cells[second]))) {
    said.notices.push(`column ${second + 1} holds arrows, so it is read as with --columns ${first + 1},${third + 1}.`);
    return [first, third];
  }
  const idle = holdsScores(rows, third) ? undefined : [first, second].find((column) => isIdle(rows, column, third));
  if (idle !== undefined) {
    const other = idle === first ? second : first;
    said.warnings.push(
      `column ${idle + 1} is read as IDs, but is the same in all the first rows. To pass over it, give --columns ${other + 1},${third + 1}.`,
    );
  } else if (first === 0 && countsUp(rows, 0) && !holdsScores(rows, third)) {
    const doubt = `column 1 counts the rows from 0, as a pandas index does. Give ${advice} to pass over it, or --columns 1,${second + 1} to link it.`;
    // A path or a tree with weights starts so too, but its second column holds numbers of the first.
    const isApart = rows.every(
      (row: SampleRow): boolean => !isInteger(row.cells[second]) || Number(row.cells[second]) > rows.length,
    );
    if (isApart && separator !== BLANKS) throw new CcfError(Exit.badInput, `${name}: ${doubt}`);
    said.warnings.push(doubt);
  } else {
    said.notices.push(
      `linking columns ${first + 1} and ${second + 1} of ${width}; choose others with --columns, or link all with --format cliques.`,
    );
  }
  return [first, second];
}
