import { MiB } from "../base/bytes";
import { KERNEL_BYTES, SMALL_MEMORIES_FLAG } from "../kernels/kernel";

/** Node's flags that fit WebAssembly into a limited address space, as under YARN's check of virtual memory. */
export const WASM_FLAGS: string[] = [SMALL_MEMORIES_FLAG, `--wasm-max-mem-pages=${KERNEL_BYTES / 2 ** 16}`];

/** Node's flags for a task. Tables are typed arrays, outside this heap, which holds only passing strings. */
export const TASK_NODE_FLAGS: string[] = ["--max-semi-space-size=4", ...WASM_FLAGS];

/** What a task's process takes besides its tables: Node itself, its young heap and the streams' buffers. */
const TASK_OVERHEAD_BYTES: number = 80 * MiB;

const MIN_TABLE_BYTES: number = 4 * MiB;

/** The memory for the tables of a task whose whole process may take `processBytes`. */
export function tableBytesWithin(processBytes: number): number {
  return Math.max(MIN_TABLE_BYTES, Math.floor(processBytes - TASK_OVERHEAD_BYTES));
}
