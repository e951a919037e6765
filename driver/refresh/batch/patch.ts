// The IDs of a batch, and the limits within which the driver and its tasks can hold them.
import { getHeapStatistics } from "node:v8";
import { GiB, sharedWords } from "../../../lib/base/bytes";
import { ABSENT } from "../../../lib/graph/dictionary";
import { NumberedIds, TABLE_BYTES_PER_ID } from "../../../lib/graph/numbered-ids";
import type { PairBatch } from "../../../lib/ids/pair-batch";
import { localMemoryOf, type RunConfig, tableNodesOf } from "../../base/config";
import { readAddressSpace } from "../../base/machine";

/** A task's memory, unless `--memory` is given. */
const TASK_BYTES: number = GiB;
/** An upper bound on what the driver and its threads hold for each ID, besides its text. */
const BYTES_PER_ID = 384;
/** The most entries of a `Map`. */
const MOST_IDS: number = 2 ** 24 - 1;
/** A table is reserved at its largest. Under `ulimit -v` it must leave address space for a solver that takes over. */
const SPACE_SHARE: number = 1 / 16;

export interface PatchLimits {
  ids: number;
  /** The most bytes that the IDs may take together. */
  bytes: number;
}

export function limitPatch(config: RunConfig): PatchLimits {
  const own = Math.min(localMemoryOf(config), getHeapStatistics().heap_size_limit);
  const memory = config.runner === "local" ? own : Math.min(own, config.memory ?? TASK_BYTES);
  return {
    ids: Math.min(MOST_IDS, memory / BYTES_PER_ID, tableNodesOf(config) ?? MOST_IDS),
    bytes: Math.min(GiB, memory / 8),
  };
}

/** Thrown where a patch outgrows its limits, to end the reading. */
export class PatchTooLarge extends Error {}

/** The IDs of a patch. Adding more than the limits allow throws `PatchTooLarge`. */
export class PatchIds extends NumberedIds {
  constructor(readonly limits: PatchLimits) {
    super({ bytes: Math.min(limits.bytes + TABLE_BYTES_PER_ID * limits.ids, SPACE_SHARE * readAddressSpace()) });
  }

  override number(batch: PairBatch): Int32Array {
    const numbers = super.number(batch);
    if (this.count > this.limits.ids) throw this.describeFull();
    return numbers;
  }

  protected override describeFull(): Error {
    return new PatchTooLarge();
  }
}

/** Undefined if the work ended with `PatchTooLarge`. */
export function unlessTooLarge<T>(work: Promise<T>): Promise<T | undefined> {
  return work.catch((error: unknown): undefined => {
    if (!(error instanceof PatchTooLarge)) throw error;
  });
}

export function createNumbers(length: number): Int32Array {
  return sharedWords(length).fill(ABSENT);
}

export function shareNumbers(numbers: number[]): Int32Array {
  const shared = sharedWords(numbers.length);
  shared.set(numbers);
  return shared;
}
