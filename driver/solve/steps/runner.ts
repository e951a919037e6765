// The local runner, with the jobs of steps run on threads. Their output is a dataset all the same, so the rounds can be resumed.
import { Flow } from "../../../lib/task/counters";
import { Setting } from "../../../lib/task/settings";
import { decodeSteps, findInputSteps, STEP_MAPPER } from "../../../lib/task/step-settings";
import { folderNameOf } from "../../jobs/datasets";
import type { Dataset, Job, JobResult, Runner } from "../../runners/runner";
import type { Executor } from "./executor";
import { readDataset, type Source } from "./sources";

async function runOnThreads(
  { name, inputs, reduce, env }: Job,
  folder: string,
  executor: Executor,
): Promise<JobResult> {
  const steps = decodeSteps(env);
  const datasets = inputs as Dataset[];
  const sources: Source[] = [];
  for (const dataset of datasets) {
    const { holds, maps = [] } = findInputSteps(steps, folderNameOf(dataset));
    sources.push(await readDataset({ ...dataset, holds }, maps, executor.pool.context));
  }
  const feed = executor.openFeed(sources);
  const readNumber = (variable: string): number | undefined => (variable in env ? Number(env[variable]) : undefined);
  const work = {
    name,
    call: steps.step,
    after: steps.after,
    partitions: readNumber(Setting.partitions) ?? 1,
    nodes: readNumber(Setting.tableNodes),
    isGathered: reduce?.shuffle === "gather",
  };
  const parts = readNumber(Setting.reducers) ?? executor.pool.size;
  const files = { folder, parts, asRows: steps.asRows, hasCensus: Setting.hasCensus in env };
  const { counters, shuffle, output } = await executor.runToFiles(work, feed, files).finally(() => feed.close());
  const last = reduce ? Flow.reduce : Flow.map;
  return {
    // Each source has checked what it read, and the shuffle never left this process.
    isChecked: true,
    counters: {
      ...counters,
      ...(shuffle && { [Flow.reduce.pairsIn]: shuffle.records, [Flow.map.bytesOut]: shuffle.bytes }),
      [last.rowsOut]: output.rows,
      [last.bytesOut]: output.bytes,
      [last.pairsOut]: output.pairs,
      [last.checksumsOut]: output.checksums,
    },
    shuffledRecords: shuffle?.blocks ?? 0,
    maxReducerRecords: shuffle?.mostRecords,
  };
}

/** `processes` runs the jobs of the classic algorithms. The idle workers are ended first, to leave those the memory. */
export function addThreads(processes: Runner, executor: Executor): Runner {
  const { pool } = executor;
  return {
    ...processes,
    tableBytes: executor.measureTask(),
    gatherTableBytes: executor.measureTask(1),
    reducersForBlocks: () => pool.size,
    async run(job: Job, output: string): Promise<JobResult> {
      if (job.mapper === STEP_MAPPER) return runOnThreads(job, output, executor);
      await pool.endWorkers();
      return processes.run(job, output);
    },
  };
}
