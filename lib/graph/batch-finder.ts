import { hashPacked, isSamePacked } from "../ids/packed";
import { BATCH_PAIRS, type PairBatch } from "../ids/pair-batch";

/**
 * Finds those of a batch's packed IDs that lie in their home slot, as most do. It goes over the batch once for each
 * trip to memory, and no branch depends on what a trip brings, so the processor overlaps the cache misses.
 */
export class BatchFinder {
  /** Each ref's home slot. */
  readonly homes: Int32Array = new Int32Array(2 * BATCH_PAIRS);
  /** The indices of the refs that were not found. */
  readonly missed: Int32Array = new Int32Array(2 * BATCH_PAIRS);
  /** Keeps the compiler from dropping the loads that only warm the cache. */
  warmed = 0;
  /** What each home slot held. */
  private readonly tenants: Int32Array = new Int32Array(2 * BATCH_PAIRS);
  private readonly heap: Int32Array;
  private readonly slots: Int32Array;

  constructor(heap: Int32Array, slots: Int32Array) {
    this.heap = heap;
    this.slots = slots;
  }

  /** Replaces each ref that it finds by its node, and returns how many it missed. */
  findAtHome(batch: PairBatch, slotCount: number): number {
    this.findHomes(batch, slotCount / 2 ** 31);
    this.fetchSlots(batch.refCount);
    this.fetchRecords(batch);
    return this.match(batch);
  }

  private findHomes({ refs, refCount, words }: PairBatch, scale: number): void {
    const { homes } = this;
    for (let i = 0; i < refCount; i++) homes[i] = refs[i] < 0 ? hashPacked(words, ~refs[i]) * scale : 0;
  }

  /** The shorter such a loop, the more of its loads are under way at once. */
  private fetchSlots(count: number): void {
    const { slots, homes, tenants } = this;
    for (let i = 0; i < count; i += 2) {
      const a = slots[homes[i]];
      const b = slots[homes[i + 1]];
      tenants[i] = a;
      tenants[i + 1] = b;
    }
  }

  /** A record may straddle two cache lines, so its end is fetched too, by the batch's mean length. */
  private fetchRecords({ refCount, wordCount }: PairBatch): void {
    const { heap, tenants } = this;
    const last = Math.max(0, (wordCount / refCount - 1) | 0);
    let warmed = 0;
    for (let i = 0; i < refCount; i++) warmed ^= heap[tenants[i]] ^ heap[(tenants[i] + last) | 0];
    this.warmed = warmed;
  }

  private match({ refs, refCount, words }: PairBatch): number {
    const { heap, tenants, missed } = this;
    let count = 0;
    for (let i = 0; i < refCount; i++) {
      const at = ~refs[i];
      if (at < 0) continue;
      const tenant = tenants[i];
      if (tenant !== 0 && isSamePacked(heap, tenant, words, at)) refs[i] = tenant - 1;
      else missed[count++] = i;
    }
    return count;
  }
}
