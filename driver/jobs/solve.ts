// Solves a graph by a chain of jobs, in a work folder.
import { tmpdir } from "node:os";
import { CcfError, Exit } from "../../lib/errors";
import { countOf } from "../../lib/text";
import { ALGORITHM_LOOPS } from "../algorithms";
import type { Answer } from "../algorithms/answer";
import { solveContracted } from "../algorithms/auto";
import type { Solver } from "../in-memory/solver";
import { collectGarbage, spill } from "../in-memory/spill";
import type { Context } from "../log";
import { ClosedPipe } from "../output/stdout";
import { localMemoryOf, type Plan } from "../run/plan";
import type { Extras } from "../run/result";
import type { Outgrown, Solution } from "../run/solve";
import { secondsSince } from "../run/summary";
import { killTaggedJobs } from "../runners/hadoop/kill";
import { createHadoopRunner } from "../runners/hadoop/runner";
import { findDefaultWorkFolder } from "../runners/hadoop/work-parent";
import { createLocalRunner } from "../runners/local/runner";
import type { Runner } from "../runners/runner";
import { openStore } from "../stores/open";
import { openWorkFolder, type WorkFolder } from "../work/folder";
import { JobChain } from "./chain";
import { takeFingerprint } from "./fingerprint";
import { LostRecords } from "./reconcile";
import { prepareLabels } from "./result";
import { openSource } from "./source";

export async function findWorkParent({ workDir, runner, defines }: Plan, context: Context): Promise<string> {
  return workDir ?? (runner === "hadoop" ? await findDefaultWorkFolder(context, defines) : tmpdir());
}

export async function createRunner(plan: Plan, work: WorkFolder, context: Context): Promise<Runner> {
  const { tag, localScratch } = work;
  if (plan.runner === "hadoop") return createHadoopRunner({ ...plan, tag, localScratch }, context);
  return createLocalRunner(localMemoryOf(plan), localScratch, context);
}

/** Whether the same command could get further another time. */
function isResumable(error: unknown): boolean {
  if (error instanceof LostRecords || error instanceof ClosedPipe) return false;
  return !(error instanceof CcfError) || error.exitCode === Exit.failed;
}

async function goOnInRounds(chain: JobChain, outgrown: Outgrown): Promise<Answer> {
  const { plan, context, work } = chain;
  const limit = plan.localLimit === undefined ? "--memory" : `a --local-limit of ${countOf(plan.localLimit, "pair")}`;
  context.log.notice(`the graph does not fit in ${limit}, so it is solved in rounds, on disk.`);
  const { totals, seconds, ...contracted } = await work.step("contract", async (path) => ({
    ...(await spill(outgrown.solver as Solver, plan.order, path)),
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
  plan: Plan,
  extras: Extras,
  context: Context,
  use: (solution: Solution) => Promise<T>,
  outgrown: Outgrown | undefined,
): Promise<T> {
  const [parent, fingerprint] = await Promise.all([
    findWorkParent(plan, context),
    takeFingerprint(plan, extras, context),
  ]);
  if (plan.resume && fingerprint === undefined)
    context.log.notice("input from a pipe cannot be resumed; starting anew.");
  const work = await openWorkFolder(
    {
      store: await openStore(parent, context),
      parent,
      fingerprint,
      resume: plan.resume ?? false,
      keep: plan.keepWork ?? false,
      spare: extras.ownsWorkDir ? 0 : undefined,
      onOrphan: plan.runner === "hadoop" ? (tag) => killTaggedJobs(tag, context, plan.defines) : undefined,
    },
    context,
  );
  let outcome: "done" | "failed" | "resumable" = "done";
  try {
    const chain = new JobChain(await createRunner(plan, work, context), work, plan, context);
    const { labels, iterations } = outgrown
      ? await goOnInRounds(chain, outgrown)
      : await ALGORITHM_LOOPS[plan.algorithm](chain, await openSource(chain, extras));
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
