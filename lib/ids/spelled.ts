// IDs as their text, for the tables that know them by that.
import { copyShort } from "../base/bytes";
import { getKernel, type Kernel } from "../kernels/kernel";
import { BATCH_REFS, BATCH_WORDS } from "../kernels/layout";
import { MAX_ID_BYTES } from "./order";
import type { PairBatch } from "./pair-batch";

/** A hash of an ID's text. The view must have `PADDING` after it. */
export function hashText(view: DataView, start: number, end: number): number {
  const kernel = getKernel();
  const { top } = kernel;
  return kernel.run.hashText(top, copyShort(view, start, end, kernel.view, top));
}

/** Copies a batch to where the kernels read one. */
export function putBatch(kernel: Kernel, { refs, refCount, words, wordCount }: PairBatch): void {
  kernel.words.set(refs.subarray(0, refCount), BATCH_REFS >> 2);
  kernel.words.set(words.subarray(0, wordCount), BATCH_WORDS >> 2);
}

/** Some IDs as words. Each is its length in bytes, and then its text, filled up with zeros. */
export class SpelledIds {
  constructor(
    readonly words: Int32Array,
    /** The same memory as `words`. */
    readonly view: DataView,
    /** For each ID, the index of its first word, and the `hashText` of its text. */
    readonly starts: Int32Array,
    readonly hashes: Int32Array,
  ) {}

  /** Where an ID's text starts in `view`. */
  startOf(index: number): number {
    return 4 * this.starts[index] + 4;
  }

  endOf(index: number): number {
    return this.startOf(index) + this.words[this.starts[index]];
  }
}

/** Spells all IDs of a batch, which is much quicker than one by one. They last until `use` returns. */
export function withSpelledIds<Result>(batch: PairBatch, use: (ids: SpelledIds) => Result): Result {
  const kernel = getKernel();
  const { words, view } = kernel;
  const count = batch.refCount;
  return kernel.withScratch((): Result => {
    const starts = kernel.allocateWords(count);
    const hashes = kernel.allocateWords(count);
    putBatch(kernel, batch);
    kernel.run.spellKeys(count, 4 * starts, 4 * hashes, kernel.allocate(count * (4 + MAX_ID_BYTES)));
    return use(
      new SpelledIds(words, view, words.subarray(starts, starts + count), words.subarray(hashes, hashes + count)),
    );
  });
}
