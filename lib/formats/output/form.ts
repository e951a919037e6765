// The forms in which rows can be written besides their own, lines of TAB-separated IDs.
import type { PairBatch } from "../../ids/pair-batch";

/** It survives `postMessage` and JSON. */
export interface Form {
  writeAs: "csv" | "excel" | "parquet";
  /** One for each column of the rows. */
  names: string[];
  /** Of Parquet's columns. Text becomes binary where an ID is not UTF-8. */
  idType: "int64" | "text" | "binary";
  /** About how much of a Parquet file a thread holds before it writes a row group. */
  groupBytes: number;
  /** The rows are only searched for formulas, and nothing is written. */
  isSearch?: boolean;
}

/** The first ID of each kind that the user must hear of, as latin1. It is empty where only its kind is known. */
export interface Findings {
  formula?: string;
  notUtf8?: string;
}

/** Where a row group lies in its file, and its columns' sizes, before and after compression. */
export interface WrittenRowGroup {
  offset: number;
  rows: number;
  columns: { plain: number; stored: number }[];
}

/** What an encoder has written. A Parquet file's footer is made from it. */
export interface Encoded {
  rows: number;
  groups: WrittenRowGroup[];
  findings: Findings;
}

/** Puts the pieces in the file at once and with nothing between them, and returns the first one's offset. */
export type EncodedSink = (pieces: Uint8Array[]) => number;

/** The most text that a `LineEncoder` is given at once. */
export const LINES_BYTES: number = 2 ** 19;

/** Writes one form. It adds to the `Encoded` that it was made with. */
export interface LineEncoder {
  /** Takes whole lines, which have `PADDING` after them. */
  encode(lines: Buffer, view: DataView): void;
  /** Takes rows of two columns as they are packed, if that is quicker than their text. */
  encodePairs?: (batch: PairBatch) => void;
  end?(): void;
}

export function joinEncoded(all: Encoded[]): Encoded {
  return {
    rows: all.reduce((sum, { rows }) => sum + rows, 0),
    groups: all.flatMap(({ groups }) => groups).sort((a, b) => a.offset - b.offset),
    findings: Object.assign({}, ...all.map(({ findings }) => findings)),
  };
}

export function extensionOf({ writeAs }: Pick<Form, "writeAs">): string {
  return writeAs === "parquet" ? ".parquet" : ".csv";
}
