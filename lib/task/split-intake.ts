import { LF } from "../base/bytes";
import type { PairBatch } from "../ids/pair-batch";
import type { Intake } from "./byte-task";
import type { TaskReporter } from "./counters";
import { isRawSplit, openSplit } from "./split";

/** Fills a batch from a split of the user's own files. Undefined if the task's input is not one. */
export function takeRawSplit(task: TaskReporter, batch: PairBatch): Intake | undefined {
  if (!isRawSplit(process.env)) return undefined;
  const split = openSplit(process.env, batch, task);
  return {
    rows: 0,
    bytes: 0,
    write(chunk: Buffer): void {
      for (let at = chunk.indexOf(LF); at >= 0; at = chunk.indexOf(LF, at + 1)) this.rows++;
      this.bytes += chunk.length;
      split.write(chunk);
    },
    finish: (): void => split.end(),
  };
}
