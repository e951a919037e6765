// What the user is told of bad, skipped and suspect lines, whichever runner met them.
import { MiB } from "../../lib/base/bytes";
import type { InputFault } from "../../lib/base/errors";
import { countOf, formatCount, quote } from "../../lib/base/text";
import { MAX_LINE_BYTES } from "../../lib/formats/common/format";
import { type BadLine, type Remark, SKIPS, type Skip } from "../../lib/formats/common/report";
import type { Log } from "../base/log";
import type { Detection } from "./detect/sample";

export interface ReadTotals {
  /** Rows that link, and k - 1 for a clique of k. */
  edges: number;
  /** By the names in `SKIPS`; those with nothing to count are absent. */
  skipped: Record<string, number>;
}

export const LINE_LIMIT: string = `${MAX_LINE_BYTES / MiB} MiB`;

const SKIP_TEXTS: Record<Skip, (count: number) => string> = {
  badLines: (count) => `${countOf(count, "bad line")} (--max-bad-lines)`,
  nulls: (count) => `${countOf(count, "null or empty cell")} (--null)`,
  excluded: (count) => `${countOf(count, "cell")} with an excluded ID (--exclude)`,
  lowScores: (count) => `${countOf(count, "edge")} below --min-score`,
  missingScores: (count) => `${countOf(count, "edge")} with no score`,
  headers: (count) => countOf(count, "header line"),
  comments: (count) => `${countOf(count, "comment")} (--comment)`,
  blankLines: (count) => countOf(count, "blank line"),
};

const REMARK_TEXTS: Record<Remark, [level: "notice" | "warn", describe: (text: string) => string]> = {
  windows1252: [
    "notice",
    (id) => `IDs that are not UTF-8, such as ${id}, are read as Windows-1252; name another encoding with --encoding.`,
  ],
  float: [
    "warn",
    (id) =>
      `the ID ${id} looks like an integer that pandas or a spreadsheet made a float. It is not the same node as that integer; export the column as text.`,
  ],
  scientific: [
    "warn",
    (id) =>
      `the ID ${id} looks like a number that a spreadsheet rounded, which can join different IDs. Export the column as text.`,
  ],
  nullLike: [
    "warn",
    (id) =>
      `${id} is read as an ID, and joins all that it is linked to. If it marks a missing value, name it with --null.`,
  ],
  total: ["warn", (id) => `${id} is read as an ID. If its row holds a spreadsheet's sums, delete the row.`],
  otherHeader: [
    "warn",
    (line) =>
      `the rows below the header ${line} are read with the first file's columns; --runner local reads each file on its own.`,
  ],
  markerKept: [
    "notice",
    (line) => `${line} is read as data; if such lines are comments, name their marker with --comment.`,
  ],
  markerDropped: ["notice", (line) => `${line} is skipped as a comment; if such lines are data, give --comment ''.`],
  multiline: [
    "notice",
    (line) => `the quotes in ${line} make one row of several lines; if they are only text, give --no-quotes.`,
  ],
};

export type Place = Pick<InputFault, "file" | "line">;

/** `more` follows the line's own remedy. */
export function faultOf(place: Place, { cause, text, remedy }: Omit<BadLine, "line">, more?: string): InputFault {
  return { ...place, cause: `${cause}: ${quote(text)}`, remedy: [remedy, more].filter(Boolean).join(" ") };
}

/** What follows the description of the bad line that ends a run. */
export function describeAllowance(allowed: number): string {
  if (allowed === 0) return "Fix the line, or allow it with --max-bad-lines.";
  return `That is more bad lines than the ${formatCount(allowed)} of --max-bad-lines.`;
}

export function logRemark(log: Log, remark: Remark, { file, line }: Place, text: string): void {
  const [level, describe] = REMARK_TEXTS[remark];
  log[level](`${file}${line ? `:${line}` : ""}: ${describe(quote(text))}`);
}

export function logSkipped(log: Log, { skipped }: ReadTotals): void {
  const texts = SKIPS.filter((skip: Skip): boolean => skipped[skip] > 0).map((skip) => SKIP_TEXTS[skip](skipped[skip]));
  if (texts.length > 0) log.notice(`skipped ${texts.join(", ")}.`);
}

/** Warns if a size line disagrees with the rows that were read, or if a first row agrees as only a size line would. */
export function checkStatedEdges(log: Log, name: string, stated: Detection["statedEdges"], rows: number): void {
  if (!stated) return;
  const { count, isCertain, text } = stated;
  // Some DIMACS files count each edge in both directions.
  if (isCertain && rows !== count && 2 * rows !== count) {
    log.warn(
      `${name}: its size line states ${countOf(count, "edge")}, but it has ${formatCount(rows)}. Is the file whole?`,
    );
  } else if (!isCertain && count === rows - 1) {
    log.warn(
      `${name}: the first line, ${quote(text)}, looks like node and edge counts, but is read as an edge. To skip it, give --header.`,
    );
  }
}
