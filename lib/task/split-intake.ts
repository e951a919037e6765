import type { PairBatch } from "../ids/pair-batch";
import { type Intake, takeBytes } from "./byte-task";
import type { TaskReporter } from "./counters";
import { isRawSplit, openSplit } from "./split";

/** Fills a batch from a split of the user's own files. Undefined if the task's input is not one. */
export function takeRawSplit(task: TaskReporter, batch: PairBatch): Intake | undefined {
  if (!isRawSplit(process.env)) return undefined;
  const split = openSplit(process.env, batch, task);
  return takeBytes(split.write, split.end);
}
