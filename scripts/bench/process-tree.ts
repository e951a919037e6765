import { readdirSync, readFileSync } from "node:fs";
import { KiB } from "../../lib/base/bytes";

export interface Memory {
  /** The sum of the processes' resident sizes, as `ps` shows them. */
  resident: number;
  /** The same with mapped files, which are mostly the one Node binary, counted once. */
  unshared: number;
}

/** Empty if the process has gone. */
function readProc(pid: string, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "latin1");
  } catch {
    return "";
  }
}

function fieldOf(status: string, name: string): number {
  return Number(new RegExp(`^${name}:\\s+(\\d+)`, "m").exec(status)?.[1] ?? 0);
}

/** The kernel's PF_FORKNOEXEC. */
const NOT_YET_EXECUTED = 0x40;

/** Between fork and exec, a child shows all of its parent's memory as its own. */
function isFreshFork(pid: string): boolean {
  const stat = readProc(pid, "stat");
  const flags = stat.slice(stat.lastIndexOf(")") + 2).split(" ")[6];
  return (Number(flags) & NOT_YET_EXECUTED) !== 0;
}

/** A process and its descendants, by Linux's /proc. Each look is cheap, since it reads a stranger only once. */
export class ProcessTree {
  private readonly root: string;
  private parents: Map<string, string> = new Map();

  constructor(pid: number) {
    this.root = String(pid);
  }

  members(): string[] {
    if (process.platform !== "linux") return [this.root];
    const pids = readdirSync("/proc").filter((name) => /^\d+$/.test(name));
    this.parents = new Map(
      pids.map((pid) => [pid, this.parents.get(pid) ?? String(fieldOf(readProc(pid, "status"), "PPid"))]),
    );
    const members = new Set([this.root]);
    for (const member of members) {
      for (const [pid, parent] of this.parents) if (parent === member) members.add(pid);
    }
    return [...members];
  }

  sample(): Memory {
    let resident = 0;
    let mapped = 0;
    let mostMapped = 0;
    for (const pid of this.members()) {
      if (isFreshFork(pid)) continue;
      const status = readProc(pid, "status");
      resident += fieldOf(status, "VmRSS");
      mapped += fieldOf(status, "RssFile");
      mostMapped = Math.max(mostMapped, fieldOf(status, "RssFile"));
    }
    return { resident: resident * KiB, unshared: (resident - mapped + mostMapped) * KiB };
  }
}
