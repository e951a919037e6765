// `auto` (after PACC: Park et al., 2020): shrink by union-find wherever pairs pass through memory, and finish in one
// task as soon as the rest fits.
import { Counter } from "../../lib/task/counters";
import { type JobChain, type JobRequest, sizeOf } from "../jobs/chain";
import type { JobInput } from "../jobs/job-input";
import { dropNotes } from "../jobs/notes";
import type { Answer } from "./answer";
import { canFinish, contractJob, finishJob } from "./finish";
import { solveInRounds } from "./rounds";

/** Contracting is worth a job of its own only if it may leave so little that one task can finish. */
const MOST_SHRINKAGE = 16;

/** One job, if all fits. Otherwise the rounds take over from what it contracted. */
async function finishAtOnce(chain: JobChain, inputs: JobRequest["inputs"]): Promise<Answer> {
  const { output, count, summary, notes } = await chain.run(finishJob(inputs, 1));
  summary.livePairs = count(Counter.livePairs);
  if (summary.livePairs > 0) {
    summary.iteration = 0;
    return solveInRounds(chain, [output], summary.livePairs / 2);
  }
  const { work, runner } = chain;
  const labels = notes === 0 ? output : await work.step("labels", (path) => dropNotes(runner.store, output, path));
  return { labels, iterations: 1 };
}

export async function solveByAuto(chain: JobChain, { inPlace, datasets }: JobInput): Promise<Answer> {
  const inputs = inPlace ?? datasets;
  const others = inPlace ? datasets : [];
  const { pairs } = sizeOf(inputs);
  // A job reads either the user's files or datasets.
  if (others.length === 0) {
    if (canFinish(chain, inputs, pairs, 2 * pairs)) return finishAtOnce(chain, inputs);
    if (!canFinish(chain, inputs, pairs / MOST_SHRINKAGE, pairs / MOST_SHRINKAGE)) return solveInRounds(chain, inputs);
  }
  const { output, count, summary } = await chain.run(contractJob(inputs));
  summary.livePairs = summary.outputRecords;
  if (!inPlace) await chain.discard(...datasets);
  const rest = [output, ...others];
  const nodes = count(Counter.tableNodes) + 2 * sizeOf(others).pairs;
  return canFinish(chain, rest, sizeOf(rest).pairs, nodes) ? finishAtOnce(chain, rest) : solveInRounds(chain, rest);
}
