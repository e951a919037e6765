// YARN may kill a container for the address space that it reserves, even if little of that is ever used.
import { MiB } from "../base/bytes";

/** What the JVM and Node reserve beyond the container's size. Node 24 reserves 500 MiB more than Node 20. */
const RUNTIME_RESERVES: number = 1900 * MiB;

/**
 * The address space that is left for a task's table of `tableBytes`. Undefined unless the job's settings, which Hadoop
 * passes as variables, say that YARN checks it.
 */
export function findReservable(tableBytes: number, env: NodeJS.ProcessEnv): number | undefined {
  const isChecked = env.mapreduce_framework_name === "yarn" && env.yarn_nodemanager_vmem_check_enabled !== "false";
  const container = MiB * Number(env[`mapreduce_${env.mapreduce_task_ismap === "true" ? "map" : "reduce"}_memory_mb`]);
  const allowed = container * Number(env.yarn_nodemanager_vmem_pmem_ratio);
  return isChecked && allowed > 0 ? allowed - (container - tableBytes) - RUNTIME_RESERVES : undefined;
}
