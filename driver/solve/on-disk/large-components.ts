// A large component would swamp the shard of its root. Its members have runs of their own, which are read a piece at a
// time, and its label is found while they are spilled. A member's key is its component's place in the list of the large.
import type { Forest } from "../../../lib/graph/forest";
import { isSamePacked, packedLength } from "../../../lib/ids/packed";
import { comparePacked } from "../../../lib/ids/packed-order";
import { isPackedValue } from "../../../lib/ids/value-node";
import type { RowWriter } from "../../../lib/rows/row-writer";
import { type Run, readSegment, SHARDS, segmentLength } from "./runs";
import { WordBuffer } from "./scratch";

/** No component is large that has fewer nodes than this, or than half a shard. */
const LEAST_LARGE = 1024;

/** A packed ID for each large component, or none yet. */
export type LargeLabels = (Int32Array | undefined)[];

/** Which rows to write: those of all nodes, of all but labels, or of the keys' values. */
export type RowKind = "labels" | "members" | "values";

/** Where rows go. Writing yields whenever `bytes` has changed. */
export type RowSink = Pick<RowWriter, "batch" | "bytes">;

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

/** A row for each member in one run. It yields whenever the writer has handed on a piece. */
export function* writeLargeLabels(
  words: Int32Array,
  labels: Int32Array[],
  kind: RowKind,
  hasValues: boolean,
  out: RowSink,
): Generator<void> {
  const { batch } = out;
  const [omitsRoots, wantsValues] = [kind === "members", kind === "values"];
  const writeSome = (from: number): number => {
    let at = from;
    for (const { bytes } = out; at < words.length && out.bytes === bytes; at += 1 + packedLength(words[at])) {
      const label = labels[words[at - 1]];
      if (hasValues && isPackedValue(words, at) !== wantsValues) continue;
      if (omitsRoots && isSamePacked(label, 0, words, at)) continue;
      batch.addPacked(words, at);
      batch.addPacked(label, 0);
      batch.endPair();
    }
    batch.flush();
    return at;
  };
  for (let at = 1; at < words.length; at = writeSome(at)) yield;
}

/** A line for each. It yields after each segment, with the share of the work that is done. */
export function* writeLargeGroups({ runs, labels }: LargeComponents, out: RowWriter): Generator<number> {
  const buffer = new WordBuffer();
  for (const [key, label] of labels.entries()) {
    const shard = key & (SHARDS - 1);
    out.packed(label, 0);
    for (const [i, run] of runs.entries()) {
      const words = buffer.atLeast(segmentLength(run, shard));
      for (let at = 1, end = readSegment(run, shard, words); at < end; at += 1 + packedLength(words[at])) {
        if (words[at - 1] === key && !isSamePacked(label, 0, words, at)) out.tab().packed(words, at).endPart();
      }
      yield (key + i / runs.length) / labels.length;
    }
    out.endRow();
  }
}
