// `auto` (after PACC: Park et al., 2020): shrink by union-find wherever pairs pass through memory, and finish in one
// task as soon as the rest fits.
import { Counter } from "../../lib/task/counters";
import { type JobChain, type JobRequest, sizeOf, sumOf } from "../jobs/chain";
import type { JobInput } from "../jobs/job-input";
import type { Dataset } from "../runners/runner";
import type { Answer } from "./answer";
import { canFinish, finishJob } from "./finish";
import { solveInRounds } from "./rounds";

/** One job, if all fits. Otherwise the rounds take over from what it contracted. */
async function finishAtOnce(chain: JobChain, inputs: JobRequest["inputs"]): Promise<Answer> {
  const { output, count, summary } = await chain.run(finishJob(inputs, 1));
  const pairs = count(Counter.livePairs);
  summary.livePairs = pairs;
  if (pairs > 0) {
    summary.iteration = 0;
    return solveInRounds(chain, { inputs: [output], pairs, nodes: count(Counter.liveNodes) }, pairs / 2);
  }
  // Notes on bad lines lie among the labels. Labels are pairs too, and a second pass leaves the notes out.
  return count(Counter.notes) > 0 ? finishAtOnce(chain, [output]) : { labels: output, iterations: 1 };
}

/** Goes on from contract's output, which has at most `nodes` nodes. */
function solveContracted(chain: JobChain, inputs: Dataset[], nodes: number): Promise<Answer> {
  const pairs = sumOf(inputs).rows;
  return canFinish(chain, inputs, pairs, nodes)
    ? finishAtOnce(chain, inputs)
    : solveInRounds(chain, { inputs, pairs, nodes });
}

export async function solveByAuto(chain: JobChain, { inPlace, datasets }: JobInput): Promise<Answer> {
  const inputs = inPlace ?? datasets;
  const others = inPlace ? datasets : [];
  const { rows } = sizeOf(inputs);
  if (others.length === 0 && canFinish(chain, inputs, rows, 2 * rows)) return finishAtOnce(chain, inputs);
  const { output, count, summary } = await chain.run({ name: "contract", inputs, mapper: "contract-mapper" });
  summary.livePairs = output.rows;
  if (!inPlace) for (const staged of datasets) await chain.discard(staged);
  return solveContracted(chain, [output, ...others], count(Counter.tableNodes) + 2 * sumOf(others).rows);
}
