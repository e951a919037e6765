// What a parser of any format is given, and what it finds besides pairs. All of it survives postMessage.

/** What holds for every file of a run. IDs are latin1 strings of their UTF-8 bytes. */
export interface ParserSetup {
  /** Undefined for the default markers. */
  nulls?: string[];
  excluded: string[];
  minScore?: number;
}

export const SKIPS = [
  "badLines",
  "nulls",
  "excluded",
  "lowScores",
  "missingScores",
  "headers",
  "comments",
  "blankLines",
] as const;
export type Skip = (typeof SKIPS)[number];

/** Things that are read, but that the user should hear of. */
export type Remark =
  | "windows1252"
  | "float"
  | "scientific"
  | "nullLike"
  | "total"
  | "otherHeader"
  | "markerKept"
  | "markerDropped"
  | "multiline";

export interface Sample {
  /** From 0 at the block's start. */
  line: number;
  text: string;
}

export interface BadLine extends Sample {
  cause: string;
  remedy?: string;
}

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
  /** The first case of each. */
  remarks: Partial<Record<Remark, Sample>>;
}

export function createReport(): BlockReport {
  return { lines: 0, edges: 0, skipped: {}, badLines: [], badSamples: [], remarks: {} };
}
