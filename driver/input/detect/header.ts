// Which row, if any, names the columns, and which rows above it are a title. A first row is data unless something tells
// it from the rest. A strong sign makes it the header, and with only a weak one both readings fit.
import {
  findSidedPairs,
  findUsualPair,
  isIdName,
  isMeasureName,
  isUsualName,
  Rank,
} from "../../../lib/formats/common/column-names";
import { type Dialect, toBytes } from "../../../lib/formats/text/layout";
import type { Evidence } from "./evidence";
import { areDefaultNames, hasAskedName } from "./names";
import { ask, refuse, showLine } from "./readings";
import {
  cellsOf,
  isInteger,
  isNull,
  isNumber,
  isWordy,
  MAX_TITLE_ROWS,
  mostly,
  type SampleRow,
  sampleRows,
  startsWithIntegers,
} from "./sample";

/** Above this many rows that all have a digit or an `@` in one column, a row of plain words is no coincidence. */
const MANY_ROWS = 20;
const TYPE_NAME =
  /^(u?(big|small|tiny|huge)?int(eger|\d+)?|[iuf](32|64)|long|double|float\d*|real|numeric|(decimal|nullable|lowcardinality)\(.*|(var)?char(\(.*)?|str|string|text|uuid|bool|boolean|date|timestamp|<(chr|int|dbl)>)$/i;
/** What the IDs of one column tend to share: digits, letters, their case, blanks and punctuation. */
const TRAITS: RegExp[] = [/\d/, /[a-z]/i, /[a-z]/, /^[A-Z]/, / /, /[@./:]/, /[(?]/];

export interface Header {
  /** Undefined if there is only a title. */
  names?: string[];
  /** How many of the sample's rows are title and header. */
  rows: number;
  /** Whether the names stand in one of those rows, and not in a comment. */
  isRow?: boolean;
  notice?: string;
}

/** A row that may be the header. */
interface Candidate {
  names: string[];
  /** The rows below it, without its own repeats. */
  below: SampleRow[];
  isUnderlined?: boolean;
}

type Sign = [why: string, isShown: (candidate: Candidate, evidence: Evidence) => boolean];

/** These need no look at what the columns hold, so they serve for cliques and for names in a comment too. */
const SIGNS_IN_NAMES: Sign[] = [
  ["the part before has the same", repeatsPrevious],
  ["it has the names that were asked for", ({ names }, { settings }) => hasAskedName(names, settings)],
  ["data frames write such names", isFrameHeader],
  ["its names are usual", hasUsualNames],
];
const STRONG_SIGNS: Sign[] = [
  ...SIGNS_IN_NAMES,
  ["it is underlined", ({ isUnderlined }) => isUnderlined === true],
  ["it has text above numbers", isTextAboveNumbers],
  ["it has words above IDs", areWordsAboveIds],
  ["two of its names differ only by side", hasSidedNames],
];

export function chooseHeader(rows: SampleRow[], dialect: Dialect, evidence: Evidence): Header | undefined {
  const { header, format } = evidence.settings;
  if (header === false || rows.length === 0) return undefined;
  const isCliques = format === "cliques";
  const titles = isCliques ? 0 : countTitles(rows, isTitle);
  const captions = isCliques ? 0 : countTitles(rows, (row, below) => isTitle(row, below) || isCaption(row, below));
  const candidates = rows.slice(0, captions + 1).map((_, at: number): Candidate => toCandidate(rows, at));
  const { sibling } = evidence;
  // The part before started with the same words, and nothing told them from an edge there.
  if (!header && sibling && areWords(rows[0].cells) && sibling.firstWords === pickWords(rows[0].cells, sibling))
    askAboutHeader(rows[0], evidence);
  for (const sign of isCliques ? SIGNS_IN_NAMES : STRONG_SIGNS) {
    // A caption could be an edge too, so only a usual pair of names below it shows that it is none.
    const mayBeIt = ({ names }: Candidate, at: number): boolean => at <= titles || findUsualPair(names) !== undefined;
    const at = candidates.findIndex((each, at) => mayBeIt(each, at) && sign[1](each, evidence));
    if (at >= 0) return take(rows, at, header ? undefined : sign[0], evidence);
  }
  const commented = isCliques ? undefined : findCommentedNames(rows.slice(titles), dialect, evidence);
  if (header && !commented) return take(rows, titles, undefined, evidence);
  const isTitled = titles > 0 && (rows[0].count === 1 || rows[0].text.includes(" "));
  if (isTitled && mostly(rows.slice(titles), startsWithIntegers)) {
    const notice = `${showLine(rows[0], evidence)} is taken as a title; if it is data, give --no-header.`;
    return { names: commented, rows: titles, notice };
  }
  if (commented) return { names: commented, rows: 0 };
  if (!isCliques) refusePossibleHeader(rows, titles, evidence);
  return undefined;
}

function toCandidate(rows: SampleRow[], at: number): Candidate {
  const { cells, text, filled, hasRuleAbove, hasRuleBelow } = rows[at];
  const below = rows.slice(at + 1).filter((row: SampleRow): boolean => row.text !== text);
  const isLastOfBox = hasRuleAbove && below.length === 0;
  const hasRule = hasRuleBelow || (below[0]?.hasRuleBelow && isRowOfTypes(below[0]));
  return {
    names: cells.with(0, cells[0].replace(/^[#%]+ */, "") || cells[0]),
    below,
    isUnderlined: hasRule && !isLastOfBox && filled > 1 && !cells.some(isNumber),
  };
}

function take(rows: SampleRow[], at: number, why: string | undefined, evidence: Evidence): Header {
  const next = rows[at + 1];
  // DuckDB and ClickHouse print the columns' types too, and SQLite underlines a name of one letter with one dash.
  const hasSecondRow =
    next !== undefined &&
    (((next.hasRuleBelow || /[\d(<]/.test(next.text)) && isRowOfTypes(next)) ||
      next.cells.every((cell: string): boolean => /^[-=]?$/.test(cell)));
  const taken = `${showLine(rows[at], evidence)} is taken as a header${at > 0 ? ", below a title" : ""}`;
  const isNews = why !== undefined && why !== SIGNS_IN_NAMES[0][0];
  return {
    names: toCandidate(rows, at).names,
    rows: at + (hasSecondRow ? 2 : 1),
    isRow: true,
    notice: isNews ? `${taken}, since ${why}; if it is data, give --no-header.` : undefined,
  };
}

function isRowOfTypes({ cells }: SampleRow): boolean {
  return cells.every((cell: string): boolean => cell === "" || TYPE_NAME.test(cell));
}

function countTitles(rows: SampleRow[], passes: (row: SampleRow, below: SampleRow[]) => boolean): number {
  let count = 0;
  while (count < Math.min(MAX_TITLE_ROWS, rows.length - 1) && passes(rows[count], rows.slice(count + 1))) count++;
  return count;
}

/** A title is a row of one cell, or of prose that the separator happens to cut unlike the rows below. */
function isTitle({ cells, count, filled, text }: SampleRow, below: SampleRow[]): boolean {
  if (isNumber(cells[0])) return false;
  return filled === 1 || (text.includes(" ") && below.slice(-3).every((row) => row.count !== count));
}

/** A caption is a row such as `Exported:,2024-03-01`, or a spreadsheet's merged cells. */
function isCaption({ cells, count }: SampleRow, below: SampleRow[]): boolean {
  const last = below[below.length - 1];
  const hasGap = last.cells.some((cell: string, i: number): boolean => cell !== "" && !cells[i]);
  return isWordy(cells[0] || "x") && (hasGap || count !== last.count || /:$/.test(cells[0]) || isNumber(last.cells[0]));
}

function areWords(names: string[]): boolean {
  const filled = names.filter(Boolean);
  return filled.length > 1 && filled.every(isWordy);
}

/** A column's cells that are not null. */
function valuesOf(rows: SampleRow[], column: number, evidence: Evidence): string[] {
  return cellsOf(rows, column).filter((cell: string): boolean => !isNull(cell, evidence));
}

/** Whether the rows show that supposed names are IDs, as `node2 node3` does below `node1 node2`. */
function areIds(columns: number[], { names, below }: Candidate): boolean {
  const stemOf = (cell = ""): string => cell.replace(/\d+|(?<=[_-])[a-z]$|(?<=[a-z])[A-Z]$/g, "0");
  const stems = columns.map((column: number): string => stemOf(names[column]));
  const alike = below.filter(({ cells }) => columns.some((column: number) => stems.includes(stemOf(cells[column]))));
  return alike.length > 0 && 40 * alike.length >= below.length;
}

/** Where a header was one name short, the precedent has an empty name before the others. */
function repeatsPrevious({ names }: Candidate, { previous }: Evidence): boolean {
  const text = names.join("\n");
  return [text, `\n${text}`].includes(previous?.names?.join("\n") ?? "\0") && !names.every(isNumber);
}

/** pandas leaves its one or two index columns unnamed, and numbers the others if they have no names. */
function isFrameHeader(candidate: Candidate, { sibling }: Evidence): boolean {
  const { names, below } = candidate;
  if (areDefaultNames(names)) return names[0] === "_c0" || (below.length > 0 && !areIds([0, 1], candidate));
  if (names[0] === "Unnamed: 0") return true;
  const indexes = names.findIndex(Boolean);
  if (indexes < 1 || indexes > 2 || names.length < 3 || (sibling && !sibling.names)) return false;
  const rest = names.slice(indexes);
  const hasIndex = ({ cells }: SampleRow): boolean => (indexes === 1 ? isInteger(cells[0]) : !!cells[0] && !!cells[1]);
  return below.every(hasIndex) && (rest.every(isWordy) || rest.every((name, i): boolean => name === String(i)));
}

function hasUsualNames(candidate: Candidate, { settings, sibling }: Evidence): boolean {
  const { names, below } = candidate;
  const pair = findUsualPair(names);
  if (!areWords(names) && (!pair || settings.format === "cliques")) return false;
  const columns = pair ?? [...names.keys()].filter((column: number): boolean => isIdName(names[column]));
  if (below.length > 0) return columns.length > 0 && !areIds(columns, candidate);
  // The only row of a file is more often the header of an empty part than an edge, unless the part before had none.
  if (sibling && !sibling.names) return columns.length > 0 && !/\d/.test(columns.map((at) => names[at]).join());
  if (columns.length > 0) return !columns.some((column: number): boolean => names[column].includes("0"));
  const isTable = names.length > 4 || names.slice(2).some(isMeasureName);
  return names.length > 2 && (names.every(isUsualName) || (isTable && !settings.format && !settings.columns));
}

/** The columns that would be read if there were no header. */
function listRead({ settings }: Evidence): number[] {
  const { columns = [] } = settings;
  return columns.length > 0 && columns.every(isInteger) ? columns.map((column) => Number(column) - 1) : [0, 1];
}

function isTextAboveNumbers(candidate: Candidate, evidence: Evidence): boolean {
  const { names, below } = candidate;
  const isAboveNumbers = (column: number): boolean => {
    if (!isWordy(names[column] ?? "") || isNull(names[column], evidence)) return false;
    const values = valuesOf(below, column, evidence);
    return values.length > 0 && values.filter(isNumber).length >= 0.9 * values.length;
  };
  const read = listRead(evidence);
  if (names.filter(Boolean).length < 2 || read.some((column: number) => isNumber(names[column]))) return false;
  const { score } = evidence.settings;
  const tested = areWords(names) ? [...names.keys()] : [...read, ...(isInteger(score) ? [Number(score) - 1] : [])];
  return tested.some(isAboveNumbers) && !recurs(candidate, evidence);
}

/** Whether a cell that would be read as an ID is one further down too. */
function recurs({ names, below }: Candidate, evidence: Evidence): boolean {
  const read = listRead(evidence);
  const ids = read.map((column: number): string => names[column]).filter(Boolean);
  return below.some(({ cells }: SampleRow): boolean => read.some((column) => ids.includes(cells[column])));
}

/** The most rows in which one column has a digit or an `@` throughout, below a word that has neither. */
function countCodedRows({ names, below }: Candidate, evidence: Evidence): number {
  const counts = names.slice(0, 64).map((name: string, column: number): number => {
    const values = /\d/.test(name) || isNull(name, evidence) ? [] : valuesOf(below, column, evidence);
    return mostly(values, (value: string): boolean => /[\d@]/.test(value)) ? values.length : 0;
  });
  return Math.max(...counts);
}

/** Usual words that no row repeats, or any words above many codes or addresses. */
function areWordsAboveIds(candidate: Candidate, evidence: Evidence): boolean {
  const { names, below } = candidate;
  if (!areWords(names) || below.length === 0 || recurs(candidate, evidence) || evidence.sibling?.hasData) return false;
  const isUsual = (cell = ""): boolean => isUsualName(cell) && !/\d/.test(cell);
  const read = listRead(evidence);
  const areUsual =
    read.every((column: number): boolean => isUsual(names[column]) && !cellsOf(below, column).some(isUsual)) &&
    findSidedPairs(names)[0]?.rank !== Rank.bareSide;
  return areUsual || countCodedRows(candidate, evidence) >= MANY_ROWS;
}

/** `alloy_a,alloy_b`, if no row below has such cells. `BRCA1,BRCA2` is no such pair. */
function hasSidedNames(candidate: Candidate, { sibling }: Evidence): boolean {
  const { names, below } = candidate;
  if (below.length === 0 || sibling || !areWords(names)) return false;
  const { columns = [] } = findSidedPairs(names).find(({ stem }): boolean => stem.join("").length > 3) ?? {};
  const isSided = (cell: string): boolean => /^[A-Z]?[a-z][a-z_]*([_.]?\d|[_.][a-zA-Z]|[A-Z])$/.test(cell);
  return (
    columns.length > 0 &&
    columns.every((at) => /^[A-Z]?[a-z][\w.]*$/.test(names[at]) && !cellsOf(below, at).some(isSided)) &&
    !areIds(columns, candidate)
  );
}

/** Names in a comment above the data, as SNAP and NumPy write them. The last that fits counts. */
function findCommentedNames(below: SampleRow[], dialect: Dialect, evidence: Evidence): string[] | undefined {
  const { comments, count } = below[0];
  return comments
    .map((comment: string) => toBytes(`${comment.replace(/^[^\w"]+((fields|columns):?\s+)?/i, "")}\n`))
    .map((line: Buffer): string[] => sampleRows(line, { ...dialect, comments: [] })[0]?.cells ?? [])
    .findLast((names: string[], at: number): boolean => {
      if (names.length !== count) return false;
      if (at === comments.length - 1 || /^\W+(fields|columns)\b/i.test(comments[at]))
        return SIGNS_IN_NAMES.some(([, isShown]: Sign): boolean => isShown({ names, below }, evidence));
      // Further up, prose is likelier.
      return hasAskedName(names, evidence.settings) || (names.every(isUsualName) && !!findUsualPair(names));
    });
}

/** Refuses a file with no strong sign of a header, if a weak one lets both readings fit. */
function refusePossibleHeader(rows: SampleRow[], titles: number, evidence: Evidence): void {
  // A later part has only a few rows to go by, and the first part has shown what the rows look like.
  if (evidence.sibling) return;
  const isBelowTitle = titles > 0 && rows[0].text.includes(" ");
  if (hasWeakSign(toCandidate(rows, titles), isBelowTitle, evidence)) askAboutHeader(rows[titles], evidence);
  // `sort` moves a header among the rows.
  const read = listRead(evidence);
  const isHeader = ({ cells, text }: SampleRow): boolean =>
    read.every((column: number): boolean => /^\D{2,}[12]?$/.test(cells[column] ?? "")) &&
    findUsualPair(cells.slice(0, 20)) !== undefined &&
    !areIds(read, { names: cells, below: rows.filter((row: SampleRow): boolean => row.text !== text) });
  const [late, other] = rows.slice(1).filter(isHeader);
  if (late && !other) {
    const remedy = "Make it the first line, or give --no-header to read it as a row.";
    refuse(evidence, `${showLine(late, evidence)} looks like a header`, remedy);
  }
}

function askAboutHeader(row: SampleRow, evidence: Evidence): never {
  ask(evidence, `${showLine(row, evidence)} may be a row or the names of the columns`, [
    { flags: "--header", effect: "to take it for names" },
    { flags: "--no-header", effect: "to read it as a row" },
  ]);
}

function hasWeakSign(candidate: Candidate, isBelowTitle: boolean, evidence: Evidence): boolean {
  const { names, below } = candidate;
  const read = listRead(evidence);
  const isOddIn = (column: number): boolean => {
    const [name, values] = [names[column], valuesOf(below, column, evidence)];
    if (values.length < 3 || isNull(name, evidence)) return false;
    const isOdd = (trait: RegExp): boolean => values.every((value) => trait.test(value) !== trait.test(name));
    return TRAITS.some(isOdd) || values.every((value: string): boolean => value.length > 2 * name.length + 2);
  };
  // pandas numbers the columns that have no names.
  if (names.every((name, i): boolean => name === String(i))) return [...names.keys()].slice(0, 64).some(isOddIn);
  if (areWords(names) && !names.some((name) => /\d/.test(name))) {
    const isAboveNumbers = names.slice(0, 64).some((_, at: number): boolean => mostly(cellsOf(below, at), isNumber));
    const areLetters =
      below.length > 1 &&
      read.every((at) => names[at]?.length === 1 && below.every(({ cells }) => cells[at]?.length > 1));
    if (isAboveNumbers) return true;
    if (!recurs(candidate, evidence) && (isBelowTitle || areLetters || countCodedRows(candidate, evidence) > 1))
      return true;
  }
  return read.every(isOddIn) && !recurs(candidate, evidence);
}

/** The cells of a first row that are read. A refresh stores them, so the others are left out. */
export function pickWords(cells: string[], { columns, separator }: { columns: number[]; separator: string }): string {
  return (columns.length === 0 ? cells : columns.map((column: number): string => cells[column])).join(separator);
}
