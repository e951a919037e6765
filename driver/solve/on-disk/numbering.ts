// Numbers the spilled IDs one shard at a time, and then links the pairs by those numbers.

import { type Appender, type Extent, readWords } from "../../../lib/base/scratch-file";
import { IdMap } from "../../../lib/graph/id-map";
import { MAX_PACKED_WORDS, packedLength } from "../../../lib/ids/packed";
import { BATCH_PAIRS, FULL_WORDS, PairBatch } from "../../../lib/ids/pair-batch";
import { type Run, readRoute, readSegment, SHARDS } from "./runs";
import { openAppender, type Scratch, type WordBuffer } from "./scratch";

const BUFFER_WORDS: number = 2 ** 16;

export interface NumberingPlan {
  runs: Run[];
  /** For the number of each entry within its shard, and for each shard's IDs in the order of their numbers. */
  numbers: Scratch;
  ids: Scratch;
  /** To be filled in: where the numbers of each segment start, by run and then shard. */
  numbersAt: Float64Array;
  /** For one thread's dictionary. */
  bytes: number;
}

export interface NumberedShard {
  shard: number;
  numbersFd: number;
  count: number;
  ids: Extent;
}

/** All shards in order, each with the number of its first ID among all. */
export interface Numbering {
  shards: (NumberedShard & { first: number })[];
  nodes: number;
}

export class ShardNumberer {
  /** It lacks the shards that did not fit. */
  readonly numbered: NumberedShard[] = [];
  /** From an ID to its number plus one. */
  private readonly map: IdMap;
  private readonly batch: PairBatch;
  private readonly numbersFile: Appender;
  private readonly idsFile: Appender;
  private readonly numbers: Int32Array = new Int32Array(BUFFER_WORDS + 2 * BATCH_PAIRS);
  private readonly ids: Int32Array = new Int32Array(BUFFER_WORDS + FULL_WORDS + MAX_PACKED_WORDS);
  private numberCount = 0;
  private idWords = 0;
  private count = 0;
  private fits = true;

  constructor(
    private readonly plan: NumberingPlan,
    thread: number,
  ) {
    this.map = new IdMap({ bytes: plan.bytes });
    // A batch's refs point straight into the segment.
    const words = new Int32Array(plan.runs.reduce((most, { offsets }) => Math.max(most, offsets[SHARDS]), 0));
    this.batch = new PairBatch((): void => {}, BATCH_PAIRS, { refs: new Int32Array(2 * BATCH_PAIRS), words });
    this.numbersFile = openAppender(plan.numbers, thread);
    this.idsFile = openAppender(plan.ids, thread);
  }

  number(shard: number): void {
    const { runs, numbersAt } = this.plan;
    const start = this.idsFile.size;
    this.count = 0;
    this.map.clear();
    for (let run = 0; run < runs.length && this.fits; run++) {
      numbersAt[run * SHARDS + shard] = this.numbersFile.size + this.numberCount;
      const length = readSegment(runs[run], shard, this.batch.words);
      for (let at = 0; at < length && this.fits; ) at = this.numberBatch(at, length);
    }
    if (!this.fits) return;
    this.flush();
    const ids = { fd: this.idsFile.fd, start, length: this.idsFile.size - start };
    this.numbered.push({ shard, numbersFd: this.numbersFile.fd, count: this.count, ids });
  }

  /** Returns where the next batch starts. */
  private numberBatch(from: number, length: number): number {
    const { batch, map, numbers } = this;
    const { refs, words } = batch;
    const end = Math.min(length, from + FULL_WORDS);
    let at = from;
    let size = 0;
    for (; at < end && size < refs.length; at += packedLength(words[at])) refs[size++] = ~at;
    batch.refCount = size;
    this.fits = map.enterAll(batch);
    for (let i = 0; i < size && this.fits; i++) {
      if (map.get(refs[i]) === 0) {
        map.set(refs[i], ++this.count);
        this.idWords = map.records.pack(refs[i], this.ids, this.idWords);
      }
      numbers[this.numberCount++] = map.get(refs[i]) - 1;
    }
    if (this.numberCount >= BUFFER_WORDS || this.idWords >= BUFFER_WORDS) this.flush();
    return at;
  }

  private flush(): void {
    this.numbersFile.append(this.numbers, this.numberCount);
    this.idsFile.append(this.ids, this.idWords);
    this.numberCount = this.idWords = 0;
  }
}

/** Undefined if a shard is missing. */
export function joinShards(numbered: NumberedShard[]): Numbering | undefined {
  if (numbered.length < SHARDS) return undefined;
  let nodes = 0;
  const shards = numbered
    .sort((a, b) => a.shard - b.shard)
    .map((shard) => {
      nodes += shard.count;
      return { ...shard, first: nodes - shard.count };
    });
  return { shards, nodes };
}

/** Visits the pairs of one run as numbers, in batches. The route says from which shard's numbers each end comes. */
export function visitRun(
  index: number,
  plan: NumberingPlan,
  { shards }: Numbering,
  buffer: WordBuffer,
  visit: (nodes: Int32Array, count: number) => void,
): void {
  const route = readRoute(plan.runs[index]);
  const numbers = buffer.atLeast(route.length);
  const next = countShards(route);
  const firsts = Int32Array.from(shards, ({ first }) => first);
  for (let shard = 0, at = 0; shard < SHARDS; shard++) {
    const count = next[shard];
    readWords(shards[shard].numbersFd, plan.numbersAt[index * SHARDS + shard], count, numbers, at);
    next[shard] = at;
    at += count;
  }
  const nodes = new Int32Array(2 * BATCH_PAIRS);
  for (let from = 0; from < route.length; from += nodes.length) {
    const count = Math.min(nodes.length, route.length - from);
    for (let i = 0; i < count; i++) nodes[i] = firsts[route[from + i]] + numbers[next[route[from + i]]++];
    visit(nodes, count);
  }
}

function countShards(route: Uint8Array): Int32Array {
  const counts = new Int32Array(SHARDS);
  for (let i = 0; i < route.length; i++) counts[route[i]]++;
  return counts;
}
