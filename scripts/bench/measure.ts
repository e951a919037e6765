// Runs one command as a whole process, and takes its time and memory.
import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describeEnding, startChild } from "../../driver/base/child";
import { bundlePath } from "../../driver/base/paths";
import { shellWords } from "../../driver/base/shell";
import { KiB } from "../../lib/base/bytes";
import type { Bench } from "./bench";
import { type Memory, ProcessTree } from "./process-tree";

const SAMPLE_MS = 100;

/** GNU time gives the largest process's exact peak, which samples would miss in a short run. */
const HAS_GNU_TIME: boolean = spawnSync("time", ["-f", "%M", "true"]).status === 0;

export interface Invocation {
  argv: string[];
  /** Files, relative to the folder that the command runs in. */
  stdin?: string;
  stdout?: string;
  env?: Record<string, string>;
}

/** Memory is 0 where the system does not tell. */
export interface Measurement extends Memory {
  seconds: number;
}

export function ccf(...args: (string | number)[]): string[] {
  return [process.execPath, bundlePath("ccf"), ...args.map(String)];
}

function endTree(tree: ProcessTree): void {
  for (const pid of tree.members()) {
    try {
      process.kill(Number(pid));
    } catch {
      // It has ended by itself.
    }
  }
}

/** Rejects, with the command's last words, unless it exits 0. */
export async function measure(command: Invocation, folder: string, { signal }: Bench): Promise<Measurement> {
  const peakFile = join(folder, ".peak");
  const [program, ...args] = HAS_GNU_TIME ? ["time", "-f", "%M", "-o", peakFile, ...command.argv] : command.argv;
  const stdin = command.stdin ? openSync(resolve(folder, command.stdin), "r") : undefined;
  const stdout = command.stdout ? openSync(resolve(folder, command.stdout), "w") : undefined;
  // Node loads the certificates that this names at every start, needed or not.
  const env = { ...process.env, ...command.env, NODE_EXTRA_CA_CERTS: undefined };
  const peak: Memory = { resident: 0, unshared: 0 };
  const raise = ({ resident, unshared }: Memory): void => {
    peak.resident = Math.max(peak.resident, resident);
    peak.unshared = Math.max(peak.unshared, unshared);
  };

  let tree: ProcessTree | undefined;
  // `time` passes no signal on. This listener comes first, while the tree is whole.
  const stop = (): void => tree && endTree(tree);
  signal.addEventListener("abort", stop);
  const timer = setInterval((): void => tree && raise(tree.sample()), SAMPLE_MS);
  try {
    const started = performance.now();
    const child = startChild(program, args, { signal, cwd: folder, env, stdin, stdout });
    if (child.process.pid !== undefined) tree = new ProcessTree(child.process.pid);
    const ending = await child.ended;
    const seconds = (performance.now() - started) / 1000;
    signal.throwIfAborted();
    if (ending.code !== 0) {
      throw new Error([`${describeEnding(ending)} from ${shellWords(command.argv)}`, ...ending.lastLines].join("\n  "));
    }
    const largest = HAS_GNU_TIME ? Number(readFileSync(peakFile, "utf8")) * KiB : 0;
    raise({ resident: largest, unshared: largest });
    return { seconds, ...peak };
  } finally {
    clearInterval(timer);
    signal.removeEventListener("abort", stop);
    for (const file of [stdin, stdout]) if (file !== undefined) closeSync(file);
  }
}

/** The median time of several runs, and their highest peaks. */
export function combine(runs: Measurement[]): Measurement {
  const times = runs.map((run) => run.seconds).sort((a, b) => a - b);
  return {
    seconds: (times[(times.length - 1) >> 1] + times[times.length >> 1]) / 2,
    resident: Math.max(...runs.map((run) => run.resident)),
    unshared: Math.max(...runs.map((run) => run.unshared)),
  };
}
