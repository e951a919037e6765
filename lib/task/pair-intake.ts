import { LF } from "../base/bytes";
import type { PairBatch } from "../ids/pair-batch";
import type { PairRow } from "../rows/row-splitter";
import type { Intake } from "./byte-task";
import type { TaskReporter } from "./counters";
import { openSplit } from "./split";

export function addRow(batch: PairBatch, { view, start, middle, end }: PairRow): void {
  batch.add(view, start, middle);
  batch.add(view, middle + 1, end);
  batch.endPair();
}

/** Fills a batch from a split of the user's own files. */
export function takeRawSplit(task: TaskReporter, batch: PairBatch): Intake {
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
