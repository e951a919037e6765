import type { Kernel } from "../kernels/kernel";
import { BATCH_REFS, BATCH_WORDS } from "../kernels/layout";
import { FULL_WORDS, type PairBatch } from "./pair-batch";

const REFS: number = BATCH_REFS >> 2;
const WORDS: number = BATCH_WORDS >> 2;

/** Packs the pairs of cells that are listed from word `from` to word `to`, until the batch is full. Returns how far. */
export function packPairs(kernel: Kernel, from: number, to: number, batch: PairBatch): number {
  const { refs, refCount, wordCount } = batch;
  const { words } = kernel;
  const next = kernel.run.packPairs(4 * from, 4 * to, refCount, refs.length, wordCount, FULL_WORDS) >> 2;
  batch.refCount += next - from;
  batch.wordCount = kernel.result(0);
  refs.set(words.subarray(REFS + refCount, REFS + batch.refCount), refCount);
  if (batch.wordCount > wordCount)
    batch.words.set(words.subarray(WORDS + wordCount, WORDS + batch.wordCount), wordCount);
  return next;
}
