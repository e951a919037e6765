// What a parser of any format is given, and what it finds besides pairs. All of it survives postMessage.
import type { TableMemory } from "../../graph/table-memory";
import { createFindings, type Findings } from "./findings";
import type { Linking } from "./linking";

/** What holds for every file of a run. IDs are latin1 strings of their UTF-8 bytes. */
export interface ParserSetup {
  /** Undefined for the default markers. */
  nulls?: string[];
  /** The IDs of `--exclude`, if there are any; the bytes that they take; and the first that is no null marker. */
  excluded?: { memory: TableMemory; bytes: number; sample?: string };
  /** The tags that some of those have (see rules/excluded-lines.ts). */
  excludedTags?: string[];
  minScore?: number;
  maxScore?: number;
  /** If they are set, `minScore` is the lowest. */
  thresholds?: number[];
  /** Whether the edges that link are put in the order of their scores. */
  ordersScores?: boolean;
  /** Undefined if rows are plain edges, or cliques of all their cells. */
  linking?: Linking;
}

const KEPT_SAMPLES = 100;

export const SKIPS = [
  "badLines",
  "nulls",
  "placeholders",
  "excluded",
  "lowScores",
  "highScores",
  "missingScores",
  "headers",
  "comments",
  "blankLines",
] as const;
export type Skip = (typeof SKIPS)[number];

/** What a parser notices in rows that it reads. The driver makes of it a notice, a refusal or nothing. */
export type Remark =
  | "strayText"
  | "decimalPoint"
  | "decimalComma"
  | "rowCount"
  | "otherHeader"
  | "markerKept"
  | "markerDropped"
  | "multiline";

export interface Sample {
  /** From 0 at the block's start. */
  line: number;
  /** Empty if nothing of the line may be quoted. */
  text: string;
}

export interface BadLine extends Sample {
  cause: string;
  remedy?: string;
}

/** Without `text`, a bad line quotes its wanted cells. */
export type Fault = Pick<BadLine, "cause" | "remedy"> & { text?: string };

/** What a parser found in one block besides its pairs. */
export interface BlockReport {
  lines: number;
  edges: number;
  skipped: Partial<Record<Skip, number>>;
  /** Where every bad line is, and what is wrong with the first few. */
  badLines: number[];
  badSamples: BadLine[];
  /** The first line that ends inside quotes. */
  unclosed?: BadLine;
  /** Why the file cannot be read, whatever --max-bad-lines allows. */
  refusal?: Fault & { line?: number };
  /** The slots of the fields that detection did not see, and that some row has. */
  found?: number[];
  findings?: Findings;
  /** The first case of each. */
  remarks: Partial<Record<Remark, Sample>>;
}

export function createReport(): BlockReport {
  return { lines: 0, edges: 0, skipped: {}, badLines: [], badSamples: [], remarks: {} };
}

export function findingsOf(report: BlockReport): Findings {
  report.findings ??= createFindings();
  return report.findings;
}

export function addSkipped({ skipped }: BlockReport, what: Skip, count = 1): undefined {
  if (count > 0) skipped[what] = (skipped[what] ?? 0) + count;
}

/** Lines may come in any order, and the earliest of each remark is kept. */
export function addRemark({ remarks }: BlockReport, what: Remark, line: number, quote: () => string): void {
  if (line < (remarks[what]?.line ?? Number.POSITIVE_INFINITY)) remarks[what] = { line, text: quote() };
}

export function addRefusal(report: BlockReport, line: number, fault: Fault): void {
  if (!report.refusal || line < (report.refusal.line ?? 0)) report.refusal = { ...fault, line };
}

/** Lines may come in any order, and only the first few are described. */
export function addBadLine(report: BlockReport, line: number, describe: () => Omit<BadLine, "line">): void {
  const { badLines, badSamples } = report;
  const place = badLines.findLastIndex((earlier: number): boolean => earlier < line) + 1;
  addSkipped(report, "badLines");
  badLines.splice(place, 0, line);
  if (place >= KEPT_SAMPLES) return;
  badSamples.splice(place, 0, { ...describe(), line });
  badSamples.splice(KEPT_SAMPLES);
}
