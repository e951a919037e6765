// The cores and memory that this process may use: the machine's, or less inside a container.

import { readFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { dirname, join } from "node:path";
import { attempt } from "../../lib/base/errors";

export interface Machine {
  cores: number;
  /** In bytes. */
  memory: number;
}

/** A file of the kernel's, or nothing where the system has none. */
function readSystemFile(path: string): string {
  return attempt(() => readFileSync(path, "utf8")) ?? "";
}

/**
 * The folders of this process's control group for the CPU and of all above it, since each may set a limit. A container
 * often sees its own group mounted at the top, and then only that folder exists.
 */
function listCpuGroups(root: string): string[] {
  const lines = readSystemFile(join(root, "proc/self/cgroup"))
    .split("\n")
    .map((line) => line.split(":"));
  const version1 = lines.find(([, controllers]) => controllers?.split(",").includes("cpu"));
  const [, , path = "/"] = version1 ?? lines.find(([id]) => id === "0") ?? [];
  const top = join(root, "sys/fs/cgroup", version1 ? "cpu" : "");
  const groups = [top];
  for (let group = join(top, path); group.startsWith(`${top}/`); group = dirname(group)) groups.push(group);
  return groups;
}

/** The cores that the quota of cgroup v1 or v2 allows, as Linux shows it below `root`. Infinity where there is none. */
export function readCpuQuota(root: string): number {
  const quotas = listCpuGroups(root).map((group): number => {
    const read = (name: string): string => readSystemFile(join(group, name));
    const text = read("cpu.max") || `${read("cpu.cfs_quota_us")} ${read("cpu.cfs_period_us")}`;
    const [quota, period] = text.split(" ").map(Number);
    return quota / period;
  });
  // "No limit" is written as `max` or as -1.
  return Math.ceil(Math.min(...quotas.filter((quota) => quota > 0)));
}

/** Linux's `ulimit -v`, in bytes. */
export function readAddressSpace(): number {
  return Number(/^Max address space +(\d+)/m.exec(readSystemFile("/proc/self/limits"))?.[1] ?? Infinity);
}

let measured: Machine | undefined;

export function measureMachine(): Machine {
  measured ??= {
    cores: Math.min(availableParallelism(), readCpuQuota("/")),
    memory: Math.min(totalmem(), process.constrainedMemory() || Infinity),
  };
  return measured;
}
