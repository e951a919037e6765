// How many threads the in-memory solver takes, and how much of its memory is left for the table.
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { GiB, MiB } from "../../../lib/base/bytes";
import type { TableLimits } from "../../../lib/graph/table-memory";
import { MARK_LIMIT } from "./simd/desk";

/** What the process takes besides the table, and what each worker adds. */
const BASE_BYTES: number = 64 * MiB;
const WORKER_BYTES: number = 20 * MiB;
/** Below this, the main thread is done before a worker has started. */
export const BYTES_PER_THREAD: number = 12 * MiB;
/** One thread reads for all, and cannot feed more than this. */
const MAX_THREADS = 12;
/** No text needs a table of more than so many times its size, even if it was compressed unusually well. */
const MOST_GROWTH = 32;

/** Address space, if that is limited: V8's own, and the 10 GiB that a WebAssembly memory reserves. */
const SPACE_PER_THREAD: number = 16 * GiB;

export interface SolverLimits {
  /** For the whole process. */
  memory: number;
  tableNodes?: number;
  /** The size of the text that the table is tuned for, if not that of the input. */
  graphBytes?: number;
}

/** Linux's `ulimit -v`. V8 dies, past catching, if it cannot reserve a worker's share. */
function readAddressSpace(): number {
  try {
    return Number(/^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

function countThreads({ memory, tableNodes }: SolverLimits, inputBytes: number): number {
  if (tableNodes !== undefined) return 1;
  const affordable = 1 + (memory - BASE_BYTES) / (4 * WORKER_BYTES);
  const most = Math.min(availableParallelism(), MAX_THREADS, inputBytes / BYTES_PER_THREAD, affordable);
  return Math.max(1, Math.floor(most));
}

/** `inputBytes` is undefined for a pipe. */
export function shareMemory(limits: SolverLimits, inputBytes: number | undefined): TableLimits {
  const size = inputBytes ?? Number.POSITIVE_INFINITY;
  const space = readAddressSpace();
  const threads = Math.max(1, Math.min(countThreads(limits, size), Math.floor(space / SPACE_PER_THREAD)));
  // Each thread has a mark of one bit for each word of small integers.
  const marks = threads * Math.min(MARK_LIMIT / 8, limits.memory / 32);
  const left = limits.memory - BASE_BYTES - (threads - 1) * WORKER_BYTES - marks;
  const bytes = Math.min(left, GiB + MOST_GROWTH * size, space / 8);
  return { bytes, nodes: limits.tableNodes, inputBytes: limits.graphBytes ?? inputBytes, threads };
}
