// What shows that a row is a title or a header: the evidence of the rules in header.ts.
import {
  findSidedPairs,
  findUsualPair,
  isIdName,
  isIndexName,
  isMeasureName,
  isUsualName,
} from "../../../lib/formats/common/column-names";
import { DEFAULT_NULLS, NULL_LIKE } from "../../../lib/formats/common/ids";
import { type Dialect, toBytes } from "../../../lib/formats/text/layout";
import type { Evidence, InputSettings } from "./evidence";
import {
  cellsOf,
  isInteger,
  isNumber,
  isWordy,
  mostly,
  type SampleRow,
  sampleRows,
  startsWithIntegers,
} from "./sample";

export const MAX_TITLE_ROWS = 10;
const TYPE_NAME =
  /^(u?(big|small|tiny|huge)?int(eger|\d+)?|[iuf](32|64)|long|double|float\d*|real|numeric|(decimal|nullable|lowcardinality)\(.*|(var)?char(\(.*)?|str|string|text|uuid|bool|boolean|date|timestamp|<(chr|int|dbl)>)$/i;

/** A row that may be the header, since those above it may be a title. */
export interface Candidate {
  at: number;
  row: SampleRow;
  names: string[];
  /** Without repeats of the row itself. */
  below: SampleRow[];
  /** False if a row above it could be an edge too. */
  isBelowTitles: boolean;
  isTitle: boolean;
}

export function listCandidates(rows: SampleRow[], isOnlyFirst: boolean): Candidate[] {
  const candidates: Candidate[] = [];
  let isBelowTitles = true;
  for (const [at, row] of rows.slice(0, isOnlyFirst ? 1 : MAX_TITLE_ROWS + 1).entries()) {
    const below = rows.slice(at + 1).filter(({ text }: SampleRow): boolean => text !== row.text);
    const isTitle = mayBeTitle(row, below);
    const names = row.cells.with(0, row.cells[0].replace(/^[#%]+ */, "") || row.cells[0]);
    candidates.push({ at, row, names, below, isBelowTitles, isTitle });
    if (!isTitle && !mayBeCaption(row, below)) break;
    isBelowTitles &&= isTitle;
  }
  return candidates;
}

export function isUnderlined({ hasRuleBelow, filled, cells }: SampleRow): boolean {
  return hasRuleBelow === true && filled > 1 && !cells.some(isNumber);
}

export function isRowOfTypes({ cells }: SampleRow): boolean {
  return cells.every((cell: string): boolean => cell === "" || TYPE_NAME.test(cell));
}

/** A row of one cell, or of prose that the separator happens to split unlike the rows below. */
function mayBeTitle(row: SampleRow, below: SampleRow[]): boolean {
  if (below.length === 0 || isNumber(row.cells[0])) return false;
  const isUnlike = ({ count }: SampleRow): boolean => count !== row.count;
  return row.filled === 1 || (row.text.includes(" ") && below.slice(-3).every(isUnlike));
}

/** A row such as `Exported:,2024-03-01`, or a spreadsheet's merged cells. Only a usual header shows that it is no edge. */
function mayBeCaption({ cells, count }: SampleRow, below: SampleRow[]): boolean {
  const last = below.at(-1);
  if (!last || !isWordy(cells[0] || "x")) return false;
  const hasGap = last.cells.some((cell: string, i: number): boolean => cell !== "" && !cells[i]);
  return hasGap || count !== last.count || cells[0].endsWith(":") || isNumber(last.cells[0]);
}

export function isTitleAboveIntegers({ isBelowTitles, isTitle, names, below }: Candidate): boolean {
  return (
    isBelowTitles && isTitle && isWordy(names[0]) && startsWithIntegers(below[0]) && mostly(below, startsWithIntegers)
  );
}

/** Whether a row of words stands above rows that all have an address, a code or the like in an ID column. */
export function isWordsAboveIds({ names, below }: Candidate): boolean {
  const hasId = ({ cells }: SampleRow): boolean => cells.slice(0, 2).some((cell) => cell !== "" && !isWordy(cell));
  return names.length > 1 && names.every(isWordy) && below.length > 1 && mostly(below, hasId);
}

export function isNull(cell: string | undefined, { settings }: Evidence): boolean {
  return !cell || (settings.nulls ?? DEFAULT_NULLS).includes(cell) || NULL_LIKE.includes(cell);
}

export function occursIn(rows: SampleRow[], id: string, columns: number[] = [0, 1]): boolean {
  return id !== "" && rows.some(({ cells }: SampleRow): boolean => columns.some((column) => cells[column] === id));
}

/**
 * Whether a row that is taken as a header cannot well be data, so that messages may quote its cells. That takes words
 * alone, and among them a usual pair, a name that was asked for, or as many usual names as others.
 */
export function areSurelyNames(
  names: string[],
  settings: Pick<InputSettings, "columns" | "linking" | "score"> = {},
): boolean {
  const { columns = [], linking, score } = settings;
  const asked = [...columns, ...(linking?.columns ?? []).map(({ name }) => name), score];
  const usual = names.filter((name: string): boolean => isUsualName(name) || isIdName(name) || isMeasureName(name));
  return (
    names.every((name: string): boolean => name === "" || isWordy(name) || isIndexName(name)) &&
    (2 * usual.length >= names.length ||
      findUsualPair(names) !== undefined ||
      asked.some((name) => name !== undefined && findName(names, name) >= 0))
  );
}

/** Where a name stands in a header: spelled exactly, or else in any letter case. -1 if nowhere. */
export function findName(names: string[], name: string): number {
  const exact = names.indexOf(name);
  return exact >= 0 ? exact : names.findIndex((other: string): boolean => other.toLowerCase() === name.toLowerCase());
}

export function hasAskedName({ names }: Pick<Candidate, "names">, { settings }: Evidence): boolean {
  const asked = [
    ...(settings.linking?.columns.map(({ name }) => name ?? "1") ?? settings.columns ?? []),
    settings.score ?? "1",
  ];
  return asked.some((name: string): boolean => !isInteger(name) && findName(names, name) >= 0);
}

/** Where a header was one name short, the precedent has an empty name before the others. */
export function repeatsPrevious({ names }: Pick<Candidate, "names">, { previous }: Evidence): boolean {
  const text = names.join("\n");
  return [text, `\n${text}`].includes(previous?.names?.join("\n") ?? "\0") && !names.every(isNumber);
}

/** `_c0,_c1` of Spark, `V1,V2` of R and the like, which say nothing of the columns. */
export function isDefaultNames(names: string[]): boolean {
  const [, stem, start] = /^(_c|V|X|Var|col_?|column_?|field_?|_)([01])$/i.exec(names[0] ?? "") ?? [];
  return names.length > 1 && stem !== undefined && names.every((name, i) => name === `${stem}${Number(start) + i}`);
}

export function isFrameHeader({ names, below }: Pick<Candidate, "names" | "below">, { sibling }: Evidence): boolean {
  if (isDefaultNames(names)) return names[0] === "_c0" || (below.length > 0 && !areIds(names, [0, 1], below));
  // pandas leaves its index columns unnamed, and numbers the others if they have no names.
  const indexes = names.findIndex(Boolean);
  const rest = names.slice(indexes);
  if (indexes < 1 || indexes > 2 || names.length < 3 || below.length === 0) return false;
  const isCounted = rest.every((name: string, i: number): boolean => name === String(i));
  if (indexes === 2)
    return (
      (isCounted || rest.every(isWordy)) &&
      below.every(({ cells }) => cells[0] && cells[1]) &&
      (rest.length > 1 || isNumber(below[0].cells[2]))
    );
  const index = cellsOf(below, 0);
  if (index.length < below.length || !index.every(isInteger)) return false;
  const isLaterPart = sibling !== undefined && !sibling.names;
  return (
    isCounted ||
    ((index.includes("0") || (new Set(index).size === index.length && !isLaterPart)) && rest.every(isWordy))
  );
}

export function hasUsualNames(
  { names, below }: Pick<Candidate, "names" | "below">,
  { settings, sibling }: Evidence,
): boolean {
  const isAllWords = names.length > 1 && names.every((name: string): boolean => name === "" || isWordy(name));
  const columns = findUsualPair(names) ?? (isAllWords ? [...names.keys()].filter((i) => isIdName(names[i])) : []);
  // An empty part of a table has nothing else to show its header.
  if (below.length === 0 && isAllWords && names.length > 2) {
    const isTable = names.length > 4 || names.slice(2).some(isMeasureName);
    if (names.every(isUsualName) || (isTable && settings.format !== "cliques" && !settings.columns?.every(isInteger)))
      return true;
  }
  if (columns.length === 0 || (settings.format === "cliques" && !isAllWords)) return false;
  if (below.length > 0) return !areIds(names, columns, below);
  const isLaterPart = sibling !== undefined && !sibling.names;
  return !columns.some((column: number): boolean => (isLaterPart ? /\d/ : /0/).test(names[column]));
}

/** The sides of a pair such as `alloy_a,alloy_b`, if the row is all words and no row below has such cells. */
export function findUnusualPair({ names, below }: Candidate, { sibling }: Evidence): string[] | undefined {
  if (below.length === 0 || sibling || !names.every((name: string): boolean => name === "" || isWordy(name)))
    return undefined;
  const pair = findSidedPairs(names).find(({ stem }): boolean => stem.join("").length > 3);
  if (!pair || pair.columns.some((column: number): boolean => !/^[A-Z]?[a-z][\w.]*$/.test(names[column])))
    return undefined;
  const isSided = (cell: string): boolean => /^[A-Z]?[a-z][a-z_]*([_.]?\d|[_.][a-zA-Z]|[A-Z])$/.test(cell);
  const cells = pair.columns.flatMap((column: number): string[] => cellsOf(below, column));
  return cells.some(isSided) || areIds(names, pair.columns, below) ? undefined : pair.sides;
}

/** Whether the rows show that supposed names are IDs: `node1 node2` above `node2 node3`. One row in forty is enough. */
function areIds(names: string[], columns: number[], below: SampleRow[]): boolean {
  const stemOf = (cell = ""): string => cell.replace(/\d+|(?<=[_-])[a-z]$|(?<=[a-z])[A-Z]$/g, "0");
  const stems = columns.map((column: number): string => stemOf(names[column]));
  const alike = below.filter(({ cells }) => columns.some((column: number) => stems.includes(stemOf(cells[column]))));
  return 40 * alike.length >= below.length;
}

export function isTextAboveNumbers({ names, below }: Candidate, evidence: Evidence): boolean {
  const { columns, score } = evidence.settings;
  const isAboveNumbers = (column: number): boolean => {
    if (!isWordy(names[column] ?? "") || isNull(names[column], evidence)) return false;
    const cells = cellsOf(below, column).filter((cell: string): boolean => !isNull(cell, evidence));
    const numbers = cells.filter(isNumber).length;
    return numbers > 0 && numbers >= 0.9 * cells.length;
  };
  const filled = names.filter(Boolean);
  if (filled.length < 2) return false;
  const chosen = columns?.every(isInteger) ? columns.map((column: string): number => Number(column) - 1) : [0, 1];
  if (chosen.some((column: number): boolean => isNumber(names[column]))) return false;
  if (chosen.some(isAboveNumbers) || (isInteger(score) && isAboveNumbers(Number(score) - 1))) return true;
  return filled.every(isWordy) && [...names.keys()].some(isAboveNumbers);
}

/** Names in a comment above the data, as SNAP and NumPy write them. The last that fits counts. */
export function findCommentedNames(below: SampleRow[], dialect: Dialect, evidence: Evidence): string[] | undefined {
  const { comments, count } = below[0];
  return comments
    .map((comment: string) => toBytes(`${comment.replace(/^[^\w"]+((fields|columns):?\s+)?/i, "")}\n`))
    .map((line: Buffer): string[] => sampleRows(line, { ...dialect, comments: [] })[0]?.cells ?? [])
    .findLast((names: string[], at: number): boolean => {
      if (names.length !== count) return false;
      const candidate = { names, below };
      if (hasAskedName(candidate, evidence)) return true;
      // Further up, prose is likelier, so only a pair of names counts.
      if (at < comments.length - 1 && !/^\W+(fields|columns)\b/i.test(comments[at]))
        return names.every(isUsualName) && findUsualPair(names) !== undefined;
      return [repeatsPrevious, isFrameHeader, hasUsualNames].some((test): boolean => test(candidate, evidence));
    });
}
