// What the user is told of bad, skipped and suspect lines, whichever runner met them.
import { MiB } from "../../lib/base/bytes";
import type { InputFault } from "../../lib/base/errors";
import { countOf, formatCount, quote } from "../../lib/base/text";
import type { Findings } from "../../lib/formats/common/findings";
import { MAX_LINE_BYTES } from "../../lib/formats/common/format";
import { type BadLine, type ParserSetup, type Remark, SKIPS, type Skip } from "../../lib/formats/common/report";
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
  /** From such a reader too: the wanted columns that none of its files has. */
  unseen?: string[];
}

export const LINE_LIMIT: string = `${MAX_LINE_BYTES / MiB} MiB`;

const SKIP_TEXTS: Record<Skip, (count: number) => string> = {
  badLines: (count) => `${countOf(count, "bad line")} (--max-bad-lines)`,
  nulls: (count) => `${countOf(count, "null or empty cell")} (--null)`,
  placeholders: (count) => `${countOf(count, "placeholder")} (:exact keeps them)`,
  excluded: (count) => `${countOf(count, "cell")} with an excluded ID (--exclude)`,
  lowScores: (count) => `${countOf(count, "edge")} below --min-score`,
  highScores: (count) => `${countOf(count, "edge")} above --max-score`,
  missingScores: (count) => `${countOf(count, "edge")} with no score`,
  headers: (count) => countOf(count, "header line"),
  comments: (count) => `${countOf(count, "comment")} (--comment)`,
  blankLines: (count) => countOf(count, "blank line"),
};

/** The other remarks say nothing by themselves, and are judged at a file's end. */
const NOTICES: Partial<Record<Remark, (line: string) => string>> = {
  strayText: (line) => `${line} is read as an edge, though the first rows hold integers; delete it if it is a note.`,
  markerKept: (line) => `${line} is read as data; if such lines are comments, name their marker with --comment.`,
  markerDropped: (line) => `${line} is skipped as a comment; if such lines are data, give --comment ''.`,
  multiline: (line) => `the quotes in ${line} make one row of several lines; if they are only text, give --no-quotes.`,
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
  const notice = NOTICES[remark]?.(text === "" ? "the line" : quote(text));
  if (notice) log.notice(`${file}${line ? `:${line}` : ""}: ${notice}`);
}

export function logSkipped(log: Log, { skipped }: ReadTotals): void {
  const texts = SKIPS.filter((skip: Skip): boolean => skipped[skip] > 0).map((skip) => SKIP_TEXTS[skip](skipped[skip]));
  if (texts.length > 0) log.notice(`skipped ${texts.join(", ")}.`);
}

export function checkExclusions(log: Log, { excluded, linking }: ParserSetup, { skipped }: ReadTotals): void {
  if (skipped.excluded || excluded?.sample === undefined) return;
  const first = quote(Buffer.from(excluded.sample, "latin1"));
  log.notice(
    `no ID of --exclude occurs in the input. The first is read as ${first}. Write one ID a line, ${linking?.kinds ? "as KIND:ID" : "spelled as in the input"}${linking?.keys ? ", or COLUMN=VALUE" : ""}; a TAB may follow it.`,
  );
}
