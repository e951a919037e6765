import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { JobSummary } from "../../../driver/base/summary";
import { messageOf } from "../../../lib/base/errors";
import { type Bench, passes, type Suite, tell, withFolder } from "../bench";
import { readRecordedJobs, recordJobs, timeWithCat } from "../cat-jobs";
import { provideGraph, RMAT } from "../graphs";
import { measure } from "../measure";
import { COST_HEADS, costCells, enterCcf, race } from "../race";
import { formatFigure, formatRatio, printHead, printRow } from "../table";

const SCRIPT: string = join(__dirname, "..", "..", "hadoop.sh");
const TWO_AT_A_TIME: string[] = ["map", "reduce"].flatMap((phase) => [
  "-D",
  `mapreduce.local.${phase}.tasks.maximum=2`,
]);

type Env = Record<string, string>;

/** Sets up local mode, which has no daemons, and returns the variables that select it. */
async function startLocalMode(folder: string, bench: Bench): Promise<Env> {
  const script = 'settings=$(sh "$0" start local) && eval "$settings" && exec "$1" -p "JSON.stringify(process.env)"';
  const env = { CCF_HADOOP_OWNER: String(process.pid) };
  await measure({ argv: ["sh", "-c", script, SCRIPT, process.execPath], stdout: "env", env }, folder, bench);
  const started: Env = JSON.parse(readFileSync(join(folder, "env"), "utf8"));
  if (!started.HADOOP_STREAMING_JAR) throw new Error("there is no streaming jar. Set HADOOP_STREAMING_JAR.");
  return started;
}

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
  const flags = ["--runner", "hadoop", ...TWO_AT_A_TIME];
  const workDir = join(folder, "work");
  const entrants = [enterCcf("auto, without Hadoop", file), { ...enterCcf("auto", file, ...flags), env }];
  const ccf = enterCcf("ccf", file, ...flags, "--algorithm", "ccf", "--keep-work", "--work-dir", workDir);
  const forBaseline = { ...enterCcf("ccf", file, ...flags, "--algorithm", "ccf"), env, runs: 1 };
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

async function run(bench: Bench): Promise<void> {
  await withFolder(bench, async (folder): Promise<void> => {
    let env: Env;
    try {
      env = await startLocalMode(folder, bench);
    } catch (error) {
      bench.signal.throwIfAborted();
      tell(`skipping Hadoop: ${messageOf(error)}`);
      return console.log("\nSkipped.");
    }
    await compareAlgorithms(env, folder, bench);
  });
}

export const hadoop: Suite = {
  about:
    "The small R-MAT graph in Hadoop's local mode, 2 tasks at a time. `--peer auto` leaves out `ccf`, and " +
    "`--peer ccf` leaves out the jobs that shuffle its records through `cat`.",
  run,
};
