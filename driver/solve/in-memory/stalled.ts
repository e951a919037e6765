// The batches for which the table had no room. A block of lists can give thousands of times its size in pairs, so they
// wait in a spool, which keeps only a few megabytes in memory.
import { MAX_BLOCK_WORDS } from "../../../lib/blocks/block";
import { Spool, type SpoolMemory } from "../../../lib/blocks/spool";
import type { BatchStorage, PairBatch } from "../../../lib/ids/pair-batch";

/** A stored batch has the counts of its refs and of its words, and then those. */
const HEAD_WORDS = 2;

/** A queue. Several batches go to the spool as one piece, since each write to its file has a cost of its own. */
export class StalledBatches {
  private readonly pieces: [address: number, length: number][] = [];
  /** Where the next batch starts in the first of `pieces`. */
  private next = 0;
  /** The batches that came after those. */
  private readonly newest: Int32Array = new Int32Array(MAX_BLOCK_WORDS);
  private newestWords = 0;
  private spool: Spool;

  /** Whoever made the spool may empty it once no thread has a stalled batch. */
  constructor(private readonly memory: SpoolMemory) {
    this.spool = new Spool(memory);
  }

  get isEmpty(): boolean {
    return this.pieces.length === 0 && this.newestWords === 0;
  }

  add({ refs, refCount, words, wordCount }: PairBatch): void {
    const { newest } = this;
    if (this.newestWords + HEAD_WORDS + refCount + wordCount > newest.length) this.storeNewest();
    const start = this.newestWords + HEAD_WORDS;
    newest.set([refCount, wordCount], this.newestWords);
    newest.set(refs.subarray(0, refCount), start);
    newest.set(words.subarray(0, wordCount), start + refCount);
    this.newestWords = start + refCount + wordCount;
  }

  /** Takes out one batch after the other, until `use` refuses one. It must copy what it keeps. */
  takeWhile(use: (batch: BatchStorage) => boolean): void {
    const { pieces } = this;
    this.storeNewest();
    for (; pieces.length > 0; pieces.shift(), this.next = 0) {
      const piece = this.spool.get(...pieces[0]);
      while (this.next < piece.length) {
        const start = this.next + HEAD_WORDS;
        const middle = start + piece[this.next];
        const end = middle + piece[this.next + 1];
        if (!use({ refs: piece.subarray(start, middle), words: piece.subarray(middle, end) })) return;
        this.next = end;
      }
    }
    this.spool = new Spool(this.memory);
  }

  private storeNewest(): void {
    const length = this.newestWords;
    if (length > 0) this.pieces.push([this.spool.put(this.newest.subarray(0, length)), length]);
    this.newestWords = 0;
  }
}
