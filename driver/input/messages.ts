// What the user is told of bad, skipped and suspect lines, whichever runner met them.
import { MiB } from "../../lib/base/bytes";
import { describeFault, InputError, type InputFault } from "../../lib/base/errors";
import { countOf, formatCount, quote } from "../../lib/base/text";
import type { Findings } from "../../lib/formats/common/findings";
import { MAX_LINE_BYTES } from "../../lib/formats/common/format";
import {
  type BadLine,
  MANY_TEXT_ROWS,
  type ParserSetup,
  type Remark,
  SKIPS,
  type Skip,
} from "../../lib/formats/common/report";
import { countInFooter } from "../../lib/formats/text/printed";
import type { Log } from "../base/log";
import type { Detection } from "./detect/evidence";

export interface ReadTotals {
  /** Rows that link, and k - 1 for a clique of k. */
  edges: number;
  /** By the names in `SKIPS`; those with nothing to count are absent. */
  skipped: Record<string, number>;
  /** Set if all IDs come from Parquet columns of types that fit a signed 64-bit integer. */
  hasInt64Ids?: true;
  /** Only from a reader that leaves it to its caller to judge them. */
  findings?: Findings;
}

export const LINE_LIMIT: string = `${MAX_LINE_BYTES / MiB} MiB`;

const SKIP_TEXTS: Record<Skip, (count: number) => string> = {
  badLines: (count) => `${countOf(count, "bad line")} (--max-bad-lines)`,
  nulls: (count) => `${countOf(count, "null or empty cell")} (--null)`,
  excluded: (count) => `${countOf(count, "cell")} with an excluded ID (--exclude)`,
  lowScores: (count) => `${countOf(count, "edge")} below --min-score`,
  highScores: (count) => `${countOf(count, "edge")} above --max-score`,
  missingScores: (count) => `${countOf(count, "edge")} with no score`,
  headers: (count) => countOf(count, "header line"),
  comments: (count) => `${countOf(count, "comment")} (--comment)`,
  blankLines: (count) => countOf(count, "blank line"),
};

const REMARK_TEXTS: Record<Remark, [level: "notice" | "warn", describe: (text: string) => string]> = {
  strayText: [
    "warn",
    (line) =>
      `${line} is read as an edge, but the other rows hold integers. If it is a header or a note, delete it, or skip lines that start so with --comment; give --format edges to confirm.`,
  ],
  rowCount: [
    "warn",
    (line) =>
      `the footer ${line} counts one row less than are read, so the first may be a header. Give --header to skip it.`,
  ],
  partial: [
    "warn",
    (line) => `${line} shows that rows were left out for display. Export the table instead of printing it.`,
  ],
  otherHeader: [
    "warn",
    (line) =>
      `the rows below ${line}, which may be a header, are read with the first file's columns; --runner local reads each file on its own.`,
  ],
  otherFields: [
    "warn",
    () =>
      `a row has other fields than the first rows, so a wanted field that is read as a null may stand under another name. Name it alike in all rows, or give --format jsonl to confirm.`,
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

export type LinePlace = Pick<InputFault, "file" | "line">;

/** `more` follows the line's own remedy. */
export function faultOf(place: LinePlace, { cause, text, remedy }: Omit<BadLine, "line">, more?: string): InputFault {
  return {
    ...place,
    cause: text === "" ? cause : `${cause}: ${quote(text)}`,
    remedy: [remedy, more].filter(Boolean).join(" "),
  };
}

/** What follows the description of the bad line that ends a run. */
export function describeAllowance(allowed: number, { remedy }: Pick<Detection, "remedy">): string {
  if (remedy) return remedy;
  if (allowed === 0) return "Fix the line, or allow it with --max-bad-lines.";
  return `That is more bad lines than the ${formatCount(allowed)} of --max-bad-lines.`;
}

export function logRemark(log: Log, remark: Remark, { file, line }: LinePlace, text: string): void {
  const [level, describe] = REMARK_TEXTS[remark];
  log[level](`${file}${line ? `:${line}` : ""}: ${describe(text === "" ? "the line" : quote(text))}`);
}

export function logSkipped(log: Log, { skipped }: ReadTotals): void {
  const texts = SKIPS.filter((skip: Skip): boolean => skipped[skip] > 0).map((skip) => SKIP_TEXTS[skip](skipped[skip]));
  if (texts.length > 0) log.notice(`skipped ${texts.join(", ")}.`);
}

/** What only the whole of a file shows. In place, all files count as one. */
export interface FileCounts {
  name: string;
  detection: Omit<Detection, "layout">;
  /** Lines that are meant as edges, whether they link or not. */
  rows: number;
  badLines: number;
  textRows: number;
}

/** Warns if a size line disagrees with the rows that were read, or if a first row agrees as only a size line would. */
export function checkStatedEdges(log: Log, { name, detection, rows }: FileCounts): void {
  if (!detection.statedEdges) return;
  const { counts, isCertain, text } = detection.statedEdges;
  if (isCertain && !counts.includes(rows)) {
    log.warn(
      `${name}: its size line states ${countOf(counts[0], "edge")}, but it has ${formatCount(rows)}. Is the file whole?`,
    );
  } else if (!isCertain && counts.includes(rows)) {
    log.warn(
      `${name}: the first line, ${quote(text)}, looks like node and edge counts, but is read as an edge. Give --header to skip it, or --no-header to confirm.`,
    );
  }
}

/** --max-bad-lines is for a few damaged lines. Where most are bad, the file is not read as it was written. */
export function findMostlyBad({ name, detection, rows, badLines }: FileCounts): InputFault | undefined {
  if (2 * badLines <= rows) return undefined;
  const cause =
    badLines >= rows
      ? "every row is a bad line"
      : `${formatCount(badLines)} of its ${countOf(rows, "row")} are bad lines`;
  return {
    file: name,
    cause,
    remedy: detection.remedy ?? "Check --sep and --columns; a run without --max-bad-lines shows what is wrong.",
  };
}

/** A warning; or an error, if no row of the whole input was good. */
export function reportMostlyBad(log: Log, fault: InputFault, isNothingRead: boolean): void {
  if (isNothingRead) throw new InputError(fault);
  log.warn(describeFault(fault));
}

/** These remarks are logged at a file's end, and only if its counts pass the test. */
export const REMARK_TESTS: Partial<Record<Remark, (text: string, counts: FileCounts) => boolean>> = {
  strayText: (_, { textRows }) => textRows < MANY_TEXT_ROWS,
  rowCount: (text, { rows, detection }) => countInFooter(text) === rows - 1 && !detection.names,
};

export function checkExclusions(log: Log, { excluded, linking }: ParserSetup, { skipped }: ReadTotals): void {
  if (skipped.excluded || excluded?.sample === undefined) return;
  const first = quote(Buffer.from(excluded.sample, "latin1"));
  log.notice(
    `no ID of --exclude occurs in the input. The first is read as ${first}. Write one ID a line, ${linking?.kinds ? "as KIND:ID" : "spelled as in the input"}; a TAB may follow it.`,
  );
}
