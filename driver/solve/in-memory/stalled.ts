// The batches for which the table had no room. A block of lists can give thousands of times its size in pairs, so they
// wait in a spool, which keeps only a few megabytes in memory.
import { Spool, type SpoolMemory } from "../../../lib/blocks/spool";
import type { BatchStorage, PairBatch } from "../../../lib/ids/pair-batch";

export class StalledBatches {
  /** For each batch: the address and the length of its refs, and then of its words. */
  private places: number[] = [];
  private spool: Spool;

  /** Whoever made the spool may empty it once no thread has a stalled batch. */
  constructor(private readonly memory: SpoolMemory) {
    this.spool = new Spool(memory);
  }

  get isEmpty(): boolean {
    return this.places.length === 0;
  }

  add({ refs, refCount, words, wordCount }: PairBatch): void {
    const { spool } = this;
    this.places.push(
      spool.put(refs.subarray(0, refCount)),
      refCount,
      spool.put(words.subarray(0, wordCount)),
      wordCount,
    );
  }

  /** Takes out each batch. `use` may add some again, and must copy what it keeps. */
  takeEach(use: (batch: BatchStorage) => void): void {
    const { places } = this;
    const [ofRefs, ofWords] = [new Spool(this.memory), new Spool(this.memory)];
    this.places = [];
    for (let at = 0; at < places.length; at += 4)
      use({ refs: ofRefs.get(places[at], places[at + 1]), words: ofWords.get(places[at + 2], places[at + 3]) });
    if (this.isEmpty) this.spool = new Spool(this.memory);
  }
}
