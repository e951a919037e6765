// The text of IDs and its hash, for the table of `verify` and for the filter in front of a search of stored rows.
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
export interface SpelledIds {
  words: Int32Array;
  /** For each ID, the index of its first word, and the `hashText` of its text. */
  starts: Int32Array;
  hashes: Int32Array;
}

/** Spells all IDs of a batch, which is much quicker than one by one. They last until `use` returns. */
export function withSpelledIds<Result>(batch: PairBatch, use: (ids: SpelledIds) => Result): Result {
  const kernel = getKernel();
  const { words } = kernel;
  const count = batch.refCount;
  return kernel.withScratch((): Result => {
    const starts = kernel.allocateWords(count);
    const hashes = kernel.allocateWords(count);
    putBatch(kernel, batch);
    kernel.run.spellKeys(count, 4 * starts, 4 * hashes, kernel.allocate(count * (4 + MAX_ID_BYTES)));
    return use({
      words,
      starts: words.subarray(starts, starts + count),
      hashes: words.subarray(hashes, hashes + count),
    });
  });
}
