import { isMarker } from "../../../lib/formats/text/cells";
import { BLANKS, type Dialect } from "../../../lib/formats/text/layout";
import {
  type Evidence,
  hasAttributes,
  isFraction,
  isNumber,
  type SampleRow,
  sampleRows,
  startsWithIntegers,
} from "./sample";

const CTRL_A = "\x01";
/** Where several fit equally, the first wins: it is the less likely to be part of an ID. */
export const SEPARATORS: string[] = [CTRL_A, "\t", ";", "|", ","];

export interface Trial {
  separator: string;
  rows: SampleRow[];
  /** The share of rows that it splits, and of those that it splits into the commonest number of cells. */
  split: number;
  even: number;
}

export function dialectOf(separator: string, { settings }: Evidence): Dialect {
  // Hive quotes nothing.
  return { separator, quotes: settings.quotes && separator !== CTRL_A, comments: settings.comments };
}

export function trySeparator(separator: string, evidence: Evidence, from: number): Trial {
  const all = sampleRows(evidence.head, dialectOf(separator, evidence), from);
  const unmarked = all.filter((row: SampleRow): boolean => !isMarker(row.cells[0].charCodeAt(0)) || row.count > 1);
  const rows = unmarked.length > 0 ? unmarked : all;
  const widths = new Map<number, number>();
  for (const { count } of rows) if (count > 1) widths.set(count, (widths.get(count) ?? 0) + 1);
  const split = [...widths.values()].reduce((sum: number, count: number): number => sum + count, 0);
  return { separator, rows, split: split / rows.length, even: Math.max(0, ...widths.values()) / rows.length };
}

/** The separator of the rows from `from` on. `notices` is told of a close call. */
export function detectSeparator(evidence: Evidence, from: number, notices: string[]): string {
  const { head, previous, isSibling, settings } = evidence;
  const present = SEPARATORS.filter((separator: string): boolean => head.includes(separator, from, "latin1"));
  const trials = present.map((separator: string): Trial => trySeparator(separator, evidence, from));
  const usual = isSibling ? previous?.layout.separator : undefined;
  // A clique's line may well have one cell.
  const least = settings.format === "cliques" ? Number.MIN_VALUE : 0.5;
  const candidates = trials.filter((trial: Trial): boolean => trial.split > 0 && !isOnlyPadding(trial));
  const best = pickBest(candidates, usual, settings.format === "cliques");
  if (best?.rows.every(hasAttributes)) return BLANKS;
  const rival = best && best.separator !== usual && candidates.find((trial: Trial): boolean => isRival(trial, best));
  if (rival) {
    notices.push(
      `the cells are taken as separated by "${best.separator}"; if "${rival.separator}" separates them, give --sep.`,
    );
  }
  if (best && !head.includes(" ", from) && best.separator !== "\t") return best.separator;
  if (best?.separator === "\t" && best.even === 1 && best.rows[0].count === 2 && !head.includes(" ", from)) return "\t";

  const blanks = trySeparator(BLANKS, evidence, from);
  if (!best) return usual !== undefined && !blanks.rows.every(startsWithIntegers) ? usual : BLANKS;
  if (best.split < least && !isTitled(best))
    return blanks.split > best.split && best.separator !== usual ? BLANKS : best.separator;
  if (best.separator === usual || !prefersBlanks(best, blanks)) return best.separator;
  if (best.separator !== "\t")
    notices.push(`the cells are taken as separated by blanks; if "${best.separator}" separates them, give --sep.`);
  return BLANKS;
}

function pickBest(trials: Trial[], usual: string | undefined, isRagged: boolean): Trial | undefined {
  // No ID holds a control character, so one that splits most rows is the separator, however unevenly.
  const control = trials.find((trial: Trial): boolean => trial.separator < " " && (trial.split > 0.5 || isRagged));
  const merit = (trial: Trial): number =>
    (isRagged ? trial.split : trial.even) +
    (trial.separator === usual ? 2e-6 : 0) +
    (trial.rows.every(startsWithIntegers) ? 1e-6 : 0);
  return control ?? trials.toSorted((a: Trial, b: Trial): number => merit(b) - merit(a))[0];
}

/** Whether another separator fits as well, and stands in the first row's IDs as something else than a decimal comma. */
function isRival({ separator, even }: Trial, best: Trial): boolean {
  const isInId = (cell: string): boolean => cell.includes(separator) && !isNumber(cell);
  return (
    best.separator > " " &&
    even >= best.even &&
    separator !== best.separator &&
    best.rows[0].cells.slice(0, 2).some(isInId)
  );
}

/** Whether TABs only follow the rows, or another separator. */
function isOnlyPadding({ separator, rows }: Trial): boolean {
  if (separator !== "\t") return false;
  const follows = (row: SampleRow): boolean => row.count === 1 || /[,;|]$/.test(row.cells[0]);
  const trails = (row: SampleRow): boolean => row.filled === 1 && /^-?\d+ +-?\d+( |$)|[,;|]/.test(row.cells[0]);
  return rows.every(follows) || rows.every(trails);
}

/** Whether the rows that it does not split all come first, as the lines of a title do. */
function isTitled({ rows }: Trial): boolean {
  const first = rows.findIndex((row: SampleRow): boolean => row.count > 1);
  return (
    rows.every((row: SampleRow, i: number): boolean =>
      i < first ? !startsWithIntegers({ ...row, cells: row.text.split(/\s+/) }) : row.count > 1,
    ) && rows.length - first > 1
  );
}

/** Blanks win where they give two integer columns and the other separator does not. */
function prefersBlanks(other: Trial, blanks: Trial): boolean {
  const hasHeader = blanks.rows.length > 1 && blanks.rows[0].count > 1 && other.rows[0].count === 1;
  const rows = blanks.rows.slice(hasHeader && !startsWithIntegers(blanks.rows[0]) ? 1 : 0);
  if (!rows.every(startsWithIntegers) || other.rows.every(startsWithIntegers)) return false;
  if (other.separator === "\t") {
    const isWeighted = rows.every((row: SampleRow): boolean => row.count === 3 && isNumber(row.cells[2]));
    const isAligned = other.even < 1 || other.rows.every((row: SampleRow): boolean => row.cells[1] === "");
    return (
      blanks.even === 1 &&
      (isAligned || (isWeighted && rows.some((row: SampleRow): boolean => isFraction(row.cells[2]))))
    );
  }
  // Telephone and card numbers are groups of digits too, but then the separator follows a group and starts no fraction.
  const isGrouped = ({ cells }: SampleRow): boolean => {
    const at = cells.findIndex((cell: string): boolean => cell.includes(other.separator));
    return at >= 0 && /^\d+[,;|]/.test(cells[at]) && !(isNumber(cells[at]) && cells.length <= 4);
  };
  return !rows.some(isGrouped);
}
