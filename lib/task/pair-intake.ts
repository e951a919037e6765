import { LF } from "../base/bytes";
import type { PairBatch } from "../ids/pair-batch";
import type { PairRow } from "../rows/row-splitter";
import { isLive } from "../rows/tags";
import { type ByteTask, type Intake, takeRows } from "./byte-task";
import { isRawSplit, openSplit } from "./split";

export function addRow(batch: PairBatch, { view, start, middle, end }: PairRow): void {
  batch.add(view, start, middle);
  batch.add(view, middle + 1, end);
  batch.endPair();
}

function takeRawSplit(task: ByteTask, batch: PairBatch): Intake {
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

/** Fills a batch from a mapper's input: a split of the user's own files, or an earlier job's live pairs. */
export function takePairs(task: ByteTask, batch: PairBatch): Intake {
  if (isRawSplit(process.env)) return takeRawSplit(task, batch);
  return takeRows((row: PairRow): void => {
    if (isLive(row.tag)) addRow(batch, row);
  });
}
