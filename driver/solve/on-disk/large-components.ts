// A large component would swamp the shard of its root. Its members have runs of their own, which are read a piece at a
// time, and its label is found while they are spilled. A member's key is its component's place in the list of the large.
import type { Forest } from "../../../lib/graph/forest";
import { packedLength } from "../../../lib/ids/packed";
import { comparePacked } from "../../../lib/ids/packed-order";
import { type Run, SHARDS } from "./runs";

/** No component is large that has fewer nodes than this, or than half a shard. */
const LEAST_LARGE = 1024;

/** A packed ID for each large component, or none yet. */
export type LargeLabels = (Int32Array | undefined)[];

export interface LargeComponents {
  runs: Run[];
  labels: Int32Array[];
}

/** Their roots. */
export function findLarge(forest: Forest, nodes: number): number[] {
  const least = Math.max(LEAST_LARGE, nodes / SHARDS / 2);
  const large: number[] = [];
  for (let node = 0; node < nodes; node++) if (forest.sizeOf(node) >= least) large.push(node);
  return large;
}

/** Keeps the smaller of a label so far and a packed ID. */
export function offerLabel(labels: LargeLabels, key: number, words: Int32Array, at: number, isNatural: boolean): void {
  const label = labels[key];
  if (label === undefined || comparePacked(words, at, label, 0, isNatural) < 0) {
    labels[key] = words.slice(at, at + packedLength(words[at]));
  }
}
