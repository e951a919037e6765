// From a flat forest of numbers back to IDs. Each ID is spilled once more, with its root as a key, to the shard of that
// root: there a component's members meet, and the smallest is their label. A large component would swamp its shard. So
// its label is found on the way instead, and its members stay in the shards of their hashes.
import { Census } from "../../../lib/graph/census";
import type { Forest } from "../../../lib/graph/forest";
import { type Order, toKey } from "../../../lib/ids/order";
import { idOfPacked, isSamePacked, packedLength } from "../../../lib/ids/packed";
import { comparePacked } from "../../../lib/ids/packed-order";
import type { RowWriter } from "../../../lib/rows/row-writer";
import type { Numbering } from "./numbering";
import { type Run, RunWriter, readSegment, SHARD_BITS, SHARDS, segmentLength } from "./runs";
import { readWords, type Scratch, WordBuffer } from "./scratch";

/** No component is large that has fewer nodes than this, or than half a shard. */
const LEAST_LARGE = 1024;
const FILTER_MASK = 0xffff;

/** The roots of the large components. The key of a member of the `i`th is `~i`. */
export function findLarge(forest: Forest, nodes: number): number[] {
  const least = Math.max(LEAST_LARGE, nodes / SHARDS / 2);
  const large: number[] = [];
  for (let node = 0; node < nodes; node++) if (forest.sizeOf(node) >= least) large.push(node);
  return large;
}

/** A packed ID for each large component, or none yet. */
export type LargeLabels = (Int32Array | undefined)[];

/** Keeps the smaller of a label so far and a packed ID. */
export function offerLabel(
  labels: LargeLabels,
  index: number,
  words: Int32Array,
  at: number,
  isNatural: boolean,
): void {
  const label = labels[index];
  if (label === undefined || comparePacked(words, at, label, 0, isNatural) < 0) {
    labels[index] = words.slice(at, at + packedLength(words[at]));
  }
}

export class MemberSpiller {
  readonly runs: RunWriter;
  /** The smallest that this thread has seen. */
  readonly labels: LargeLabels = [];
  private readonly large: Map<number, number>;
  /** 1 at the low bits of each large root, which spares most members the look-up. */
  private readonly filter: Uint8Array = new Uint8Array(FILTER_MASK + 1);
  private readonly buffer: WordBuffer = new WordBuffer();
  private readonly isNatural: boolean;

  constructor(scratch: Scratch, thread: number, large: number[], order: Order) {
    this.runs = new RunWriter(scratch, thread, true);
    this.large = new Map(large.map((root, index) => [root, index]));
    for (const root of large) this.filter[root & FILTER_MASK] = 1;
    this.isNatural = order === "natural";
  }

  spill({ shard, first, ids }: Numbering["shards"][number], forest: Forest): void {
    const { runs, filter } = this;
    const words = this.buffer.atLeast(ids.length);
    readWords(ids.fd, ids.start, ids.length, words);
    for (let at = 0, node = first; at < ids.length; at += packedLength(words[at]), node++) {
      const root = forest.rootOf(node);
      const index = filter[root & FILTER_MASK] === 0 ? undefined : this.large.get(root);
      if (index === undefined) {
        runs.addKeyed(root & (SHARDS - 1), root >> SHARD_BITS, words, at);
      } else {
        offerLabel(this.labels, index, words, at, this.isNatural);
        runs.addKeyed(shard, ~index, words, at);
      }
    }
  }
}

export interface Members {
  runs: Run[];
  nodes: number;
  largeLabels: Int32Array[];
}

/** Holds one shard of members at a time. */
export class ShardLabeller {
  /** Of the components that are not large, by the sort keys of their labels. */
  readonly census: Census<string> = new Census((a, b) => a < b);
  private readonly members: Members;
  private readonly order: Order;
  private readonly buffer: WordBuffer = new WordBuffer();
  private words: Int32Array = new Int32Array(0);
  private length = 0;
  /** By key: where the component's label lies, and its size. */
  private readonly labels: Int32Array;
  private readonly sizes: Int32Array;

  constructor(members: Members, order: Order) {
    this.members = members;
    this.order = order;
    this.labels = new Int32Array((members.nodes >> SHARD_BITS) + 1);
    this.sizes = new Int32Array(this.labels.length);
  }

  count(shard: number): void {
    this.load(shard);
    const { words, labels, sizes, order } = this;
    const census = new Census<number>((a, b) => comparePacked(words, a, words, b, order === "natural") < 0);
    for (let key = 0; key < sizes.length; key++) if (sizes[key] > 0) census.add(labels[key], sizes[key]);
    this.census.merge(census.result((at) => toKey(idOfPacked(words, at), order)));
  }

  write(shard: number, omitsRoots: boolean, { batch }: RowWriter): void {
    this.load(shard);
    const { words, labels, length } = this;
    const { largeLabels } = this.members;
    for (let at = 1; at < length; at += 1 + packedLength(words[at])) {
      const key = words[at - 1];
      const holder = key < 0 ? largeLabels[~key] : words;
      const label = key < 0 ? 0 : labels[key];
      if (omitsRoots && isSamePacked(holder, label, words, at)) continue;
      batch.addPacked(words, at);
      batch.addPacked(holder, label);
      batch.endPair();
    }
    batch.flush();
  }

  private load(shard: number): void {
    const { runs } = this.members;
    this.words = this.buffer.atLeast(runs.reduce((sum, run) => sum + segmentLength(run, shard), 0));
    this.length = runs.reduce((at, run) => at + readSegment(run, shard, this.words, at), 0);
    this.sizes.fill(0);
    this.findLabels();
  }

  private findLabels(): void {
    const { words, labels, sizes, length } = this;
    const isNatural = this.order === "natural";
    for (let at = 1; at < length; at += 1 + packedLength(words[at])) {
      const key = words[at - 1];
      if (key >= 0 && (sizes[key]++ === 0 || comparePacked(words, at, words, labels[key], isNatural) < 0))
        labels[key] = at;
    }
  }
}
