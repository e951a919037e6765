// Which row, if any, names the columns.
import { findUsualPair, isIdName } from "../../../lib/input/column-names";
import { DEFAULT_NULLS, NULL_LIKE } from "../../../lib/input/ids";
import { type Dialect, toBytes } from "../../../lib/input/layout";
import { type Evidence, isInteger, isNumber, type Row, sampleRows } from "./sample";

const MAX_TITLE_ROWS = 6;

export interface Header {
  names: string[];
  /** How many of the sample's rows are title and header: 0 if the names stand in a comment. */
  rows: number;
  /** Set if it is known only by the numbers below it. */
  isGuess?: boolean;
}

export function findHeader(rows: Row[], dialect: Dialect, evidence: Evidence): Header | undefined {
  const { settings } = evidence;
  if (settings.header === false || rows.length === 0) return undefined;
  const isCliques = settings.format === "cliques";
  if (isCliques && settings.header) return { names: rows[0].cells, rows: 1 };
  let guess: Header | undefined;
  for (let at = 0; at < Math.min(rows.length, MAX_TITLE_ROWS + 1); at++) {
    const names = namesOf(rows[at]);
    const below = rows.slice(at + 1).filter((row: Row): boolean => row.text !== rows[at].text);
    const isTitle = !isCliques && mayBeTitle(rows[at], below);
    if (hasUsualNames(names, below, evidence)) return { names, rows: at + 1 };
    if (!isCliques && isTextAboveNumbers(names, below, evidence)) {
      if (!isTitle) return { names, rows: at + 1, isGuess: !settings.header };
      guess = { names, rows: at + 1, isGuess: !settings.header };
    }
    if (!isTitle) break;
  }
  const commented = findCommentedHeader(rows, dialect, evidence);
  if (guess || commented || !settings.header) return guess ?? commented;
  const first = Math.max(
    0,
    rows.findIndex((row: Row): boolean => row.filled > 1),
  );
  return { names: namesOf(rows[first]), rows: first + 1 };
}

function namesOf({ cells }: Row): string[] {
  return cells.with(0, cells[0].replace(/^[#%]+ *(?=\S)/, ""));
}

/** A row of one cell, or of prose that the separator happens to split unlike the rows below. */
function mayBeTitle(row: Row, below: Row[]): boolean {
  if (below.length === 0 || isNumber(row.cells[0])) return false;
  return (
    row.filled === 1 ||
    (row.text.includes(" ") && below.slice(-3).every(({ count }: Row): boolean => count !== row.count))
  );
}

export function isNull(cell: string | undefined, { settings }: Evidence): boolean {
  return !cell || (settings.nulls ?? DEFAULT_NULLS).includes(cell) || NULL_LIKE.includes(cell);
}

/** Where a name stands in a header: spelled exactly, or else in any letter case. -1 if nowhere. */
export function findName(names: string[], name: string): number {
  const exact = names.indexOf(name);
  return exact >= 0 ? exact : names.findIndex((other: string): boolean => other.toLowerCase() === name.toLowerCase());
}

function hasUsualNames(names: string[], below: Row[], evidence: Evidence): boolean {
  const { settings, previous, isSibling } = evidence;
  const asked = [...(settings.columns ?? []), settings.score ?? "1"].filter(
    (column: string): boolean => !isInteger(column),
  );
  if (asked.some((name: string): boolean => findName(names, name) >= 0)) return true;
  if (previous?.names?.join("\n") === names.join("\n") && !names.every(isNumber)) return true;
  // pandas leaves its index column unnamed, and numbers the others if they have no names.
  const isIndexed =
    names.length > 2 && names[0] === "" && below.length > 0 && below.every((row) => isInteger(row.cells[0]));
  if (isIndexed && names.slice(1).every((name: string, i: number): boolean => name === String(i))) return true;
  if (isIndexed && below[0].cells[0] === "0" && names.slice(1).every(isWordy)) return true;

  const pair = findUsualPair(names);
  const isAllWords = names.length > 1 && names.every((name: string): boolean => name === "" || isWordy(name));
  const columns = pair ?? (isAllWords ? [...names.keys()].filter((i: number): boolean => isIdName(names[i])) : []);
  if (columns.length === 0 || (settings.format === "cliques" && !isAllWords)) return false;
  const usual = columns.map((column: number): string => names[column]);
  if (below.length === 0) return !(isSibling && previous && !previous.names && /\d/.test(usual.join("")));
  return !below.some((row: Row): boolean => looksLike(row, usual, columns));
}

/** Whether a row shows that the supposed names are IDs: `node1 node2` above `node2 node3`. */
function looksLike({ cells }: Row, names: string[], columns: number[]): boolean {
  const stemOf = (cell: string): string => cell.replace(/\d+|(?<=[_-])[a-z]$|(?<=[a-z])[A-Z]$/g, "0");
  const stems = names.map(stemOf);
  return columns.some((column: number): boolean => stems.includes(stemOf(cells[column] ?? "")));
}

/** Whether a cell could name a column, rather than be a number, a date, an address or a hash. */
function isWordy(cell: string): boolean {
  return /^[^\d+-]/.test(cell) && /[a-z\x80-\xff]/i.test(cell) && !/@|:\/\/|\d{3}|\d[a-f]+\d/i.test(cell);
}

function isTextAboveNumbers(names: string[], below: Row[], evidence: Evidence): boolean {
  const { columns, score } = evidence.settings;
  const isAboveNumbers = (column: number): boolean => {
    const cells = below.map((row: Row): string => row.cells[column]).filter((cell) => !isNull(cell, evidence));
    const numbers = cells.filter(isNumber).length;
    return (
      isWordy(names[column] ?? "") && !isNull(names[column], evidence) && numbers > 0 && numbers >= 0.9 * cells.length
    );
  };
  const filled = names.filter((name: string): boolean => name !== "");
  if (filled.length < 2) return false;
  const chosen = columns?.every(isInteger) ? columns.map((column: string): number => Number(column) - 1) : [0, 1];
  if (chosen.some((column: number): boolean => isNumber(names[column]))) return false;
  if (chosen.some(isAboveNumbers) || (isInteger(score) && isAboveNumbers(Number(score) - 1))) return true;
  return filled.every(isWordy) && [...names.keys()].some(isAboveNumbers);
}

/** Names in the comment just above the data, as SNAP and NumPy write them. */
function findCommentedHeader(rows: Row[], dialect: Dialect, evidence: Evidence): Header | undefined {
  const { comment, count } = rows[0];
  if (comment === undefined || evidence.settings.format === "cliques") return undefined;
  const line = toBytes(`${comment.replace(/^[^\w"]+/, "")}\n`);
  const names = sampleRows(line, { ...dialect, comments: [] })[0]?.cells;
  return names?.length === count && hasUsualNames(names, rows, evidence) ? { names, rows: 0 } : undefined;
}
