// What changes from one generation to the next, where that is little enough to be held in memory.
import { getHeapStatistics } from "node:v8";
import { GiB, PADDING, sharedWords, viewOf } from "../../lib/base/bytes";
import { addCounts } from "../../lib/generation/count-pass";
import { type IdSelection, selectIds } from "../../lib/generation/id-search";
import type { Patch } from "../../lib/generation/rewrite-pass";
import { ABSENT } from "../../lib/graph/dictionary";
import { NumberedIds, TABLE_BYTES_PER_ID } from "../../lib/graph/numbered-ids";
import type { PairBatch } from "../../lib/ids/pair-batch";
import { ENTITY_BYTES } from "../../lib/rows/entity-cell";
import { localMemoryOf, type RunConfig, tableNodesOf } from "../base/config";
import { readAddressSpace } from "../base/machine";
import type { Passes } from "./passes/passes";
import type { StoredTable } from "./stored-table";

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
  constructor(private readonly limits: PatchLimits) {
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

/** The old components that a patch touches. The arrays are indexed by the numbers of their labels. */
export interface OldComponents {
  sizes: Float64Array;
  /** The entity of each, in `ENTITY_BYTES`, if the generation has entities. */
  entities: DataView;
  /** The selection of their labels. */
  labels: IdSelection;
}

/** A patch, together with the sizes and overlaps that decide which component inherits which entity. */
export interface Difference extends Omit<Patch, "ids"> {
  ids: NumberedIds;
  old: OldComponents;
  /** The labels of the new components that are touched. */
  labels: number[];
  /** Visits each old and new component that share nodes. */
  forEachOverlap(visit: (oldLabel: number, label: number, shared: number) => void): void;
}

export function createNumbers(length: number): Int32Array {
  return sharedWords(length).fill(ABSENT);
}

export function shareNumbers(numbers: number[]): Int32Array {
  const shared = sharedWords(numbers.length);
  shared.set(numbers);
  return shared;
}

/** Counts the members of each old label that has a target, and notes its entity, in one pass over the earlier rows. */
export async function measureOld(
  passes: Passes,
  earlier: StoredTable,
  ids: NumberedIds,
  targets: Int32Array,
): Promise<OldComponents> {
  const sizes = new Float64Array(ids.count);
  const entities = viewOf(new Uint8Array(ENTITY_BYTES * ids.count + PADDING));
  const labels = selectIds(ids, (id) => targets[id] !== ABSENT);
  if (targets.some((target) => target !== ABSENT))
    await passes.collect(earlier, { kind: "count", ids: labels }, (block) => addCounts(block, sizes, entities));
  return { sizes, entities, labels };
}

/** The patch selects only the labels and nodes whose rows may change. */
export function toPatch({ ids, old, targets, moves, added }: Difference): Patch {
  const isWanted = (id: number): boolean => (targets[id] ?? ABSENT) !== ABSENT || (moves[id] ?? ABSENT) !== ABSENT;
  return { ids: moves.length === 0 ? old.labels : selectIds(ids, isWanted), targets, moves, added };
}
