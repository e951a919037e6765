// Gathers records, sorts a bufferful by partition and kind with a counting sort, and hands them on as blocks.
import type { Id } from "../ids/id";
import { type BlockHead, FULL_BLOCK_WORDS } from "./block";
import { hasWeight, KINDS, Kind, MAX_RECORD_WORDS, skipRecord } from "./records";

/** What the writer takes for each word that it may gather: that word twice, and its place. */
export const BYTES_PER_GATHERED_WORD = 12;

/** It must use or copy the words at once. */
export type BlockSink = (head: Omit<BlockHead, "round"> & { kind: Kind }, words: Int32Array) => void;

export class BlockWriter {
  private readonly words: Int32Array;
  private readonly sorted: Int32Array;
  /** For each record its bucket, and for each bucket its words. A bucket is one kind of one partition. */
  private readonly buckets: Int32Array;
  private readonly sizes: Int32Array;
  private used = 0;
  private count = 0;

  constructor(
    private readonly partitions: number,
    capacity: number,
    private readonly sink: BlockSink,
  ) {
    this.words = new Int32Array(capacity + MAX_RECORD_WORDS);
    this.sorted = new Int32Array(this.words.length);
    this.buckets = new Int32Array(capacity + 1);
    this.sizes = new Int32Array(KINDS * partitions);
  }

  /** A record for the partition of its key. */
  send(kind: Kind, key: Id, other: Id = key, weight: number = 1): void {
    this.sendTo(key.hash() % this.partitions, kind, key, other, weight);
  }

  /** A record that may lie anywhere, since a mapper will read it. */
  keep(kind: Kind, key: Id, other: Id, weight: number = 1): void {
    this.sendTo(0, kind, key, other, weight);
  }

  sendTo(partition: number, kind: Kind, key: Id, other: Id, weight: number): void {
    const { words } = this;
    const bucket = KINDS * partition + kind;
    let end = key.copyTo(words, this.used);
    if (kind !== Kind.notice) end = other.copyTo(words, end);
    if (hasWeight(kind)) {
      if (weight !== (weight | 0)) throw new Error("one partition has over 2^31 nodes. Raise --reducers.");
      words[end++] = weight;
    }
    this.buckets[this.count++] = bucket;
    this.sizes[bucket] += end - this.used;
    this.used = end;
    if (end + MAX_RECORD_WORDS > words.length) this.flush();
  }

  flush(): void {
    const { sizes, sorted } = this;
    for (let bucket = 0, at = 0; bucket < sizes.length; bucket++) {
      const size = sizes[bucket];
      sizes[bucket] = at;
      at += size;
    }
    this.scatter();
    for (let bucket = 0, at = 0; at < this.used; bucket++) {
      const kind = (bucket % KINDS) as Kind;
      while (at < sizes[bucket]) {
        const start = at;
        const full = Math.min(sizes[bucket], start + FULL_BLOCK_WORDS);
        let count = 0;
        for (; at < full; count++) at = skipRecord(kind, sorted, at);
        this.sink({ partition: Math.floor(bucket / KINDS), kind, count }, sorted.subarray(start, at));
      }
    }
    sizes.fill(0);
    this.used = this.count = 0;
  }

  /** Leaves each bucket's end in `sizes`, which holds its start. */
  private scatter(): void {
    const { words, sorted, buckets, sizes, count } = this;
    for (let i = 0, from = 0; i < count; i++) {
      const bucket = buckets[i];
      const end = skipRecord((bucket % KINDS) as Kind, words, from);
      let to = sizes[bucket];
      while (from < end) sorted[to++] = words[from++];
      sizes[bucket] = to;
    }
  }
}
