import { join } from "node:path";
import type { JobSummary } from "../../../driver/base/summary";
import { type Bench, passes, type Suite, withFolder } from "../bench";
import { readRecordedJobs, recordJobs, timeWithCat } from "../cat-jobs";
import { provideGraph, RMAT } from "../graphs";
import { type Env, inLocalMode, ON_HADOOP } from "../local-mode";
import { COST_HEADS, costCells, enterCcf, race } from "../race";
import { formatFigure, formatRatio, printHead, printRow } from "../table";

async function compareWithCat(jobs: JobSummary[], calls: string[][], env: Env, bench: Bench): Promise<void> {
  if (calls.length !== jobs.length) throw new Error(`${calls.length} jobs ran, but the summary has ${jobs.length}.`);
  printHead(["Job"], ["Iteration", "Shuffled records", "Seconds", "With `cat` tasks", "Time against `cat`"]);
  for (const [index, { name, iteration, shuffledRecords, seconds }] of jobs.entries()) {
    if (iteration === 0) continue;
    const withCat = await withFolder(bench, (folder) => timeWithCat(calls[index], env, folder, bench));
    printRow(
      name,
      iteration,
      shuffledRecords,
      formatFigure(seconds),
      formatFigure(withCat),
      formatRatio(seconds, withCat),
    );
  }
}

async function compareAlgorithms(env: Env, folder: string, bench: Bench): Promise<void> {
  const file = await provideGraph(RMAT.small(bench), bench);
  const workDir = join(folder, "work");
  const entrants = [enterCcf("auto, without Hadoop", file), { ...enterCcf("auto", file, ...ON_HADOOP), env }];
  const ccf = enterCcf("ccf", file, ...ON_HADOOP, "--algorithm", "ccf", "--keep-work", "--work-dir", workDir);
  const forBaseline = { ...enterCcf("ccf", file, ...ON_HADOOP, "--algorithm", "ccf"), env, runs: 1 };
  // Its jobs are recorded, so it runs once.
  if (passes("ccf", bench.peer)) entrants.push({ ...ccf, env: recordJobs(folder, env), runs: 1, forBaseline });
  const results = await race(entrants, bench);
  const [auto, classic] = ["auto", "ccf"].map((wanted) => results.find(({ name }) => name === wanted));
  printHead(["Algorithm"], ["Jobs", ...COST_HEADS, "Time against auto"]);
  for (const result of results) {
    printRow(
      result.name,
      result.summary?.jobs.length,
      ...costCells(result),
      formatRatio(result.seconds, auto?.seconds),
    );
  }
  if (classic?.summary && passes("cat", bench.peer)) {
    await compareWithCat(classic.summary.jobs, readRecordedJobs(folder, workDir), env, bench);
  }
}

export const hadoop: Suite = {
  about:
    "The small R-MAT graph in Hadoop's local mode, 2 tasks at a time. `--peer auto` leaves out `ccf`, and " +
    "`--peer ccf` leaves out the jobs that shuffle its records through `cat`.",
  run: (bench) => inLocalMode(bench, (env, folder) => compareAlgorithms(env, folder, bench)),
};
