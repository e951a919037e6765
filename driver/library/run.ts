import type { Summary } from "../base/summary";
import { runWithMetrics } from "../run/run";
import { callSolver } from "./call";
import { checkRun, type RunRequest } from "./request";

/**
 * Labels every node of the input files, as `ccf run` does. Its notices and warnings are in the summary. A failure
 * rejects with an error whose `exitCode` is that of the command.
 */
export async function run(request: RunRequest): Promise<Summary> {
  const { signal, onProgress, ...options } = checkRun(request);
  return callSolver({ signal, onProgress }, (context) => runWithMetrics(options, context));
}
