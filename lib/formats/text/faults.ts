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

export const HOLDS_NUL: Fault = { cause: "the line holds a NUL byte, as UTF-16, binary and damaged files do" };
export const NO_PAIR: Fault = { cause: "expected two IDs and a TAB between them" };
export const NO_COLUMNS: Fault = {
  cause: "the line is a group of IDs, and has no columns",
  remedy: "Give --format edges and --columns.",
};

export function describeWidth(count: number, filled: number, layout: Layout, linking?: Linking): Fault {
  const isShort = count < layout.minCells;
  const cause = `expected ${countOf(isShort ? layout.minCells : layout.maxCells, "column")}, found ${isShort ? count : filled}`;
  if (layout.kind !== "edges" || (linking && linking.mode !== "edges")) return { cause };
  if (count > Math.max(...layout.columns, layout.scoreColumn ?? 0)) {
    return {
      cause,
      remedy: "If each line is a group of IDs, give --format cliques; if only two columns are IDs, --columns.",
    };
  }
  return { cause };
}
