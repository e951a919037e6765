import { explainFailure } from "../base/failure";
import type { Log, Progress } from "../base/log";
import type { RunOptions } from "../base/run-options";
import type { Summary } from "../base/summary";
import { runWithMetrics } from "../run/run";
import { collectGarbage } from "../solve/in-memory/spill";
import { checkRequest } from "./check-request";

/** The flags of `ccf run`, in camel case. */
export interface RunRequest extends Omit<RunOptions, "dryRun"> {
  /** The output folder. The library never prints, so there must be one. */
  output: string;
  /** Stops the run and its jobs, and rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: Pick<Progress, "step" | "fraction">) => void;
}

/**
 * Labels every node of the input files, as `ccf run` does. Its notices and warnings are in the summary. A failure
 * rejects with an error whose `exitCode` is that of the command.
 */
export async function run(request: RunRequest): Promise<Summary> {
  const { signal = new AbortController().signal, onProgress, ...options } = checkRequest(request);
  const ignore = (): void => {};
  const log: Log = { notice: ignore, warn: ignore, progress: ({ step, fraction }) => onProgress?.({ step, fraction }) };
  signal.throwIfAborted();
  try {
    return await runWithMetrics(options, { log, signal });
  } catch (error) {
    throw signal.aborted ? signal.reason : explainFailure(error);
  } finally {
    // A table reserves up to half the machine's memory. With a few left uncollected, the program could start no child.
    collectGarbage();
  }
}
