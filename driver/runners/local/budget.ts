// How a local run's memory is shared among the processes that run at once.

import { MiB } from "../../../lib/base/bytes";
import { tableBytesWithin } from "../../../lib/task/memory";
import { measureMachine } from "../../base/machine";
import { roundReducers } from "../reducer-count";

/** The driver itself, which feeds the mappers and partitions their output. */
const DRIVER_BYTES: number = 100 * MiB;
const LEAST_SLOT_BYTES: number = 128 * MiB;
/** What `sort` needs for a line besides its bytes. */
const SORT_BYTES_PER_LINE = 64;
/** Sorting gets slower for each line as a partition outgrows the caches. */
const BEST_SORT_BYTES: number = 96 * MiB;
/** Fewer records are sorted and reduced sooner than a second process starts. */
const LEAST_PARALLEL_ROWS = 100_000;
const MOST_REDUCERS = 997;

export interface Budget {
  /** How many mappers, or pairs of `sort` and reducer, run at once. */
  slots: number;
  mapperTableBytes: number;
  reducerTableBytes: number;
  /** For a reducer that runs alone, with no `sort`. */
  gatherTableBytes: number;
  sortBytes: number;
}

export function divideMemory(memory: number): Budget {
  const free = memory - DRIVER_BYTES;
  const slots = Math.max(1, Math.min(measureMachine().cores, Math.floor(free / LEAST_SLOT_BYTES)));
  const mapperTableBytes = tableBytesWithin(free / slots);
  const half = Math.floor(mapperTableBytes / 2);
  return {
    slots,
    mapperTableBytes,
    reducerTableBytes: half,
    gatherTableBytes: tableBytesWithin(free),
    sortBytes: half,
  };
}

/** Enough reducers to use every slot, and for each `sort` to need no files of its own. */
export function chooseReducers({ slots, sortBytes }: Budget, rows: number, bytes: number): number {
  const bySize = (bytes + SORT_BYTES_PER_LINE * rows) / Math.min(sortBytes, BEST_SORT_BYTES);
  return roundReducers(Math.min(MOST_REDUCERS, Math.max(bySize, Math.min(slots, rows / LEAST_PARALLEL_ROWS))));
}
