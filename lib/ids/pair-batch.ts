import { PADDING, viewOf } from "../base/bytes";
import { MAX_ID_BYTES } from "./order";
import { copyPacked, MAX_PACKED_WORDS, packedLength, packId, spellPacked, spellSmall } from "./packed";

/** Enough look-ups for their cache misses to overlap, and few enough that what they fetch stays in the cache. */
export const BATCH_PAIRS = 256;
export const FULL_WORDS: number = 24 * BATCH_PAIRS;
/** A batch's packed IDs never take more words than this, even once a table has packed its small integers too. */
const MAX_BATCH_WORDS: number = FULL_WORDS + 2 * MAX_PACKED_WORDS + 6 * BATCH_PAIRS;
export const MAX_THRESHOLDS = 16;
/** The widest row has a node and a label for each threshold. */
export const MAX_ROW_IDS: number = 1 + MAX_THRESHOLDS;
/** The most words of a batch of such rows. */
export const MAX_ROWS_WORDS: number = FULL_WORDS + MAX_ROW_IDS * MAX_PACKED_WORDS;

const scratch: Uint8Array = new Uint8Array(MAX_ID_BYTES + PADDING);
const scratchView: DataView = viewOf(scratch);

export type BatchStorage = Pick<PairBatch, "refs" | "words">;

/**
 * Pairs of IDs on their way from a parser to a table or a writer. A node with no edge is a pair with itself.
 *
 * Add two IDs, then call `endPair`; call `flush` after the last pair. `drain` may overwrite the batch.
 */
export class PairBatch {
  /** Two a pair. An integer of up to nine digits stands for itself, any other ID as `~offset` into `words`. */
  readonly refs: Int32Array;
  readonly words: Int32Array;
  refCount = 0;
  wordCount = 0;
  /** If it is set, a parser puts each pair's score there, or NaN for a pair that has none. */
  scores?: Float64Array;
  /** Whether many refs may equal the first of their pair, or of the pair before. It changes no result. */
  mayRepeat = false;
  /**
   * Set by whoever wants only the graph's components, and not each pair. A parser then drops pairs that change nothing,
   * and lets this drop more from a list of pairs of cells, between two addresses. It returns the list's new end.
   */
  sieve?: (pairs: number, end: number) => number;

  constructor(
    private readonly drain: (batch: PairBatch) => void,
    pairs: number = BATCH_PAIRS,
    storage?: BatchStorage,
  ) {
    this.refs = storage?.refs ?? new Int32Array(2 * pairs);
    this.words = storage?.words ?? new Int32Array(MAX_BATCH_WORDS);
  }

  /** Adds a valid ID. The view must have `PADDING` after it. */
  add(view: DataView, start: number, end: number): void {
    const { words, wordCount } = this;
    const small = packId(view, start, end, words, wordCount);
    this.refs[this.refCount++] = small < 0 ? ~wordCount : small;
    if (small < 0) this.wordCount += packedLength(words[wordCount]);
  }

  /** Adds a valid ID that has no padding. */
  addCopy(id: Uint8Array): void {
    scratch.set(id);
    this.add(scratchView, 0, id.length);
  }

  addPacked(words: Int32Array, at: number): void {
    this.refs[this.refCount++] = ~this.wordCount;
    this.wordCount = copyPacked(words, at, this.words, this.wordCount);
  }

  /** Adds the ID at `refs[index]` of the pair in hand once more. */
  repeat(index: number): void {
    this.refs[this.refCount++] = this.refs[index];
  }

  /** Adds the pairs of another batch, and flushes them. */
  addBatch({ refs, refCount, words, wordCount, scores }: PairBatch): void {
    this.flush();
    for (let from = 0; from < refCount; from += this.refs.length) {
      const to = Math.min(refCount, from + this.refs.length);
      if (scores) this.scores?.set(scores.subarray(from >> 1, to >> 1));
      this.load({ refs: refs.subarray(from, to), words: words.subarray(0, wordCount) }).flush();
    }
  }

  endPair(): void {
    if (this.refCount === this.refs.length || this.wordCount >= FULL_WORDS) this.flush();
  }

  flush(): void {
    if (this.refCount > 0) this.drain(this);
    this.clear();
  }

  /** Replaces the pairs by a copy of others. */
  load({ refs, words }: BatchStorage): this {
    this.refs.set(refs);
    this.words.set(words);
    this.refCount = refs.length;
    this.wordCount = words.length;
    return this;
  }

  clear(): void {
    this.refCount = 0;
    this.wordCount = 0;
    this.mayRepeat = false;
  }

  /** Writes the bytes of the ID at `refs[index]`, and returns their end. */
  spell(index: number, to: DataView, at: number): number {
    const ref = this.refs[index];
    return ref >= 0 ? spellSmall(ref, to, at) : spellPacked(this.words, ~ref, to, at);
  }
}

/** The pairs of a batch for a table of at most so many nodes, such that the table is nearly full when one does not fit. */
export function fittingBatchPairs(nodes: number = Number.POSITIVE_INFINITY): number {
  return Math.max(1, Math.min(BATCH_PAIRS, Math.floor(nodes / 32)));
}
