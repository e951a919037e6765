// What changes from one generation to the next, where that is little enough to be held in memory.
import { getHeapStatistics } from "node:v8";
import { GiB, PADDING, sharedWords, viewOf } from "../../lib/base/bytes";
import { addCounts } from "../../lib/generation/count-pass";
import { ABSENT, type IdData, type IdIndex } from "../../lib/generation/id-index";
import type { Patch } from "../../lib/generation/rewrite-pass";
import { ENTITY_BYTES } from "../../lib/rows/entity-cell";
import { localMemoryOf, type RunConfig, tableNodesOf } from "../base/config";
import type { Passes } from "./passes/passes";
import type { StoredTable } from "./stored-table";

/** A task's memory, unless `--memory` is given. */
const TASK_BYTES: number = GiB;
/** Generous for what the driver and each thread hold of an ID, besides its text. */
const BYTES_PER_ID = 384;
/** A `Map` holds no more. */
const MOST_IDS: number = 2 ** 24 - 1;

export interface PatchLimits {
  ids: number;
  /** Of all the IDs' text. */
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

export function checkPatchSize({ count, byteCount }: IdIndex, limits: PatchLimits): void {
  if (count > limits.ids || byteCount > limits.bytes) throw new PatchTooLarge();
}

/** Undefined if the work ended with `PatchTooLarge`. */
export function unlessTooLarge<T>(work: Promise<T>): Promise<T | undefined> {
  return work.catch((error: unknown): undefined => {
    if (!(error instanceof PatchTooLarge)) throw error;
  });
}

/** The old components that are touched, by the numbers of their labels. */
export interface OldComponents {
  sizes: Float64Array;
  /** `ENTITY_BYTES` for each, if the generation has entities. */
  entities: DataView;
  /** Finds just their labels. */
  labels: IdData;
}

/** A patch, with what the entities are chosen by. */
export interface Difference extends Omit<Patch, "ids"> {
  ids: IdIndex;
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

/** Counts the members of the labels that have a target. */
export async function measureOld(
  passes: Passes,
  earlier: StoredTable,
  ids: IdIndex,
  targets: Int32Array,
): Promise<OldComponents> {
  const sizes = new Float64Array(ids.count);
  const entities = viewOf(new Uint8Array(ENTITY_BYTES * ids.count + PADDING));
  const labels = ids.select((id) => targets[id] !== ABSENT);
  if (targets.some((target) => target !== ABSENT))
    await passes.collect(earlier, { kind: "count", ids: labels }, (block) => addCounts(block, sizes, entities));
  return { sizes, entities, labels };
}

/** Only the IDs that a row can be changed for are found in it. */
export function toPatch({ ids, old, targets, moves, added }: Difference): Patch {
  const isWanted = (id: number): boolean => (targets[id] ?? ABSENT) !== ABSENT || (moves[id] ?? ABSENT) !== ABSENT;
  return { ids: moves.length === 0 ? old.labels : ids.select(isWanted), targets, moves, added };
}
