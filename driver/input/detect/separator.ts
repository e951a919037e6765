// What separates the cells of a row.
import { BLANKS, type Dialect } from "../../../lib/formats/text/layout";
import { BOX_BAR } from "../../../lib/formats/text/printed";
import type { Evidence } from "./evidence";
import { patternOf } from "./profile";
import { separatorFlag, showSeparator, takeOnly } from "./readings";
import {
  cellsOf,
  findUsualWidth,
  hasAttributes,
  isFraction,
  isInteger,
  isNumber,
  mostly,
  type SampleRow,
  sampleRows,
  startsWithIntegers,
} from "./sample";

const CTRL_A = "\x01";
const ARROW = /^(<?[-=]{1,2}>|--|\xe2\x86[\x92\x94])$/;
/** The less likely a separator is to be part of an ID, the earlier it stands. */
export const SEPARATORS: string[] = [CTRL_A, "\t", BOX_BAR, ";", "|", ","];

/** The first rows as one separator cuts them. */
export interface Split {
  separator: string;
  rows: SampleRow[];
  /** The share of the rows that it cuts at all, and of those that it cuts into the commonest number of cells. */
  cut: number;
  even: number;
}

export function dialectOf(separator: string, { settings }: Evidence): Dialect {
  // Hive quotes nothing.
  return { separator, quotes: settings.quotes && separator !== CTRL_A, comments: settings.comments };
}

export function splitAt(separator: string, evidence: Evidence, from: number): Split {
  const rows = sampleRows(evidence.head, dialectOf(separator, evidence), from);
  const total = rows.length || 1;
  const cut = rows.filter(({ count }: SampleRow): boolean => count > 1).length / total;
  return { separator, rows, cut, even: findUsualWidth(rows).rows / total };
}

/** The splits of those separators that cut some row. */
export function listSplits(separators: string[], evidence: Evidence, from: number): Split[] {
  return separators
    .filter((separator: string): boolean => evidence.head.includes(separator, from, "latin1"))
    .map((separator: string): Split => splitAt(separator, evidence, from))
    .filter(({ cut }: Split): boolean => cut > 0);
}

/** Excel's first line `sep=;`, and the separator that it names. */
export function findSeparatorLine(head: Buffer): { row: SampleRow; separator: string } | undefined {
  const [row] = sampleRows(head, { separator: "", quotes: false, comments: [] }, 0, 1);
  const separator = row && /^"?sep=(.)"?[,;\t]*$/i.exec(row.text)?.[1];
  return separator ? { row, separator } : undefined;
}

/** The separator of the rows from the offset `from` on, with those rows. If they `areRagged`, as cliques are, they may have any width. */
export function chooseSplit(evidence: Evidence, from: number, areRagged: boolean): Split {
  const splits = listSplits(SEPARATORS, evidence, from).filter((split: Split): boolean => !isOnlyPadding(split));
  const blanks = splitAt(BLANKS, evidence, from);
  const chosen = chooseAmong(listFitting(splits, blanks, evidence, areRagged), evidence);
  return [...splits, blanks].find(({ separator }) => separator === chosen) ?? splitAt(chosen, evidence, from);
}

function chooseAmong(fitting: string[], evidence: Evidence): string {
  const before = evidence.sibling?.separator;
  if (before !== undefined && fitting.includes(before)) return before;
  const readings = fitting.map((value: string) => ({
    value,
    flags: separatorFlag(value),
    effect: `to cut the rows at ${showSeparator(value)}`,
  }));
  return takeOnly(readings, "more than one separator fits its rows", evidence);
}

function listFitting(splits: Split[], blanks: Split, evidence: Evidence, areRagged: boolean): string[] {
  // No ID holds a control character, so one that cuts most rows is the separator, however unevenly.
  const control = splits.find(({ separator, cut }: Split): boolean => separator < " " && (cut > 0.5 || areRagged));
  const merit = ({ cut, even }: Split): number => (areRagged ? cut : even);
  const most = Math.max(...splits.map(merit));
  const best = control ? [control] : splits.filter((split: Split): boolean => merit(split) === most);

  if (mostly(blanks.rows, hasAttributes)) return [BLANKS];
  if (best.length === 0 || (best[0].cut < 0.5 && !areRagged && blanks.cut > best[0].cut && !isTitled(best[0]))) {
    const hasIntegers = blanks.rows.length > 0 && blanks.rows.every(startsWithIntegers);
    return [findArrow(blanks) ?? (hasIntegers || best.length > 0 ? undefined : evidence.sibling?.separator) ?? BLANKS];
  }
  if (areIntegersBetweenBlanks(blanks, best[0])) return [BLANKS];
  if (control) return [control.separator];

  const isWhole = (split: Split): boolean => best.every((other) => other === split || !hasInIds(split, other));
  const whole = best.filter(isWhole);
  // Two separators that both leave whole IDs differ only in the other columns, as with decimal commas.
  const fitting = whole.length > 0 ? [whole.find(({ rows }) => mostly(rows, startsWithIntegers)) ?? whole[0]] : best;
  return [...fitting, ...(areIdsBetweenBlanks(blanks, fitting[0]) ? [blanks] : [])].map(({ separator }) => separator);
}

/** Whether one split leaves another's separator in the first two cells, and not as a decimal comma or in prose. */
function hasInIds({ rows }: Split, { separator }: Split): boolean {
  const holdsIt = (cell: string): boolean =>
    cell.includes(separator) && !isNumber(cell) && !(separator === "," && cell.includes(", "));
  return mostly(rows, ({ cells }: SampleRow): boolean => cells.slice(0, 2).some(holdsIt));
}

/** Whether TABs only follow the rows, or another separator. */
function isOnlyPadding({ separator, rows }: Split): boolean {
  const follows = (row: SampleRow): boolean => row.count === 1 || /[,;|]$/.test(row.cells[0]);
  const trails = (row: SampleRow): boolean => row.filled === 1 && /^-?\d+ +-?\d+( |$)|[,;|]/.test(row.cells[0]);
  return separator === "\t" && (rows.every(follows) || rows.every(trails));
}

/** Whether the rows that a split does not cut all come first, as the lines of a title do. */
function isTitled({ rows }: Split): boolean {
  const first = rows.findIndex((row: SampleRow): boolean => row.count > 1);
  const fits = (row: SampleRow, i: number): boolean => (i < first ? !/^-?\d+\s+-?\d/.test(row.text) : row.count > 1);
  return rows.length - first > 1 && rows.every(fits);
}

/** The arrow in rows such as `Ann Lee -> Bo Ek`, where blanks would cut the names. */
function findArrow({ rows }: Split): string | undefined {
  const arrow = rows[0]?.cells.find((cell: string): boolean => ARROW.test(cell)) ?? "";
  const places = rows.map(({ cells }: SampleRow): number => cells.indexOf(arrow));
  return arrow && mostly(places, (place) => place > 0) && places.some((place) => place > 1) ? arrow : undefined;
}

/** Whether blanks leave two integers in each row, as in `1 2 0,5`, and the other separator does not. */
function areIntegersBetweenBlanks(blanks: Split, other: Split): boolean {
  const hasHeader = blanks.rows.length > 1 && (other.rows[0].count === 1 || /^[#%]/.test(other.rows[0].text));
  const rows = blanks.rows.slice(Number(hasHeader));
  if (!mostly(rows, startsWithIntegers) || mostly(other.rows, startsWithIntegers)) return false;
  if (other.separator === "\t") {
    const isAligned = other.even < 1 || cellsOf(other.rows, 1).length === 0;
    return blanks.even > 0.95 && (isAligned || (rows[0].count === 3 && cellsOf(rows, 2).some(isFraction)));
  }
  // Telephone and card numbers are groups of digits too, but then the separator follows a group and starts no fraction.
  const isGrouped = ({ cells }: SampleRow): boolean =>
    cells.some((cell) => /^\d+[,;|]/.test(cell) && !(isNumber(cell) && cells.length <= 4));
  return !rows.some(isGrouped);
}

/** Names have blanks too, so blanks fit beside another separator only if the first two words behave as IDs do. */
function areIdsBetweenBlanks({ rows, even }: Split, other: Split): boolean {
  if (even < other.even || even < 0.95) return false;
  const holdsIt = (cell = ""): boolean => cell.slice(0, -1).includes(other.separator);
  // Accessions between bars mix letters and digits in many ways.
  const outline = (cell = ""): string =>
    other.separator === "|" ? patternOf(cell).replace(/[a9]{2,}/g, "a") : patternOf(cell);
  // `hsa|g1 mmu|g7` is such a row, and so is `sp|P04637|P53 TP53`, where the bar would leave only a prefix.
  const hasTwoAlike = ({ cells: [a, b] }: SampleRow): boolean => holdsIt(a) && outline(a) === outline(b);
  const starts = new Set(cellsOf(other.rows, 0));
  const hasPrefix =
    other.separator === "|" && other.rows[0].count > 2 && starts.size === 1 && !isInteger([...starts][0]);
  if (mostly(rows, hasTwoAlike) || (hasPrefix && rows.length > 1 && !holdsIt(rows[0].cells[1]))) return true;
  const firsts = new Set(cellsOf(rows, 0));
  return (
    mostly(rows, ({ cells: [a, b] }: SampleRow): boolean => !`${a} ${b}`.includes(other.separator)) &&
    (cellsOf(rows, 1).some((cell) => firsts.has(cell)) || mostly(rows, ({ cells }) => isFraction(cells[2])))
  );
}

/** What to do about a file whose rows have one cell. It offers a run of punctuation that would cut them evenly. */
export function describeUncut(rows: SampleRow[], evidence: Evidence): string {
  const runs = rows[rows.length >> 1].text.slice(0, 200).match(/[-=]{1,2}>|--|[!#$&*+,/:;<=>^|~]+|[ \t\x01]/g) ?? [];
  const separator = [...new Set(runs)]
    .slice(0, 8)
    .sort((a: string, b: string): number => Number(/[ /:]/.test(a)) - Number(/[ /:]/.test(b)))
    .find((run: string): boolean => splitAt(run, evidence, 0).even > 0.5);
  return separator === undefined
    ? "Most rows have one cell. If they hold two IDs, name what stands between them with --sep."
    : `Most rows have one cell. Give ${separatorFlag(separator)} to split them.`;
}
