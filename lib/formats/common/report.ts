// What a parser of any format is given, and what it finds besides pairs. All of it survives postMessage.
import type { Linking } from "./linking";

/** What holds for every file of a run. IDs are latin1 strings of their UTF-8 bytes. */
export interface ParserSetup {
  /** Undefined for the default markers. */
  nulls?: string[];
  excluded: string[];
  minScore?: number;
  maxScore?: number;
  /** If they are set, `minScore` is the lowest, and the filter's trace must be told of every pair. */
  thresholds?: number[];
  /** If it is set, every row of edges must go through a `RowLinker`. */
  linking?: Linking;
}

/** The scores near which a value must be read exactly. NaN stands for all, where scores `areShown`. */
export function listCutoffs({ thresholds, minScore, maxScore }: ParserSetup, areShown: boolean): Float64Array {
  return Float64Array.from(areShown ? [Number.NaN] : [thresholds ?? minScore ?? [], maxScore ?? []].flat());
}

export const SKIPS = [
  "badLines",
  "nulls",
  "excluded",
  "lowScores",
  "highScores",
  "missingScores",
  "headers",
  "comments",
  "blankLines",
] as const;
export type Skip = (typeof SKIPS)[number];

/** Things that are read, but that the user should hear of. */
export type Remark =
  | "windows1252"
  | "notWestern"
  | "strayText"
  | "elided"
  | "partial"
  | "rowCount"
  | "float"
  | "narrowFloat"
  | "scientific"
  | "nullLike"
  | "total"
  | "otherHeader"
  | "otherFields"
  | "markerKept"
  | "markerDropped"
  | "multiline";

/** From this many rows of text on, a file of integers has IDs of both kinds, and none of those rows is a stray. */
export const MANY_TEXT_ROWS = 16;

export interface Sample {
  /** From 0 at the block's start. */
  line: number;
  text: string;
}

export interface BadLine extends Sample {
  cause: string;
  remedy?: string;
}

export type Fault = Pick<BadLine, "cause" | "remedy">;

/** What a parser found in one block besides its pairs. */
export interface BlockReport {
  lines: number;
  edges: number;
  /** In a file of integers, the rows that start with a letter, up to `MANY_TEXT_ROWS`. A repeated stray counts once. */
  textRows: number;
  skipped: Partial<Record<Skip, number>>;
  /** Where every bad line is, and what is wrong with the first few. */
  badLines: number[];
  badSamples: BadLine[];
  /** The first line that ends inside quotes. */
  unclosed?: BadLine;
  /** Why the file cannot be read, whatever --max-bad-lines allows. */
  refusal?: Fault;
  /** The slots of the fields that detection did not see, and that some row has. */
  found?: number[];
  /** The first case of each. */
  remarks: Partial<Record<Remark, Sample>>;
}

export function createReport(): BlockReport {
  return { lines: 0, edges: 0, textRows: 0, skipped: {}, badLines: [], badSamples: [], remarks: {} };
}
