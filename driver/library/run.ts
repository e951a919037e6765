import { explainFailure } from "../base/failure";
import { collectGarbage } from "../base/garbage";
import type { Log } from "../base/log";
import type { Summary } from "../base/summary";
import { runWithMetrics } from "../run/run";
import { checkRequest, type RunRequest } from "./request";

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
