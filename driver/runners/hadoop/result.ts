import { CcfError, Exit } from "../../../lib/base/errors";
import { formatCount } from "../../../lib/base/text";
import { Flow } from "../../../lib/task/counters";
import type { Job, JobResult } from "../runner";
import { type ClientLog, REDUCE_INPUT } from "./client-log";

const MAP_INPUT = "Map input records";

/** Hadoop's record counts, and the tasks' counters that must equal them. */
const SAME_COUNTS: Record<string, string> = {
  [MAP_INPUT]: Flow.map.rowsIn,
  "Map output records": Flow.map.rowsOut,
  [REDUCE_INPUT]: Flow.reduce.rowsIn,
  "Reduce output records": Flow.reduce.rowsOut,
};

/** The result of a job that succeeded. Throws if a counter was lost, or if a task did not see all its records. */
export function checkResult(job: Job, { counters, engineCounters, jobId, maxReducerRecords }: ClientLog): JobResult {
  const fail = (cause: string): CcfError => new CcfError(Exit.failed, `job ${job.name} (${jobId}): ${cause}`);
  if (jobId === undefined) {
    const cause = "Hadoop's client logged neither the job's ID nor its counters";
    const remedy = "Set the site's logging so that org.apache.hadoop.mapreduce writes level INFO to standard error.";
    throw new CcfError(Exit.failed, `job ${job.name}: ${cause}, so its result cannot be checked. ${remedy}`);
  }
  // A job without a single split runs no mapper.
  if (!(MAP_INPUT in engineCounters) && job.inputs.some((input) => input.bytes > 0)) {
    throw fail("Hadoop printed no counters. Check that its input is still there and that the history server runs.");
  }
  for (const [engineName, name] of Object.entries(SAME_COUNTS)) {
    const records = engineCounters[engineName] ?? 0;
    if ((counters[name] ?? 0) === records) continue;
    const reported = name in counters ? `is ${formatCount(counters[name])}` : "is missing";
    throw fail(
      `Hadoop counted ${formatCount(records)} ${engineName.toLowerCase()}, but the tasks' ${name} ${reported}.`,
    );
  }
  const shuffledRecords = engineCounters[REDUCE_INPUT] ?? 0;
  const busiest = job.reduce?.reducers === 1 ? (counters[Flow.reduce.pairsIn] ?? shuffledRecords) : maxReducerRecords;
  return { counters, shuffledRecords, maxReducerRecords: busiest, jobId };
}
