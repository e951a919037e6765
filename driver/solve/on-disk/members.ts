// From a flat forest of numbers back to IDs. Each ID is spilled once more, with its root as a key, to the shard of that
// root: there a component's members meet, and the smallest is their label.

import { readWords } from "../../../lib/base/scratch-file";
import { Census, KeyedCensus } from "../../../lib/graph/census";
import type { Forest } from "../../../lib/graph/forest";
import { type Order, toKey } from "../../../lib/ids/order";
import { idOfPacked, packedLength } from "../../../lib/ids/packed";
import { comparePacked } from "../../../lib/ids/packed-order";
import type { PairBatch } from "../../../lib/ids/pair-batch";
import { isPackedValue } from "../../../lib/ids/value-node";
import { type LargeComponents, type LargeLabels, offerLabel } from "./large-components";
import type { Numbering } from "./numbering";
import { type Run, RunWriter, readRun, readSegment, SHARD_BITS, SHARDS, segmentLength } from "./runs";
import { type Scratch, WordBuffer } from "./scratch";

const FILTER_MASK = 0xffff;
/** So many rows of the longest IDs are still few enough to be held for a pipe. */
const ROWS_PER_STEP = 128;

export interface MemberRules {
  order: Order;
  /** What becomes of the keys' values, which no size counts. */
  values: "none" | "dropped" | "kept";
}

export class MemberSpiller {
  readonly runs: RunWriter;
  readonly largeRuns: RunWriter;
  /** The smallest that this thread has seen. */
  readonly labels: LargeLabels = [];
  /** How many members of each large component this thread has seen. */
  readonly sizes: Float64Array;
  private readonly values: MemberRules["values"];
  private readonly large: Map<number, number>;
  /** 1 at the low bits of each large root, which spares most members the look-up. */
  private readonly filter: Uint8Array = new Uint8Array(FILTER_MASK + 1);
  private readonly buffer: WordBuffer = new WordBuffer();
  private readonly isNatural: boolean;

  constructor(
    scratch: Scratch,
    largeScratch: Scratch,
    thread: number,
    large: number[],
    { order, values }: MemberRules,
  ) {
    this.sizes = new Float64Array(large.length);
    this.values = values;
    this.runs = new RunWriter(scratch, thread, true);
    this.largeRuns = new RunWriter(largeScratch, thread, true);
    this.large = new Map(large.map((root, index) => [root, index]));
    for (const root of large) this.filter[root & FILTER_MASK] = 1;
    this.isNatural = order === "natural";
  }

  spill({ first, ids }: Numbering["shards"][number], forest: Forest): void {
    const { runs, filter } = this;
    const [hasValues, dropsValues] = [this.values !== "none", this.values === "dropped"];
    const words = this.buffer.atLeast(ids.length);
    readWords(ids.fd, ids.start, ids.length, words);
    for (let at = 0, node = first; at < ids.length; at += packedLength(words[at]), node++) {
      const isValue = hasValues && isPackedValue(words, at);
      if (isValue && dropsValues) continue;
      const root = forest.rootOf(node);
      const index = filter[root & FILTER_MASK] === 0 ? undefined : this.large.get(root);
      if (index === undefined) {
        runs.addKeyed(root & (SHARDS - 1), root >> SHARD_BITS, words, at);
      } else {
        if (!isValue) this.sizes[index]++;
        offerLabel(this.labels, index, words, at, this.isNatural);
        this.largeRuns.addKeyed(index & (SHARDS - 1), index, words, at);
      }
    }
  }
}

export interface Members {
  runs: Run[];
  nodes: number;
  large: LargeComponents;
}

/** Holds one shard of members at a time. */
export class ShardLabeller {
  /** Of the components that are not large. */
  readonly census: KeyedCensus;
  private readonly order: Order;
  private readonly hasValues: boolean;
  private readonly buffer: WordBuffer = new WordBuffer();
  private words: Int32Array = new Int32Array(0);
  private length = 0;
  /** By key: where the component's label lies, and its size. */
  private readonly labels: Int32Array;
  private readonly sizes: Int32Array;

  constructor(
    readonly members: Members,
    { order, values }: MemberRules,
  ) {
    this.hasValues = values === "kept";
    this.census = new KeyedCensus(order);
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

  /** Lists the labels of one task. The tasks are the shards, and then the runs of the large components. */
  *list(task: number, areValues: boolean, batch: PairBatch): Generator<void> {
    const { runs, labels } = this.members.large;
    if (task < SHARDS) this.load(task);
    else {
      this.words = readRun(runs[task - SHARDS], this.buffer);
      this.length = this.words.length;
    }
    for (let at = 1; at < this.length; at = this.listSome(at, areValues, task < SHARDS ? undefined : labels, batch))
      yield;
  }

  /** Returns where to go on. `large` are the labels by key, for a run of the large components. */
  private listSome(from: number, areValues: boolean, large: Int32Array[] | undefined, batch: PairBatch): number {
    const { words, labels, length, hasValues } = this;
    let at = from;
    for (let left = ROWS_PER_STEP; at < length && left > 0; at += 1 + packedLength(words[at]), left--) {
      if (hasValues && isPackedValue(words, at) !== areValues) continue;
      batch.addPacked(words, at);
      if (large) batch.addPacked(large[words[at - 1]], 0);
      else batch.addPacked(words, labels[words[at - 1]]);
      batch.endPair();
    }
    return at;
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
      if (this.hasValues && isPackedValue(words, at)) continue;
      if (sizes[key]++ === 0 || comparePacked(words, at, words, labels[key], isNatural) < 0) labels[key] = at;
    }
  }
}
