// Checks that no record was lost or made up between one job's output, the next one's mappers and its reducers.

import { CcfError, Exit } from "../../lib/base/errors";
import { countOf, escapeControls, formatCount } from "../../lib/base/text";
import { sumOf } from "../../lib/rows/volume";
import type { LineTotals } from "../../lib/steps/lines";
import { type Counters, Flow } from "../../lib/task/counters";
import type { Dataset, Job, JobResult } from "../runners/runner";

/** Files of the work folder are not as a job wrote them, so the run cannot be resumed either. */
export class LostRecords extends CcfError {
  constructor(problem: string) {
    super(Exit.failed, `${problem} A part file was lost or damaged. Nothing was written; run it again.`);
  }
}

/** A counter's total. It can be absent only if the tasks that report it read nothing. */
export function countIn(job: Job, counters: Counters, name: string, recordsRead: number): number {
  if (Object.hasOwn(counters, name)) return counters[name];
  if (recordsRead === 0) return 0;
  throw new CcfError(
    Exit.failed,
    `job ${job.name} read ${countOf(recordsRead, "record")} but reported no ${name} counter, so its result cannot be ` +
      "trusted. Check that the tasks' standard error reaches the engine.",
  );
}

/** Fails unless what was read of some datasets is what was written to them. */
export function checkRead(reader: string, datasets: Dataset[], rows: number, bytes: number): void {
  const { rows: rowsWritten, bytes: bytesWritten } = sumOf(datasets);
  if (rows === rowsWritten && bytes === bytesWritten) return;
  const paths = escapeControls(datasets.map(({ path }) => path).join(", "));
  throw new LostRecords(
    `${reader} read ${countOf(rows, "record")} (${formatCount(bytes)} bytes), but ${formatCount(rowsWritten)} ` +
      `(${formatCount(bytesWritten)} bytes) were written to ${paths}.`,
  );
}

/** Blocks with the same number and size may still be others. */
function checkBlocks(job: Job, counters: Counters): void {
  for (const what of ["pairs", "checksums"] as const) {
    const total = (name: string): number => counters[name] ?? 0;
    const written = job.inputs.reduce(
      (sum: number, input) => sum + (input.kind === "dataset" ? (input[what] ?? 0) : 0),
      0,
    );
    const steps: [string, number, number][] = [["mappers", total(Flow.map[`${what}In`]), written]];
    if (job.reduce) steps.push(["reducers", total(Flow.reduce[`${what}In`]), total(Flow.map[`${what}Out`])]);
    for (const [readers, read, sent] of steps) {
      if (read === sent) continue;
      const counts =
        what === "pairs" ? `${countOf(read, "pair")} of ${formatCount(sent)}` : "other blocks than were written";
      throw new LostRecords(`in job ${job.name} the ${readers} read ${counts}.`);
    }
  }
}

/** The same for one dataset that some threads have read, which may hold blocks. */
export function checkLines(reader: string, dataset: Dataset, read: LineTotals[]): void {
  const { rows, bytes } = sumOf(read);
  checkRead(reader, [dataset], rows, bytes);
  for (const what of ["pairs", "checksums"] as const) {
    if (read.reduce((sum, totals) => sum + totals[what], 0) !== (dataset[what] ?? 0))
      throw new LostRecords(`${reader} read other blocks than were written to ${escapeControls(dataset.path)}.`);
  }
}

function checkFlow(job: Job, { counters, shuffledRecords }: JobResult): void {
  const mapped = counters[Flow.map.rowsIn] ?? 0;
  if (job.inputs[0].kind === "dataset") {
    checkRead(`job ${job.name}`, job.inputs as Dataset[], mapped, counters[Flow.map.bytesIn] ?? 0);
  }
  if (job.reduce) {
    const sent = countIn(job, counters, Flow.map.rowsOut, mapped);
    const received = countIn(job, counters, Flow.reduce.rowsIn, shuffledRecords);
    if (sent !== received || received !== shuffledRecords) {
      const counts = `${formatCount(sent)} records, the shuffle moved ${formatCount(shuffledRecords)}`;
      throw new LostRecords(
        `in job ${job.name} the mappers wrote ${counts}, and the reducers read ${formatCount(received)}.`,
      );
    }
  }
  checkBlocks(job, counters);
}

/** Checks a finished job, and returns its output. */
export function reconcile(job: Job, result: JobResult, path: string): Dataset {
  const { counters, shuffledRecords, isChecked } = result;
  const mapped = counters[Flow.map.rowsIn] ?? 0;
  if (!isChecked) checkFlow(job, result);
  const [last, read] = job.reduce ? [Flow.reduce, shuffledRecords] : [Flow.map, mapped];
  return {
    kind: "dataset",
    path,
    rows: countIn(job, counters, last.rowsOut, read),
    bytes: countIn(job, counters, last.bytesOut, read),
    ...(counters[last.checksumsOut] + counters[last.pairsOut] > 0 && {
      pairs: counters[last.pairsOut],
      checksums: counters[last.checksumsOut],
    }),
  };
}
