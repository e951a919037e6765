// YARN may kill a container for the address space that it reserves, even if little of that is ever used.
import { MiB } from "../base/bytes";
import type { TableLimits } from "../graph/table-memory";
import { KERNEL_BYTES } from "../kernels/kernel";
import { readMemoryLimit } from "../kernels/memory-limit";

/** What the JVM and Node reserve beyond the container's size. Node 24 reserves 350 MiB more than Node 20. */
const RUNTIME_RESERVES: number = 1900 * MiB;
/** Snappy's and zstd's. Each has a WebAssembly memory, which reserves as much as the process's limit allows. */
const CODECS = 2;
/** A table reserves a third more than it may use, for its values. */
const TABLE_RESERVES: number = 4 / 3;
/** A reader's memory is pages, or excluded IDs both as lines and in a table. */
const READER_RESERVES = 1.5;
/** It is kept for the dense range, in which small integers are labelled fastest. */
const DENSE_RESERVES: number = 32 * MiB;
/** If not even this share of a table fits, only a larger container helps, and the table keeps its size. */
const LEAST_SHARE: number = 1 / 16;

export interface TaskNeeds {
  /** The memory for the task's tables and its reader together. */
  givenBytes: number;
  readerBytes: number;
  readsParquet: boolean;
}

/** Undefined unless the job's settings, which Hadoop passes as variables, say that YARN checks the address space. */
function findReservable(needs: TaskNeeds, env: NodeJS.ProcessEnv): number | undefined {
  // The framework's name does not tell, since a reducer inside the job's master is told that it runs in local mode.
  const isChecked = env.CONTAINER_ID !== undefined && env.yarn_nodemanager_vmem_check_enabled !== "false";
  const container = MiB * Number(env[`mapreduce_${env.mapreduce_task_ismap === "true" ? "map" : "reduce"}_memory_mb`]);
  const allowed = container * Number(env.yarn_nodemanager_vmem_pmem_ratio);
  if (!(isChecked && allowed > 0)) return undefined;
  const wasm = KERNEL_BYTES + (needs.readsParquet ? CODECS * (readMemoryLimit() ?? 0) : 0);
  return allowed - (container - needs.givenBytes) - RUNTIME_RESERVES - wasm - READER_RESERVES * needs.readerBytes;
}

/** The limits of a table that would take `bytes`, within the address space that is left for it. */
export function fitTable(bytes: number, needs: TaskNeeds, env: NodeJS.ProcessEnv): TableLimits {
  const reservable = findReservable(needs, env);
  if (reservable === undefined) return { bytes };
  const fitting = Math.floor((reservable - DENSE_RESERVES) / TABLE_RESERVES);
  return { bytes: fitting < LEAST_SHARE * bytes ? bytes : Math.min(bytes, fitting), reservable };
}
