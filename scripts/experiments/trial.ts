import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describeEnding, type Ending, startChild } from "../../driver/base/child";
import { bundlePath } from "../../driver/base/paths";
import type { AlgorithmName } from "../../driver/base/run-options";
import type { Summary } from "../../driver/base/summary";
import { Exit } from "../../lib/base/errors";
import type { GraphFile } from "./graphs";

/** One algorithm on one graph. */
export interface Trial {
  graph: GraphFile;
  algorithm: AlgorithmName;
  /** An algorithm may be too slow for a graph, which is a result. Any other failure ends the experiments. */
  outcome: "verified" | "timed out" | "not converged";
  summary?: Summary;
}

export interface TrialSettings {
  /** More options for `ccf run`. */
  runArgs: string[];
  timeoutSeconds: number;
}

function runCcf(args: string[], signal: AbortSignal): Promise<Ending> {
  return startChild(process.execPath, [bundlePath("ccf"), ...args], { signal }).ended;
}

function checkEnding(ending: Ending, what: string): void {
  if (ending.code !== 0)
    throw new Error([`${what} ended with ${describeEnding(ending)}`, ...ending.lastLines].join("\n"));
}

export async function runTrial(graph: GraphFile, algorithm: AlgorithmName, settings: TrialSettings): Promise<Trial> {
  const folder = mkdtempSync(join(tmpdir(), "ccf-experiment-"));
  try {
    const output = join(folder, "labels");
    const input = [graph.path, ...graph.args];
    const timeout = AbortSignal.timeout(1000 * settings.timeoutSeconds);
    const places = ["-o", output, "--work-dir", join(folder, "work")];
    const ending = await runCcf(["run", ...input, "--algorithm", algorithm, ...places, ...settings.runArgs], timeout);
    if (ending.code !== 0 && timeout.aborted) return { graph, algorithm, outcome: "timed out" };
    if (ending.code === Exit.notConverged) return { graph, algorithm, outcome: "not converged" };
    checkEnding(ending, `${algorithm} on ${graph.name}`);
    const verdict = await runCcf(["verify", ...input, "--labels", output], new AbortController().signal);
    checkEnding(verdict, `ccf verify, after ${algorithm} on ${graph.name},`);
    const summary: Summary = JSON.parse(readFileSync(join(output, "_summary.json"), "utf8"));
    // Counting the components' sizes is no part of an algorithm.
    const jobs = summary.jobs.filter(({ name }) => name !== "sizes");
    return { graph, algorithm, outcome: "verified", summary: { ...summary, jobs } };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
