import { GiB, MiB } from "../base/bytes";
import { CODEC_OWN_BYTES, limitPages } from "../formats/parquet/layout";
import { SMALL_MEMORIES_FLAG } from "../kernels/kernel";
import { spellMemoryLimit } from "../kernels/memory-limit";

/**
 * Node's flags that fit WebAssembly into a limited address space, as under YARN's check of virtual memory. They leave a
 * codec room for the largest page of a process of `processBytes`, or of 1 GiB, both as stored and as decompressed.
 */
export function listWasmFlags(processBytes: number = GiB): string[] {
  return [SMALL_MEMORIES_FLAG, spellMemoryLimit(2 * limitPages(Math.max(GiB, processBytes)) + CODEC_OWN_BYTES)];
}

/** Node's flags for a task. Tables are typed arrays, outside this heap, which holds only passing strings. */
export function listTaskFlags(processBytes?: number): string[] {
  return ["--max-semi-space-size=4", ...listWasmFlags(processBytes)];
}

/** What a task's process takes besides its tables: Node itself, its young heap and the streams' buffers. */
const TASK_OVERHEAD_BYTES: number = 80 * MiB;

export const MIN_TABLE_BYTES: number = 4 * MiB;

/** The memory for the tables of a task whose whole process may take `processBytes`. */
export function tableBytesWithin(processBytes: number): number {
  return Math.max(MIN_TABLE_BYTES, Math.floor(processBytes - TASK_OVERHEAD_BYTES));
}
