// How many threads the solvers take, and how they share out the memory.
import { GiB, MiB } from "../../lib/base/bytes";
import { MARK_LIMIT } from "../../lib/graph/giant-filter";
import type { TableLimits } from "../../lib/graph/table-memory";
import { readMemoryLimit } from "../../lib/kernels/memory-limit";
import { measureMachine, readAddressSpace } from "../base/machine";

/** What the process takes besides the table, and what each worker adds. */
const BASE_BYTES: number = 64 * MiB;
const WORKER_BYTES: number = 20 * MiB;
/** The heap and the compiled code grow during a run. With little memory the table is full before they have grown much. */
const GROWTH = { fromBytes: 80 * MiB, share: 1 / 3, mostBytes: 32 * MiB };
/** Below this, the main thread is done before a worker has started. */
export const BYTES_PER_THREAD: number = 12 * MiB;
/** One thread reads for all, and cannot feed more than this. */
const MAX_THREADS = 12;
/** No text needs a table of more than so many times its size, even if it was compressed unusually well. */
const MOST_GROWTH = 32;
/** A dense range costs a few passes over it, which is little if the input has so many bytes for each of its numbers. */
const INPUT_BYTES_PER_DENSE = 8;
/** Up to here, those passes cost less than compiling what a hashed ID needs. */
const CHEAP_DENSE: number = 2 ** 21;
/** Address space, if that is limited: V8's own, and three WebAssembly memories, which without a limit take 10 GiB each. */
const SPACE_PER_THREAD: number = (readMemoryLimit() === undefined ? 36 : 4) * GiB;
/** A thread's buffer for runs: large, so that a shard is read in few pieces, and with its copy a small share. */
const LEAST_BUFFER_BYTES: number = MiB / 4;
const MOST_BUFFER_BYTES: number = 8 * MiB;
const BUFFERS_SHARE: number = 1 / 32;
/** For shards and forest. A limit too small for the process itself is taken to mean as little as will work. */
const LEAST_DISK_BYTES: number = MiB / 4;

export interface DiskLimits {
  threads: number;
  /** For the dictionaries of the shards in hand, and later for the forest. */
  bytes: number;
  bufferWords: number;
}

export interface SolverLimits {
  table: TableLimits & { threads: number };
  /** What the threads take besides the table, while they fill it and spill it. */
  besideTable: number;
  disk: DiskLimits;
}

/**
 * `memory` is for the whole process. `nodes` limits the table too, `inputBytes` is undefined for a pipe, and each
 * thread needs `threadBytes` to parse.
 */
export function shareMemory(
  memory: number,
  nodes: number | undefined,
  inputBytes: number = Number.POSITIVE_INFINITY,
  threadBytes = 0,
): SolverLimits {
  const space = readAddressSpace();
  const affordable = Math.min(
    1 + (memory - BASE_BYTES) / (4 * WORKER_BYTES + 2 * threadBytes),
    space / SPACE_PER_THREAD,
  );
  const most = Math.min(measureMachine().cores, MAX_THREADS, inputBytes / BYTES_PER_THREAD, affordable);
  const threads = nodes === undefined ? Math.max(1, Math.floor(most)) : 1;
  const growth = Math.min(GROWTH.mostBytes, GROWTH.share * Math.max(0, memory - GROWTH.fromBytes));
  const taken = BASE_BYTES + growth + (threads - 1) * WORKER_BYTES + threads * threadBytes;
  const left = Math.floor(Math.min(memory - taken, space / 8));
  // Each thread's giant filter has one bit for each small integer.
  const marks = threads * Math.min(MARK_LIMIT / 8, memory / 32);
  const bufferBytes = Math.max(LEAST_BUFFER_BYTES, Math.min(MOST_BUFFER_BYTES, (BUFFERS_SHARE * memory) / threads));
  // A full table is spilled while it is still there, through two buffers for each thread, their routes and its stalled pairs.
  const spilling = 4 * threads * bufferBytes;
  const firstDense = Math.max(
    Math.min(inputBytes, CHEAP_DENSE),
    Number.isFinite(inputBytes) ? inputBytes / INPUT_BYTES_PER_DENSE : 0,
  );
  return {
    table: { bytes: Math.min(left - marks - spilling, GiB + MOST_GROWTH * inputBytes), nodes, threads, firstDense },
    besideTable: marks + spilling,
    disk: { threads, bytes: Math.max(LEAST_DISK_BYTES, left), bufferWords: Math.floor(bufferBytes / 4) },
  };
}
