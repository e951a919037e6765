// Goes on with a graph that has filled the table: on disk if its nodes fit in memory as numbers, and otherwise in rounds.

import { countOf } from "../../lib/base/text";
import type { RunConfig } from "../base/config";
import type { Context } from "../base/log";
import type { Reader } from "../input/blocks";
import type { ReadTotals } from "../input/messages";
import type { JobChain } from "../jobs/chain";
import { findChangesByJob } from "../jobs/changes";
import { takesBlocks } from "../jobs/job-input";
import type { PriorLabels } from "../labels/prior";
import type { Dataset } from "../runners/runner";
import { solveWithChain } from "./by-jobs";
import { solveSource } from "./job-labels";
import type { DiskLimits } from "./limits";
import type { Run } from "./on-disk/runs";
import type { Scratch } from "./on-disk/scratch";
import { DiskSolver } from "./on-disk/solver";
import { type Counts, describeCounts, describePass, type Solution } from "./solution";
import type { ThreadRows } from "./threads/rows";

/** The journal's name for the pairs that the rounds start from. */
const SPILLED = "spill";

/** A full table, and the input that it has not taken. */
export interface Overflow {
  reader: Reader;
  started: number;
  limits: DiskLimits;
  spill(scratch: Scratch): Promise<Run[]>;
  /** Frees the table. */
  close(): Promise<void>;
}

function listRows(solver: DiskSolver, { thresholds, outputFormat, omitRoots, output }: RunConfig): ThreadRows {
  if (thresholds) return solver.writeColumns(!output);
  if (outputFormat === "groups") return solver.writeGroups(!output);
  return solver.writeLabels(omitRoots ? "members" : "labels", !output);
}

/** Changes are found by a job, from the labels as a dataset. */
async function describeOnDisk(
  chain: JobChain,
  solver: DiskSolver,
  counts: Counts[],
  started: number,
): Promise<Omit<Solution, "close">> {
  const { config, work } = chain;
  const { jobs, ...pass } = describePass("on-disk", counts[0].census, started);
  chain.jobs.push(...jobs);
  const store = (): Promise<Dataset> =>
    work.step(
      "labels",
      async (path): Promise<Dataset> => ({
        kind: "dataset",
        path,
        ...(await solver.writeLabels("labels", false).writeParts(path)),
      }),
    );
  return {
    ...pass,
    ...describeCounts(counts, config),
    totals: chain.totals,
    jobs: chain.jobs,
    labels: listRows(solver, config),
    values: solver.writeLabels("values", false),
    findChanges: async (earlier) => findChangesByJob(chain, await store(), earlier),
  };
}

async function solveInRounds(
  chain: JobChain,
  solver: DiskSolver,
  prior: PriorLabels,
): Promise<Omit<Solution, "close">> {
  const { localLimit } = chain.config;
  const limit = localLimit === undefined ? "--memory" : `a --local-limit of ${countOf(localLimit, "pair")}`;
  chain.context.log.notice(`the graph does not fit in ${limit}, so it is solved in rounds, on disk.`);
  const { dataset, totals } = await chain.work.step(
    SPILLED,
    async (path): Promise<{ dataset: Dataset; totals: ReadTotals }> => ({
      dataset: await solver.writePairs(path, takesBlocks(chain.config)),
      totals: chain.totals,
    }),
  );
  await solver.close();
  chain.totals = totals;
  return solveSource(chain, { datasets: [dataset] }, prior);
}

export async function solvePastMemory(
  overflow: Overflow,
  config: RunConfig,
  context: Context,
  prior: PriorLabels,
): Promise<Solution> {
  const { reader } = overflow;
  const values = config.linkOn === undefined ? "none" : prior.keepsValues ? "kept" : "dropped";
  let solver: DiskSolver | undefined;

  async function goOn(chain: JobChain): Promise<Omit<Solution, "close">> {
    solver = new DiskSolver(chain.work.localScratch, overflow.limits, { order: config.order, values }, config, context);
    const runs = chain.work.isFinished(SPILLED) ? undefined : await overflow.spill(solver.files.open());
    await overflow.close();
    if (runs === undefined) return solveInRounds(chain, solver, prior);
    await solver.read(reader, runs);
    chain.totals = reader.finish();
    const numbered = config.localLimit === undefined ? await solver.number() : undefined;
    if (numbered === undefined) return solveInRounds(chain, solver, prior);
    context.log.notice("the IDs do not fit in --memory, so they are kept on disk.");
    return describeOnDisk(chain, solver, await solver.link(...numbered), overflow.started);
  }

  try {
    return await solveWithChain(config, context, prior, goOn, async () => solver?.close());
  } finally {
    await overflow.close();
  }
}
