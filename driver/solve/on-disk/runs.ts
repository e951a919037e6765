// Packed IDs on disk, partitioned into shards. A thread gathers a bufferful, sorts it by shard with a counting sort, and
// writes it as a run: first the shards' segments, then the route, which is the shard of each entry in its first order.
// A shard is thus one segment of every run, and following a route visits a run's entries in the order that they came.

import { sharedWords } from "../../../lib/base/bytes";
import { type Appender, readWords } from "../../../lib/base/scratch-file";
import type { Labelled } from "../../../lib/graph/node-table";
import type { Records } from "../../../lib/graph/records";
import { copyPacked, hashPacked, MAX_PACKED_WORDS, packedLength, packSmall } from "../../../lib/ids/packed";
import type { PairBatch } from "../../../lib/ids/pair-batch";
import { openAppender, type Scratch, type WordBuffer } from "./scratch";

export const SHARD_BITS = 8;
export const SHARDS: number = 1 << SHARD_BITS;
/** Not the dictionary's, or a shard's IDs would crowd into one corner of its index. */
const SEED = 0x3c6ef372;
/** The most that is added between two checks for room. */
const PAIR_WORDS: number = 2 * MAX_PACKED_WORDS;

export interface Run {
  fd: number;
  start: number;
  entries: number;
  /** Where each segment starts within the run, and last where the route does. */
  offsets: Int32Array;
}

export class RunWriter {
  private readonly file: Appender;
  private readonly runs: Run[] = [];
  private readonly words: Int32Array;
  private readonly sorted: Int32Array;
  private readonly route: Uint8Array;
  private readonly sizes: Int32Array = new Int32Array(SHARDS);
  /** 1 if each ID has a key before it. */
  private readonly keyWords: number;
  private used = 0;
  private entries = 0;

  constructor(scratch: Scratch, thread: number, hasKeys = false) {
    const capacity = scratch.bufferWords + PAIR_WORDS;
    this.file = openAppender(scratch, thread);
    this.words = new Int32Array(capacity);
    this.sorted = new Int32Array(capacity + (capacity >> 3) + 1);
    this.route = new Uint8Array(capacity >> 1);
    this.keyWords = hasKeys ? 1 : 0;
  }

  /** Each end goes to the shard of its hash. A pair is never split between runs. */
  addPairs({ refs, refCount, words }: PairBatch): void {
    for (let i = 0; i < refCount; i++) {
      const ref = refs[i];
      this.enterByHash(
        ref < 0 ? copyPacked(words, ~ref, this.words, this.used) : packSmall(ref, this.words, this.used),
      );
      if ((i & 1) === 1) this.makeRoom();
    }
  }

  /** Each node as a pair with its label. */
  addNodes(records: Records, { nodes, labels, count }: Labelled): void {
    for (let i = 0; i < count; i++) {
      this.enterByHash(records.pack(nodes[i], this.words, this.used));
      this.enterByHash(records.pack(labels[i], this.words, this.used));
      this.makeRoom();
    }
  }

  addKeyed(shard: number, key: number, words: Int32Array, at: number): void {
    this.words[this.used] = key;
    this.enter(shard, copyPacked(words, at, this.words, this.used + 1));
    this.makeRoom();
  }

  end(): Run[] {
    if (this.entries > 0) this.flush();
    return this.runs;
  }

  private enterByHash(end: number): void {
    this.enter(hashPacked(this.words, this.used, SEED) >>> (32 - SHARD_BITS), end);
  }

  private enter(shard: number, end: number): void {
    this.route[this.entries++] = shard;
    this.sizes[shard] += end - this.used;
    this.used = end;
  }

  private makeRoom(): void {
    if (this.used + PAIR_WORDS > this.words.length) this.flush();
  }

  private flush(): void {
    const { words, sorted, route, sizes, entries, keyWords, used } = this;
    const offsets = new Int32Array(SHARDS + 1);
    for (let shard = 0; shard < SHARDS; shard++) offsets[shard + 1] = offsets[shard] + sizes[shard];
    sizes.set(offsets.subarray(0, SHARDS));
    scatter(words, route, entries, keyWords, sizes, sorted);
    new Uint8Array(sorted.buffer, 4 * used).set(route.subarray(0, entries));
    const { fd, start } = this.file.append(sorted, used + ((entries + 3) >> 2));
    this.runs.push({ fd, start, entries, offsets });
    sizes.fill(0);
    this.used = this.entries = 0;
  }
}

function scatter(
  words: Int32Array,
  route: Uint8Array,
  entries: number,
  keyWords: number,
  next: Int32Array,
  sorted: Int32Array,
): void {
  for (let i = 0, from = 0; i < entries; i++) {
    const end = (from + keyWords + packedLength(words[from + keyWords])) | 0;
    let to = next[route[i]];
    while (from < end) sorted[to++] = words[from++];
    next[route[i]] = to;
  }
}

/** Moves the runs' offsets into shared memory, so that handing the runs to threads does not copy those. */
export function shareRuns(runs: Run[]): Run[] {
  const all = sharedWords((SHARDS + 1) * runs.length);
  return runs.map((run, i): Run => {
    const offsets = all.subarray(i * (SHARDS + 1), (i + 1) * (SHARDS + 1));
    offsets.set(run.offsets);
    return { ...run, offsets };
  });
}

export function segmentLength({ offsets }: Run, shard: number): number {
  return offsets[shard + 1] - offsets[shard];
}

/** Returns its length. */
export function readSegment(run: Run, shard: number, words: Int32Array, at = 0): number {
  const length = segmentLength(run, shard);
  readWords(run.fd, run.start + run.offsets[shard], length, words, at);
  return length;
}

/** All its segments, until the buffer's next use. */
export function readRun({ fd, start, offsets }: Run, buffer: WordBuffer): Int32Array {
  const words = buffer.atLeast(offsets[SHARDS]).subarray(0, offsets[SHARDS]);
  readWords(fd, start, words.length, words);
  return words;
}

export function readRoute({ fd, start, entries, offsets }: Run): Uint8Array {
  const words = new Int32Array((entries + 3) >> 2);
  readWords(fd, start + offsets[SHARDS], words.length, words);
  return new Uint8Array(words.buffer, 0, entries);
}
