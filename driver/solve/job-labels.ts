// An algorithm, with the jobs that stand before and after it: for thresholds, hubs and records.
import { listLevels } from "../../lib/ids/levels";
import { ALGORITHM_LOOPS } from "../algorithms";
import { worksBesideOutput } from "../base/config";
import { takeLabelCensus } from "../jobs/census";
import type { JobChain } from "../jobs/chain";
import { findChangesByJob, rowsOfDataset } from "../jobs/changes";
import { cutHubs } from "../jobs/hubs";
import { type JobInput, readSource } from "../jobs/job-input";
import { prepareLabels } from "../jobs/labels-out";
import { selectRows } from "../jobs/records";
import { joinColumns, selectPairs } from "../jobs/thresholds";
import type { PriorLabels } from "../labels/prior";
import type { Dataset } from "../runners/runner";
import { type Counts, describeCounts, type Solution } from "./solution";

interface Labelling extends Counts {
  /** With the keys' values, and without. */
  all: Dataset;
  labels: Dataset;
  iterations: number;
}

async function label(chain: JobChain, source: JobInput): Promise<Labelling> {
  const { algorithm, maxDegree, linkOn } = chain.config;
  const cut = maxDegree === undefined ? undefined : await cutHubs(chain, await readSource(chain, source));
  const answer = await ALGORITHM_LOOPS[algorithm](chain, cut ? { datasets: cut.pairs } : source);
  const labels = linkOn === undefined ? answer.labels : await selectRows(chain, answer.labels, "records");
  const census = (linkOn === undefined && answer.census) || (await takeLabelCensus(chain, labels));
  return { all: answer.labels, labels, census, hubs: cut?.hubs, iterations: answer.iterations };
}

async function labelAtThresholds(chain: JobChain, source: JobInput): Promise<Labelling[]> {
  const { thresholds, maxDegree } = chain.config;
  const pairs = await readSource(chain, source);
  const found: Labelling[] = [];
  let higher: Dataset | undefined;
  for (const { level, column } of listLevels(thresholds)) {
    found[column] = await label(chain, { datasets: [await selectPairs(chain, pairs, level, higher)] });
    // A lower threshold may make a hub of a node that a higher one links.
    if (maxDegree === undefined) higher = found[column].all;
  }
  await chain.discard(...pairs);
  return found;
}

export async function solveSource(
  chain: JobChain,
  source: JobInput,
  { keepsValues }: PriorLabels,
): Promise<Omit<Solution, "close">> {
  const { config } = chain;
  const found = config.thresholds ? await labelAtThresholds(chain, source) : [await label(chain, source)];
  const [{ all, labels }] = found;
  const columns = found.map((each: Labelling): Dataset => each.labels);
  return {
    ...describeCounts(found, config),
    values: keepsValues ? rowsOfDataset(chain, await selectRows(chain, all, "values")) : undefined,
    totals: chain.totals,
    iterations: found.reduce((sum, { iterations }) => sum + iterations, 0),
    jobs: chain.jobs,
    labels: await (config.thresholds ? joinColumns(chain, columns) : prepareLabels(chain, labels)),
    holder: worksBesideOutput(config) ? chain.work : undefined,
    findChanges: (earlier) => findChangesByJob(chain, labels, earlier),
  };
}
