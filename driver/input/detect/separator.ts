// What separates the cells of a row.
import { BLANKS, type Dialect } from "../../../lib/formats/text/layout";
import { BOX_BAR } from "../../../lib/formats/text/printed";
import type { Evidence } from "./evidence";
import { Profile, patternOf } from "./profile";
import {
  ARROW,
  cellsOf,
  findUsualWidth,
  hasAttributes,
  isFraction,
  isMarked,
  isNumber,
  mostly,
  type SampleRow,
  sampleRows,
  startsWithIntegers,
} from "./sample";
import { type Doubt, type Rules, separatorFlag, showSeparator, type Verdict } from "./verdict";

const CTRL_A = "\x01";
/** Where several fit equally, the first wins: it is the less likely to be part of an ID. */
export const SEPARATORS: string[] = [CTRL_A, "\t", BOX_BAR, ";", "|", ","];
/** The share of rows that counts as all. */
const NEARLY_ALL = 0.975;

/** The rows as one separator splits them. */
export interface SeparatorFit {
  separator: string;
  rows: SampleRow[];
  /** The share of rows that it splits, and of those that it splits into the commonest number of cells. */
  split: number;
  even: number;
}

interface SeparatorQuestion {
  /** Those that split some row, the best first. Blanks are not among them. */
  trials: SeparatorFit[];
  blanks: SeparatorFit;
  /** The separator of the part before. */
  usual?: string;
  /** Whether rows may well have one cell, as cliques do. */
  isRagged: boolean;
}

const RULES: Rules<SeparatorQuestion, SeparatorFit | string> = {
  "networkx's attributes": ({ blanks }) => (mostly(blanks.rows, hasAttributes) ? { value: BLANKS } : undefined),
  "arrows between names": ({ trials, blanks: { rows } }) => {
    const arrow = rows[0]?.cells.find((cell: string): boolean => ARROW.test(cell));
    const has = ({ cells }: SampleRow): boolean => cells.includes(arrow ?? "");
    const isFound = arrow && !trials.some(({ even }) => even >= NEARLY_ALL) && mostly(rows, has);
    return isFound && rows.some(({ cells }) => cells.indexOf(arrow) > 1) ? { value: arrow } : undefined;
  },
  "as the part before": ({ trials, blanks, usual }) =>
    usual !== undefined && (trials[0] ? trials[0].separator === usual : !blanks.rows.every(startsWithIntegers))
      ? { value: usual }
      : undefined,
  "only blanks": ({ trials: [best], blanks, isRagged }) =>
    !best || (best.split < 0.5 && !isRagged && !isTitled(best) && blanks.split > best.split)
      ? { value: blanks }
      : undefined,
  "integers between blanks": ({ trials: [best], blanks }) => {
    if (!prefersBlanks(best, blanks)) return undefined;
    const notice = `the cells are taken as separated by blanks, which leave two integers; otherwise give ${separatorFlag(best.separator)}.`;
    return { value: blanks, notice: best.separator === "\t" ? undefined : notice };
  },
  // As in `sp|P04637 sp|Q00987`, which a bar would cut into three.
  "bars inside IDs": ({ trials: [best, ...others], blanks }) => {
    const rival = best.separator === "|" && [...others, blanks].find((trial) => leavesEqualPatterns(trial, best));
    return rival ? { value: rival, doubt: describeRival(rival, best) } : undefined;
  },
  "the most even": ({ trials: [best, ...others], blanks }) => {
    const rival = best.separator > " " && [...others, blanks].find((trial) => isRival(trial, best));
    return { value: best, doubt: rival ? describeRival(best, rival) : undefined };
  },
};

export function dialectOf(separator: string, { settings }: Evidence): Dialect {
  // Hive quotes nothing.
  return { separator, quotes: settings.quotes && separator !== CTRL_A, comments: settings.comments };
}

/** Excel's first line `sep=;`, and the separator that it names. */
export function findSeparatorLine(head: Buffer): { row: SampleRow; separator: string } | undefined {
  const [row] = sampleRows(head, { separator: "", quotes: false, comments: [] }, 0, 1);
  const separator = row && /^"?sep=(.)"?[,;\t]*$/i.exec(row.text)?.[1];
  return separator ? { row, separator } : undefined;
}

export function trySeparator(separator: string, evidence: Evidence, from: number): SeparatorFit {
  const rows = sampleRows(evidence.head, dialectOf(separator, evidence), from);
  const total = rows.length || 1;
  const split = rows.filter(({ count }: SampleRow): boolean => count > 1).length / total;
  return { separator, rows, split, even: findUsualWidth(rows).rows / total };
}

/** The separator of the rows from `from` on, and those rows. */
export function detectSeparator(evidence: Evidence, from: number, isRagged: boolean, verdict: Verdict): SeparatorFit {
  const usual = evidence.sibling?.separator;
  const holds = (separator: string): boolean => evidence.head.includes(separator, from, "latin1");
  const isControl = ({ separator, split }: SeparatorFit): boolean => separator < " " && (split > 0.5 || isRagged);
  // No ID holds a control character, so one that splits most rows is the separator, however unevenly.
  const merit = (trial: SeparatorFit): number =>
    isControl(trial)
      ? 2
      : (isRagged ? trial.split : trial.even) +
        (trial.separator === usual ? 2e-6 : 0) +
        (mostly(trial.rows, startsWithIntegers) ? 1e-6 : 0);
  const trials = SEPARATORS.filter(holds)
    .map((separator: string): SeparatorFit => trySeparator(separator, evidence, from))
    .filter((trial: SeparatorFit): boolean => trial.split > 0 && !isOnlyPadding(trial))
    .sort((a: SeparatorFit, b: SeparatorFit): number => merit(b) - merit(a));
  const isPlainTabs = trials[0]?.separator === "\t" && trials[0].even === 1 && trials[0].rows[0].count === 2;
  const mayBeBlanks = holds(" ") || trials.length === 0 || (holds("\t") && !isPlainTabs);
  const blanks = trySeparator(BLANKS, evidence, mayBeBlanks ? from : evidence.head.length);
  const found = verdict.ask(RULES, { trials, blanks, usual, isRagged }) ?? blanks;
  if (typeof found !== "string") return found;
  return (
    trials.find(({ separator }: SeparatorFit): boolean => separator === found) ?? trySeparator(found, evidence, from)
  );
}

/** For rows that were not split: the run of punctuation or blanks that would split them evenly, if one would. */
export function guessSeparator(rows: SampleRow[], evidence: Evidence): string | undefined {
  const runs = rows[rows.length >> 1].text.slice(0, 200).match(/[-=]{1,2}>|--|[!#$&*+,/:;<=>^|~]+|[ \t\x01]/g) ?? [];
  return [...new Set(runs)]
    .slice(0, 8)
    .sort((a: string, b: string): number => Number(/[ /:]/.test(a)) - Number(/[ /:]/.test(b)))
    .find((separator: string): boolean => trySeparator(separator, evidence, 0).even > 0.5);
}

function describeRival(taken: SeparatorFit, rival: SeparatorFit): Doubt {
  return {
    reason: `the cells are taken as separated by ${showSeparator(taken.separator)}, but ${showSeparator(rival.separator)} would fit as well`,
    remedy: `Give ${separatorFlag(rival.separator)} to cut them there, or ${separatorFlag(taken.separator)} to confirm.`,
  };
}

/** Whether a trial leaves two cells of one pattern in every row, each with the other trial's separator inside. */
function leavesEqualPatterns({ rows, even }: SeparatorFit, other: SeparatorFit): boolean {
  // Accessions between bars mix letters and digits in many ways.
  const outline = (cell?: string): string =>
    other.separator === "|" ? patternOf(cell).replace(/[a9]{2,}/g, "a") : patternOf(cell);
  const isEqualPattern = ({ cells: [a, b] }: SampleRow): boolean =>
    a.slice(0, -1).includes(other.separator) && outline(a) === outline(b);
  return even >= other.even && mostly(rows, isEqualPattern);
}

/** Whether another separator splits the rows as evenly as the best, and through its IDs. */
function isRival(trial: SeparatorFit, best: SeparatorFit): boolean {
  const { separator, rows, even } = trial;
  if (even < best.even || even < NEARLY_ALL || leavesEqualPatterns(best, trial)) return false;
  if (leavesEqualPatterns(trial, best)) return true;
  if (separator === BLANKS) {
    // Names have blanks too, so the two words must also behave as IDs do, or stand before a weight.
    const firsts = new Set(cellsOf(rows, 0));
    const isWhole = ({ cells }: SampleRow): boolean => !cells.slice(0, 2).join(" ").includes(best.separator);
    const isLinked = cellsOf(rows, 1).some((cell: string): boolean => firsts.has(cell));
    // As in `sp|P04637 TP53`, where the bar would leave a prefix.
    if (
      best.separator === "|" &&
      best.rows[0].count > 2 &&
      new Profile(cellsOf(best.rows, 0)).hasFewValues &&
      !rows[0].cells[1]?.includes("|")
    )
      return true;
    return mostly(rows, isWhole) && (isLinked || mostly(rows, ({ cells }: SampleRow) => isFraction(cells[2])));
  }
  // Not a decimal comma, nor one in prose.
  const isInside = (cell: string): boolean =>
    cell.includes(separator) && !isNumber(cell) && !cell.includes(`${separator} `);
  return mostly(best.rows, ({ cells }: SampleRow): boolean => cells.slice(0, 2).some(isInside));
}

/** Whether TABs only follow the rows, or another separator. */
function isOnlyPadding({ separator, rows }: SeparatorFit): boolean {
  if (separator !== "\t") return false;
  const follows = (row: SampleRow): boolean => row.count === 1 || /[,;|]$/.test(row.cells[0]);
  const trails = (row: SampleRow): boolean => row.filled === 1 && /^-?\d+ +-?\d+( |$)|[,;|]/.test(row.cells[0]);
  return rows.every(follows) || rows.every(trails);
}

/** Whether the rows that it does not split all come first, as the lines of a title do. */
function isTitled({ rows }: SeparatorFit): boolean {
  const first = rows.findIndex((row: SampleRow): boolean => row.count > 1);
  const fits = (row: SampleRow, i: number): boolean =>
    i < first ? !/^-?\d+\s+-?\d+(\s|$)/.test(row.text) : row.count > 1;
  return rows.every(fits) && rows.length - first > 1;
}

/** Blanks win where they give two integer columns and the other separator does not. */
function prefersBlanks(other: SeparatorFit, blanks: SeparatorFit): boolean {
  const [first] = blanks.rows;
  const hasHeader = blanks.rows.length > 1 && first.count > 1 && (other.rows[0].count === 1 || isMarked(first));
  const rows = blanks.rows.slice(hasHeader && !startsWithIntegers(first) ? 1 : 0);
  if (!mostly(rows, startsWithIntegers) || mostly(other.rows, startsWithIntegers)) return false;
  if (other.separator === "\t") {
    const isWeighted = mostly(rows, (row: SampleRow): boolean => row.count === 3 && isNumber(row.cells[2]));
    const isAligned = other.even < 1 || other.rows.every((row: SampleRow): boolean => row.cells[1] === "");
    return blanks.even >= NEARLY_ALL && (isAligned || (isWeighted && cellsOf(rows, 2).some(isFraction)));
  }
  // Telephone and card numbers are groups of digits too, but then the separator follows a group and starts no fraction.
  const isGrouped = ({ cells }: SampleRow): boolean => {
    const at = cells.findIndex((cell: string): boolean => cell.includes(other.separator));
    return at >= 0 && /^\d+[,;|]/.test(cells[at]) && !(isNumber(cells[at]) && cells.length <= 4);
  };
  return !rows.some(isGrouped);
}
