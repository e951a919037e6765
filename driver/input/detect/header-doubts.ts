// Signs that a row which is read as an edge is a title, a header or a comment.
import { findUsualPair, isUsualName } from "../../../lib/formats/common/column-names";
import { TEXT_START } from "../../../lib/formats/text/headings";
import type { Evidence } from "./evidence";
import { isNull, isRowOfTypes, MAX_TITLE_ROWS, occursIn } from "./header-signs";
import { areDigits, cellsOf, isNumber, isWordy, mostly, type SampleRow, startsWithIntegers } from "./sample";
import { type Doubt, showLine } from "./verdict";

export interface EdgeRows {
  /** The rows that are read as edges. */
  rows: SampleRow[];
  columns: number[];
  hasHeader: boolean;
}

/** What the IDs of one column tend to share: digits, letters, their case, blanks and punctuation. */
const TRAITS: RegExp[] = [/\d/, /[a-z]/i, /[a-z]/, /^[A-Z]/, / /, /[@./:]/, /[(?]/];

/** Whether the rows start with integers, but for a few of words, which the parser then warns of wherever they stand. */
export function isNumeric({ rows, columns }: EdgeRows, evidence: Evidence): boolean {
  const { header, format } = evidence.settings;
  if (header === false || format === "edges") return false;
  const tested = [0, ...columns];
  const mixed = [...new Set(tested)].filter((at: number): boolean => !areDigits(cellsOf(rows, at)));
  if (mixed.length === 0) return rows.length > 0;
  const others = rows.filter(({ cells }) => mixed.some((at) => !isNumber(cells[at]) && !isNull(cells[at], evidence)));
  const integers = rows.length - others.length;
  const isText = (row: SampleRow): boolean =>
    row.count === 1 ||
    tested.slice(0, integers < 10 * others.length ? 3 : 1).every((at) => TEXT_START.test(row.cells[at] ?? ""));
  return others.every(isText) && integers >= Math.max(1, others.length);
}

export function findHeaderDoubt(body: EdgeRows, hasNumbers: boolean, evidence: Evidence): Doubt | undefined {
  if (evidence.settings.header === false || body.rows.length === 0) return undefined;
  if (hasNumbers) return body.rows.every(startsWithIntegers) ? findOddEnd(body, evidence) : undefined;
  return (
    findMarkedRows(body, evidence) ??
    findTitle(body, evidence) ??
    findNames(body, evidence) ??
    findLateHeader(body, evidence) ??
    findStray(body, evidence) ??
    findOddEnd(body, evidence)
  );
}

/** `#made by hand`, as wide as the rows. Hashtags as IDs would stand in other rows too. */
function findMarkedRows({ rows, hasHeader }: EdgeRows, evidence: Evidence): Doubt | undefined {
  const marker = /^([#%]|\/\/|--|[!;](?= ))/.exec(rows[0].text)?.[0] ?? "\n";
  const plain = rows.findIndex(({ text }: SampleRow): boolean => !text.startsWith(marker));
  if (evidence.settings.comments || plain < 1 || (hasHeader && !rows[0].text.includes(" "))) return undefined;
  if (rows.slice(plain).some(({ cells }: SampleRow) => cells.some((cell: string) => cell.startsWith(marker))))
    return undefined;
  return {
    reason: `${showLine(rows[0], evidence)} is read as an edge, but may be a comment`,
    remedy: `Give --comment '${marker}' to skip such lines, or --comment '' to confirm.`,
  };
}

/** A first row of one cell, above a row of words that are no IDs. */
function findTitle({ rows, hasHeader, columns }: EdgeRows, evidence: Evidence): Doubt | undefined {
  const at = rows.findIndex(({ filled }: SampleRow): boolean => filled > 1);
  if (hasHeader || evidence.sibling || at < 1 || at > MAX_TITLE_ROWS || !isWordy(rows[0].cells[0])) return undefined;
  const isProse =
    rows[0].count === 1 || rows[0].cells[0].includes(" ") || rows.slice(at).every((row) => row.filled > 1);
  const isName = (cell: string): boolean => isWordy(cell) && !occursIn(rows.slice(at + 1), cell, columns);
  if (!isProse || rows.length < at + 2 || !rows[at].cells.filter(Boolean).every(isName)) return undefined;
  return {
    reason: `${showLine(rows[0], evidence)} may be a title, and ${showLine(rows[at], evidence)} the names of the columns`,
    remedy: "Give --header to skip both, or --no-header to confirm that they are data.",
  };
}

/** One of the first two rows has words that no other row has, and they are usual names or unlike the IDs below. */
function findNames({ rows, columns, hasHeader }: EdgeRows, evidence: Evidence): Doubt | undefined {
  const at = rows.slice(0, 2).findLastIndex((row: SampleRow, i: number): boolean => {
    const ids = columns.map((column: number): string => row.cells[column] ?? "");
    const others = rows.toSpliced(i, 1).filter(({ text }: SampleRow): boolean => text !== row.text);
    const below = others.slice(i);
    if (below.length === 0 || !ids.every((id) => isWordy(id) && !isNull(id, evidence))) return false;
    if (!hasHeader && i === 0 && findUsualPair(row.cells) && !/\d|\b[a-z]\b/i.test(ids.join(" ").replaceAll("_", " ")))
      return true;
    if (ids.some((id: string): boolean => /\d/.test(id) || occursIn(others, id, columns))) return false;
    if (isRowOfTypes(row)) return true;
    if (
      ids.every(isUsualName) &&
      !below.some(({ cells }) => columns.some((column) => isUsualName(cells[column] ?? "")))
    )
      return true;
    const isCoded = (column: number): boolean => mostly(cellsOf(below, column), (cell) => /[\d@]/.test(cell));
    if (hasHeader || i > 0) return below.length > 1 && columns.every(isCoded);
    const isLetters =
      ids.join("").length === 2 && columns.every((at) => cellsOf(below, at).every((id) => id.length > 1));
    const isName = (cell: string, column: number): boolean =>
      isWordy(cell) &&
      !/\d/.test(cell) &&
      !isNull(cell, evidence) &&
      !occursIn(below, cell, [column]) &&
      (isCoded(column) || (!columns.includes(column) && isUsualName(cell)));
    return (
      below.length > 1 &&
      (isLetters || (row.cells.filter(Boolean).every(isWordy) && row.cells.slice(0, 64).some(isName)))
    );
  });
  if (at < 0) return undefined;
  const reason = `${showLine(rows[at], evidence)} is read as an edge, but looks like the names of the columns`;
  if (at === 0 && !hasHeader) return { reason, remedy: "Give --header to skip it, or --no-header to confirm." };
  return {
    reason,
    remedy: `If it is a second header, delete it.${hasHeader ? "" : " Give --no-header to confirm that every row is an edge."}`,
  };
}

/** As after `sort`, which moves a header among the rows. */
function findLateHeader({ rows, columns, hasHeader }: EdgeRows, evidence: Evidence): Doubt | undefined {
  if (hasHeader || evidence.settings.format) return undefined;
  const isPair = ({ cells }: SampleRow): boolean =>
    columns.every((column: number): boolean => /^\D{2,}[12]?$/.test(cells[column] ?? "")) &&
    findUsualPair(cells.slice(0, 20)) !== undefined;
  const [late, other] = rows.filter(isPair);
  if (!late || other || late === rows[0]) return undefined;
  const stem = late.cells[columns[0]].replace(/[12]$|[_-]?[a-zA-Z]$/, "");
  if (rows.some((row) => row !== late && columns.some((column) => row.cells[column]?.startsWith(stem))))
    return undefined;
  return {
    reason: `${showLine(late, evidence)} looks like a header, but is read as an edge`,
    remedy: "Make it the first row, or give --no-header to confirm.",
  };
}

/** As the parser finds, but in the first rows of a file whose first column holds text. */
function findStray({ rows, columns }: EdgeRows, evidence: Evidence): Doubt | undefined {
  const others = rows.filter(
    ({ cells }) => !columns.every((at: number) => isNumber(cells[at]) || isNull(cells[at], evidence)),
  );
  const isText = ({ cells }: SampleRow): boolean =>
    columns.every((at: number): boolean => /^\D+\d?$/.test(cells[at] ?? ""));
  if (evidence.settings.format || others.length === 0 || 10 * others.length > rows.length || !others.every(isText))
    return undefined;
  return {
    reason: `${showLine(others[0], evidence)} is read as an edge, but the other rows hold integers`,
    remedy: "If it is a header or a note, delete it; give --format edges to confirm.",
  };
}

/** The first row, or the last of many, has a trait in each ID that no other row has, as a header or a trailer would. */
function findOddEnd({ rows, columns, hasHeader }: EdgeRows, evidence: Evidence): Doubt | undefined {
  const isOdd = (at: number): boolean => {
    const others = rows.toSpliced(at, 1);
    const { cells } = rows.at(at) ?? rows[0];
    const isOddIn = (column: number): boolean => {
      const id = cells[column] ?? "";
      const isId = (cell: string | undefined): boolean => Boolean(cell) && !isNull(cell as string, evidence);
      const holds = (test: (cell: string) => boolean): boolean =>
        others.every((row: SampleRow): boolean => !isId(row.cells[column]) || test(row.cells[column]));
      const differs = (trait: RegExp): boolean => holds((cell) => trait.test(cell) !== trait.test(id));
      const isUnlike = TRAITS.some(differs) || holds((cell) => cell.length > 2 * id.length + 2);
      return isUnlike && !isNull(id, evidence) && cellsOf(others, column).filter(isId).length >= 3;
    };
    // pandas numbers the columns that have no names.
    if (cells.every((cell: string, i: number): boolean => cell === String(i)))
      return [...cells.keys()].slice(0, 64).some(isOddIn);
    return columns.every((column: number): boolean => isOddIn(column) && !occursIn(others, cells[column], columns));
  };
  if (evidence.sibling || evidence.settings.format === "edges") return undefined;
  const describe = (row: SampleRow): string =>
    `${showLine(row, evidence)} is read as an edge, but is unlike all other rows`;
  if (!hasHeader && isOdd(0))
    return { reason: describe(rows[0]), remedy: "Give --header to skip it, or --no-header to confirm." };
  if (!evidence.isWhole || rows.length < 20 || !isOdd(-1)) return undefined;
  return {
    reason: describe(rows[rows.length - 1]),
    remedy: "If it is a trailer, delete it; give --format edges to confirm.",
  };
}
