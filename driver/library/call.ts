import { collectGarbage } from "../../lib/base/garbage";
import { explainFailure } from "../base/failure";
import type { Context, Log } from "../base/log";
import type { Controls } from "./request";

/** Does a command's work in silence. A failure rejects with an error whose `exitCode` is that of the command. */
export async function call<T>(
  { signal = new AbortController().signal, onProgress }: Controls,
  action: (context: Context) => Promise<T>,
): Promise<T> {
  const ignore = (): void => {};
  const log: Log = { notice: ignore, warn: ignore, progress: ({ step, fraction }) => onProgress?.({ step, fraction }) };
  signal.throwIfAborted();
  try {
    return await action({ log, signal });
  } catch (error) {
    throw signal.aborted ? signal.reason : explainFailure(error);
  }
}

/** The same for work that solves a graph. */
export function callSolver<T>(controls: Controls, action: (context: Context) => Promise<T>): Promise<T> {
  // A table reserves up to half the machine's memory. With a few left uncollected, the program could start no child.
  return call(controls, action).finally(collectGarbage);
}
