// Solves a graph by a chain of jobs, in a work folder.
import { tmpdir } from "node:os";
import { CcfError, Exit } from "../../lib/base/errors";
import { countOf } from "../../lib/base/text";
import { ALGORITHM_LOOPS } from "../algorithms";
import type { Answer } from "../algorithms/answer";
import { solveContracted } from "../algorithms/auto";
import { localMemoryOf, type RunConfig } from "../base/config";
import type { Context } from "../base/log";
import { ClosedPipe } from "../base/stdout";
import { secondsSince } from "../base/summary";
import { JobChain } from "../jobs/chain";
import { openSource } from "../jobs/job-input";
import { LostRecords } from "../jobs/reconcile";
import { killTaggedJobs } from "../runners/hadoop/kill";
import { createHadoopRunner } from "../runners/hadoop/runner";
import { findDefaultWorkFolder } from "../runners/hadoop/work-parent";
import { createLocalRunner } from "../runners/local/runner";
import type { Runner } from "../runners/runner";
import { openStore } from "../storage/open";
import { openWorkFolder, type WorkFolder } from "../storage/work-folder";
import { takeFingerprint } from "./fingerprint";
import type { Solver } from "./in-memory/solver";
import { collectGarbage, spill } from "./in-memory/spill";
import { prepareLabels } from "./job-labels";
import type { Extras } from "./solution";
import type { Outgrown, Solution } from "./solve";

export async function findWorkParent({ workDir, runner, defines }: RunConfig, context: Context): Promise<string> {
  return workDir ?? (runner === "hadoop" ? await findDefaultWorkFolder(context, defines) : tmpdir());
}

export async function createRunner(config: RunConfig, work: WorkFolder, context: Context): Promise<Runner> {
  const { tag, localScratch } = work;
  if (config.runner === "hadoop") return createHadoopRunner({ ...config, tag, localScratch }, context);
  return createLocalRunner(localMemoryOf(config), localScratch, context);
}

/** Whether the same command could get further another time. */
function isResumable(error: unknown): boolean {
  if (error instanceof LostRecords || error instanceof ClosedPipe) return false;
  return !(error instanceof CcfError) || error.exitCode === Exit.failed;
}

async function goOnInRounds(chain: JobChain, outgrown: Outgrown): Promise<Answer> {
  const { config, context, work } = chain;
  const limit =
    config.localLimit === undefined ? "--memory" : `a --local-limit of ${countOf(config.localLimit, "pair")}`;
  context.log.notice(`the graph does not fit in ${limit}, so it is solved in rounds, on disk.`);
  const { totals, seconds, ...contracted } = await work.step("contract", async (path) => ({
    ...(await spill(outgrown.solver as Solver, config.order, path)),
    totals: outgrown.finish(),
    seconds: secondsSince(outgrown.started),
  }));
  await outgrown.release();
  collectGarbage();
  const { rows } = contracted.dataset;
  chain.totals = totals;
  chain.jobs.push({
    name: "contract",
    iteration: 0,
    seconds,
    reducers: 0,
    shuffledRecords: 0,
    outputRecords: rows,
    livePairs: rows,
  });
  return solveContracted(chain, [contracted.dataset], contracted.nodes);
}

export async function solveByJobs<T>(
  config: RunConfig,
  extras: Extras,
  context: Context,
  use: (solution: Solution) => Promise<T>,
  outgrown: Outgrown | undefined,
): Promise<T> {
  const [parent, fingerprint] = await Promise.all([
    findWorkParent(config, context),
    takeFingerprint(config, extras, context),
  ]);
  if (config.resume && fingerprint === undefined)
    context.log.notice("input from a pipe cannot be resumed; starting anew.");
  const work = await openWorkFolder(
    {
      store: await openStore(parent, context),
      parent,
      fingerprint,
      resume: config.resume ?? false,
      keep: config.keepWork ?? false,
      spare: extras.ownsWorkDir ? 0 : undefined,
      onOrphan: config.runner === "hadoop" ? (tag) => killTaggedJobs(tag, context, config.defines) : undefined,
    },
    context,
  );
  let outcome: "done" | "failed" | "resumable" = "done";
  try {
    const chain = new JobChain(await createRunner(config, work, context), work, config, context);
    const { labels, iterations } = outgrown
      ? await goOnInRounds(chain, outgrown)
      : await ALGORITHM_LOOPS[config.algorithm](chain, await openSource(chain, extras));
    return await use({
      labels: await prepareLabels(chain, labels, extras),
      totals: chain.totals,
      iterations,
      jobs: chain.jobs,
    });
  } catch (error) {
    outcome = isResumable(error) ? "resumable" : "failed";
    throw error;
  } finally {
    await work.close(outcome);
  }
}
