// Which row, if any, names the columns.
import { findUsualPair, isIdName } from "../../../lib/formats/common/column-names";
import { DEFAULT_NULLS, NULL_LIKE } from "../../../lib/formats/common/ids";
import { type Dialect, toBytes } from "../../../lib/formats/text/layout";
import { type Evidence, isInteger, isNumber, type SampleRow, sampleRows, startsWithIntegers } from "./sample";

const MAX_TITLE_ROWS = 10;

export interface Header {
  /** Undefined if there is only a title. */
  names?: string[];
  /** How many of the sample's rows are title, header and the rule below it: 0 if the names stand in a comment. */
  rows: number;
  /** The row with the names, or the last of a title. */
  row?: SampleRow;
}

export function findHeader(rows: SampleRow[], dialect: Dialect, evidence: Evidence): Header | undefined {
  const { settings } = evidence;
  if (settings.header === false || rows.length === 0) return undefined;
  const isCliques = settings.format === "cliques";
  const belowOf = (at: number): SampleRow[] =>
    rows.slice(at + 1).filter(({ text }: SampleRow): boolean => text !== rows[at].text);
  if (isCliques) {
    return settings.header || hasUsualNames(namesOf(rows[0]), belowOf(0), evidence) ? headerAt(rows, 0) : undefined;
  }
  let guess: Header | undefined;
  let isBelowTitles = true;
  for (let at = 0; at < Math.min(rows.length, MAX_TITLE_ROWS + 1); at++) {
    const [row, names, below] = [rows[at], namesOf(rows[at]), belowOf(at)];
    const isTitle = mayBeTitle(row, below);
    const isSure = isBelowTitles || findUsualPair(names) !== undefined;
    if (isSure && hasUsualNames(names, below, evidence)) return headerAt(rows, at);
    if (isBelowTitles) {
      if (isTitle && !settings.header && isWordy(names[0]) && below.every(startsWithIntegers)) {
        return { ...findCommentedHeader(below, dialect, evidence), rows: at + 1, row };
      }
      if (isTextAboveNumbers(names, below, evidence) || (at > 0 && isWordsAboveIds(names, below))) {
        guess = headerAt(rows, at);
      }
    }
    if (!isTitle && !mayBeCaption(row, below)) break;
    isBelowTitles &&= isTitle;
  }
  const found = guess ?? findCommentedHeader(rows, dialect, evidence);
  if (found || !settings.header) return found;
  return headerAt(
    rows,
    Math.max(
      0,
      rows.findIndex((row: SampleRow): boolean => row.filled > 1),
    ),
  );
}

/** Database shells and Markdown underline a header. */
function headerAt(rows: SampleRow[], at: number): Header {
  const isUnderlined = /^[\s|+,;:]*[-=]+[\s|+,;:]+[-=][-=\s|+,;:]*$/.test(rows[at + 1]?.text ?? "");
  return { names: namesOf(rows[at]), rows: at + (isUnderlined ? 2 : 1), row: rows[at] };
}

function namesOf({ cells }: SampleRow): string[] {
  return cells.with(0, cells[0].replace(/^[#%]+ *(?=\S)/, ""));
}

/** A row of one cell, or of prose that the separator happens to split unlike the rows below. */
function mayBeTitle(row: SampleRow, below: SampleRow[]): boolean {
  if (below.length === 0 || isNumber(row.cells[0])) return false;
  return (
    row.filled === 1 ||
    (row.text.includes(" ") && below.slice(-3).every(({ count }: SampleRow): boolean => count !== row.count))
  );
}

/** A row such as `Exported:,2024-03-01`, or a spreadsheet's merged cells. Only a usual header shows that it is no edge. */
function mayBeCaption({ cells, count }: SampleRow, below: SampleRow[]): boolean {
  const last = below.at(-1);
  if (!last || !isWordy(cells[0] || "x")) return false;
  const hasGap = last.cells.some((cell: string, i: number): boolean => cell !== "" && !cells[i]);
  return hasGap || count !== last.count || cells[0].endsWith(":") || isNumber(last.cells[0]);
}

/** Whether a row of words stands above rows that all have an address, a code or the like in an ID column. */
function isWordsAboveIds(names: string[], below: SampleRow[]): boolean {
  const hasId = ({ cells }: SampleRow): boolean =>
    cells.slice(0, 2).some((cell: string) => cell !== "" && !isWordy(cell));
  return names.length > 1 && names.every(isWordy) && below.length > 1 && below.every(hasId);
}

export function isNull(cell: string | undefined, { settings }: Evidence): boolean {
  return !cell || (settings.nulls ?? DEFAULT_NULLS).includes(cell) || NULL_LIKE.includes(cell);
}

/** Where a name stands in a header: spelled exactly, or else in any letter case. -1 if nowhere. */
export function findName(names: string[], name: string): number {
  const exact = names.indexOf(name);
  return exact >= 0 ? exact : names.findIndex((other: string): boolean => other.toLowerCase() === name.toLowerCase());
}

function hasUsualNames(names: string[], below: SampleRow[], evidence: Evidence): boolean {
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
  const isLaterPart = isSibling && previous !== undefined && !previous.names;
  const isDistinct = new Set(below.map((row: SampleRow): string => row.cells[0])).size === below.length;
  if (isIndexed && (below[0].cells[0] === "0" || (isDistinct && !isLaterPart)) && names.slice(1).every(isWordy))
    return true;
  // Spark's names for columns that have none.
  if (names.every((name: string, i: number): boolean => name === `_c${i}`)) return true;

  const pair = findUsualPair(names);
  const isAllWords = names.length > 1 && names.every((name: string): boolean => name === "" || isWordy(name));
  const columns = pair ?? (isAllWords ? [...names.keys()].filter((i: number): boolean => isIdName(names[i])) : []);
  if (columns.length === 0 || (settings.format === "cliques" && !isAllWords)) return false;
  const usual = columns.map((column: number): string => names[column]);
  if (below.length === 0) return !(isLaterPart && /\d/.test(usual.join("")));
  return !below.some((row: SampleRow): boolean => looksLike(row, usual, columns));
}

/** Whether a row shows that the supposed names are IDs: `node1 node2` above `node2 node3`. */
function looksLike({ cells }: SampleRow, names: string[], columns: number[]): boolean {
  const stemOf = (cell: string): string => cell.replace(/\d+|(?<=[_-])[a-z]$|(?<=[a-z])[A-Z]$/g, "0");
  const stems = names.map(stemOf);
  return columns.some((column: number): boolean => stems.includes(stemOf(cells[column] ?? "")));
}

/** Whether a cell could name a column, rather than be a number, a date, an address or a hash. */
function isWordy(cell: string): boolean {
  return /^[^\d+-]/.test(cell) && /[a-z\x80-\xff]/i.test(cell) && !/@|:\/\/|\d{3}|\d[a-f]+\d/i.test(cell);
}

function isTextAboveNumbers(names: string[], below: SampleRow[], evidence: Evidence): boolean {
  const { columns, score } = evidence.settings;
  const isAboveNumbers = (column: number): boolean => {
    const cells = below.map((row: SampleRow): string => row.cells[column]).filter((cell) => !isNull(cell, evidence));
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
function findCommentedHeader(rows: SampleRow[], dialect: Dialect, evidence: Evidence): Header | undefined {
  const { comment, count } = rows[0];
  if (comment === undefined || evidence.settings.format === "cliques") return undefined;
  const line = toBytes(`${comment.replace(/^[^\w"]+/, "")}\n`);
  const names = sampleRows(line, { ...dialect, comments: [] })[0]?.cells;
  return names?.length === count && hasUsualNames(names, rows, evidence) ? { names, rows: 0 } : undefined;
}
