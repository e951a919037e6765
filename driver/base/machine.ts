// The cores and memory that this process may use: the machine's, or less inside a container.

import { existsSync, readFileSync } from "node:fs";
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
  // Most are missing, and an exception costs more than a look.
  return (existsSync(path) && attempt(() => readFileSync(path, "utf8"))) || "";
}

/**
 * The folders of this process's control group and of all above it, since each may set a limit. A container often
 * sees its own group mounted at the top, and then only the last of these exists.
 */
function listGroups(root: string, membership: string, controller: string): string[] {
  const lines = membership.split("\n").map((line) => line.split(":"));
  const version1 = lines.find(([, controllers]) => controllers?.split(",").includes(controller));
  const [, , path = "/"] = version1 ?? lines.find(([id]) => id === "0") ?? [];
  const top = join(root, "sys/fs/cgroup", version1 ? controller : "");
  const groups = [top];
  for (let group = join(top, path); group.startsWith(`${top}/`); group = dirname(group)) groups.push(group);
  return groups;
}

/** "No limit" is written as `max`, as -1 or as a huge number. */
function leastOf(limits: number[]): number {
  return Math.min(...limits.filter((limit) => limit > 0));
}

/** The limits of cgroup v1 or v2, as Linux shows them below `root`. Infinity where there is none. */
export function readLimits(root: string): Machine {
  const membership = readSystemFile(join(root, "proc/self/cgroup"));
  const read = (group: string, name: string): string => readSystemFile(join(group, name));
  const quotas = listGroups(root, membership, "cpu").map((group): number => {
    const text = read(group, "cpu.max") || `${read(group, "cpu.cfs_quota_us")} ${read(group, "cpu.cfs_period_us")}`;
    const [quota, period] = text.split(" ").map(Number);
    return quota / period;
  });
  const sizes = listGroups(root, membership, "memory").map((group): number =>
    Number(read(group, "memory.max") || read(group, "memory.limit_in_bytes")),
  );
  return { cores: Math.ceil(leastOf(quotas)), memory: leastOf(sizes) };
}

/** Linux's `ulimit -v`, in bytes. */
export function readAddressSpace(): number {
  return Number(/^Max address space +(\d+)/m.exec(readSystemFile("/proc/self/limits"))?.[1] ?? Infinity);
}

let measured: Machine | undefined;

export function measureMachine(): Machine {
  if (measured) return measured;
  const { cores, memory } = readLimits("/");
  measured = { cores: Math.min(availableParallelism(), cores), memory: Math.min(totalmem(), memory) };
  return measured;
}
