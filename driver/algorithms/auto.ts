// `auto` (after PACC: Park et al., 2020): shrink by union-find wherever pairs pass through memory, and finish in one
// task as soon as the rest fits.
import { Graph } from "../../lib/blocks/kinds";
import { contract, finish } from "../../lib/rounds/contract";
import { RoundCounter } from "../../lib/rounds/live";
import { only } from "../../lib/steps/engine";
import type { StepCall } from "../../lib/steps/step";
import { type JobChain, type JobRequest, sizeOf } from "../jobs/chain";
import type { JobInput } from "../jobs/job-input";
import { dropNotes } from "../jobs/notes";
import { runStepJob } from "../jobs/step-job";
import type { Answer, Ending } from "./answer";
import { canFinish, checkCensus } from "./finish";
import { solveInRounds } from "./rounds";

/** Contracting is worth a job of its own only if it may leave so little that one task can finish. */
const MOST_SHRINKAGE = 16;

const WITHOUT_CENSUS: StepCall = only([Graph.label, Graph.valueLabel]);

/** One job, if all fits. Otherwise the rounds take over from what it contracted. */
async function finishAtOnce(chain: JobChain, inputs: JobRequest["inputs"], ending: Ending): Promise<Answer> {
  const { work, runner, config } = chain;
  const { after } = ending;
  // A part of plain rows has no room for the census, so they must be all the labels, from which it can be taken.
  const asRows = after.length === 0 && ending.wantsRows(sizeOf(inputs).bytes);
  const step = finish({ hasValues: config.linkOn !== undefined, hasCensus: !asRows });
  const outcome = await runStepJob(chain, {
    step,
    iteration: 1,
    inputs,
    after,
    asRows,
    census: asRows ? undefined : "first",
  });
  const { output, count, summary, notes } = outcome;
  summary.livePairs = count(RoundCounter.livePairs);
  if (summary.livePairs > 0) {
    summary.iteration = 0;
    return solveInRounds(chain, [output], ending, summary.livePairs / 2);
  }
  if (!asRows) return { labels: { ...output, maps: [WITHOUT_CENSUS] }, iterations: 1, census: checkCensus(outcome) };
  const labels = notes === 0 ? output : await work.step("labels", (path) => dropNotes(runner.store, output, path));
  return { labels, iterations: 1 };
}

export async function solveByAuto(chain: JobChain, { inPlace, datasets }: JobInput, ending: Ending): Promise<Answer> {
  const inputs = inPlace ?? datasets;
  const others = inPlace ? datasets : [];
  const { pairs } = sizeOf(inputs);
  // A job reads either the user's files or datasets.
  if (others.length === 0) {
    if (canFinish(chain, inputs, pairs, 2 * pairs)) return finishAtOnce(chain, inputs, ending);
    if (!canFinish(chain, inputs, pairs / MOST_SHRINKAGE, pairs / MOST_SHRINKAGE))
      return solveInRounds(chain, inputs, ending);
  }
  const { output, count, summary } = await runStepJob(chain, { step: contract(), inputs });
  summary.livePairs = summary.outputRecords;
  if (!inPlace) await chain.discard(...datasets);
  const rest = [output, ...others];
  const nodes = count(RoundCounter.tableNodes) + 2 * sizeOf(others).pairs;
  return (canFinish(chain, rest, sizeOf(rest).pairs, nodes) ? finishAtOnce : solveInRounds)(chain, rest, ending);
}
