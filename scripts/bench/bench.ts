// What every suite is given.
import { mkdtempSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

/** Graphs and peers are kept here between runs. It can be deleted at any time. */
export const CACHE: string = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "ccf-streaming", "bench");

export interface BenchOptions {
  /** Multiplies the size of every graph. */
  scale: number;
  runs: number;
  /** A command is not repeated if that would take its total beyond this many seconds. */
  budget: number;
  graph?: string[];
  peer?: string[];
  /** Chooses rows of the suite `width` by their names. */
  row?: RegExp;
  /** The `cc` binary of the GAP Benchmark Suite. */
  gap?: string;
  /** The `ccf.cjs` of another build, with its other programs beside it. */
  baseline?: string;
}

export interface Bench extends BenchOptions {
  /** A folder on the cache's disk that is removed at the end. */
  scratch: string;
  signal: AbortSignal;
}

export interface Suite {
  /** What the figures mean. Printed above them. */
  about: string;
  /** The commit that it races against if `--baseline` is not given. */
  baseline?: string;
  run(bench: Bench): Promise<void>;
}

/** Whether a name contains one of the filter's texts. No filter lets everything through. */
export function passes(name: string, filter: string[] | undefined): boolean {
  return filter?.some((text) => name.toLowerCase().includes(text.toLowerCase())) ?? true;
}

export function scaled(count: number, bench: Bench): number {
  return Math.max(2, Math.round(count * bench.scale));
}

export async function withFolder<T>(bench: Bench, action: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(bench.scratch, "run-"));
  try {
    return await action(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

export function tell(message: string): void {
  process.stderr.write(`bench: ${message}\n`);
}

/** Reports a failed or wrong run. The other runs go on. */
export function complain(message: string): void {
  tell(message);
  process.exitCode = 1;
}
