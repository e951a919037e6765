// What is wrong with a bad line, and what its owner can do.
import { countOf } from "../../base/text";
import type { Linking } from "../common/linking";
import type { Fault } from "../common/report";
import type { Layout } from "./layout";

export const OTHER_FORMAT: Fault = {
  cause: "this file holds JSON, and the first does not",
  text: "",
  remedy: "End its name in .jsonl.",
};
export const MOVED_COLUMNS: Fault = {
  cause: "this header has the columns in another order than the first",
  remedy: "Give each table as a file of its own, and with --runner local if it is at a URI.",
};

export const OTHER_HEADER: Fault = {
  cause: "this file's header is not that of the first file",
  remedy:
    "Files that are read in place must have one layout; --runner local reads each on its own. If no file has a header, give --no-header.",
};

export const OPEN_QUOTE: Fault = {
  cause: "a quote opens and does not close",
  remedy: "If quotes are only text here, give --no-quotes.",
};

export const STRAY_QUOTES: Fault = {
  cause: "quotes make one row of several lines, each of which has the cells of a row",
  remedy: "Give --no-quotes if they are only text, or --quotes to confirm.",
};

export const STRAY_HEADER: Fault = {
  cause: "the line has usual names of columns, and the other rows have integers",
  remedy: "If it is a header, delete it or make it start a file of its own. Give --format edges to read it as a row.",
};

export const PARTIAL_TABLE: Fault = {
  cause: "its footer shows that rows were left out for display",
  remedy: "Export the table instead of printing it.",
};

export const HOLDS_NUL: Fault = { cause: "the line holds a NUL byte, as UTF-16, binary and damaged files do" };
export const NO_PAIR: Fault = { cause: "expected two IDs and a TAB between them" };
export const NO_COLUMNS: Fault = {
  cause: "the line is a group of IDs, and has no columns",
  remedy: "Give --format edges and --columns.",
};

/** `found` is the number of the row's cells, and `isMarked` whether it starts as a comment does. */
export function describeWidth(found: number, isMarked: boolean, layout: Layout, linking?: Linking): Fault {
  const { kind, minCells, maxCells, columns, scoreColumn, hasHeader } = layout;
  const cause = `expected ${countOf(found < minCells ? minCells : maxCells, "column")}, found ${found}`;
  if (kind !== "edges" || found <= Math.max(...columns, scoreColumn ?? 0)) return { cause };
  if (isMarked) return { cause, remedy: "If it is a comment, give --comment '#%'." };
  if (hasHeader)
    return {
      cause,
      remedy: "Put quotes around each cell that holds the separator, and name every column in the header.",
    };
  if (linking && linking.mode !== "edges") return { cause };
  const pair = `--columns ${columns.slice(0, 2).map((column: number): number => column + 1)}`;
  return { cause, remedy: `Give --format cliques if each line is a group of IDs, or ${pair} if only those are IDs.` };
}
