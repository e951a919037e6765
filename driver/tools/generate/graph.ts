import { usageError } from "../../../lib/base/errors";
import { formatCount } from "../../../lib/base/text";

/** The most nodes or lines of a graph. The 48 leading bits of a UUID tell the nodes apart. */
export const MAX_COUNT: number = 2 ** 48;

/** A graph whose lines can be made one at a time, in any order. */
export interface SyntheticGraph {
  /** Nodes are numbered from 0 and below this. Not every number need occur. */
  nodes: number;
  lines: number;
  /** The most nodes on one line. */
  widest: number;
  /** Puts the nodes of a line into `to`, and returns how many there are. 0 leaves the line out. */
  fill(line: number, to: Float64Array): number;
}

export function putEdge(from: number, target: number, to: Float64Array): number {
  to[0] = from;
  to[1] = target;
  return 2;
}

/** Refuses a size that the graph cannot have. */
export function checkRange(name: string, value: number, least: number, most: number = MAX_COUNT): void {
  if (value >= least && value <= most) return;
  throw usageError(`${name} must be from ${formatCount(least)} to ${formatCount(most)}, not ${value}.`);
}
