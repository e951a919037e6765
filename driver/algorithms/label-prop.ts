// Hash-Min, as in PEGASUS, with the compression and the local finish of Angel's CC. Each compression replaces the
// graph by the graph between its labels; at the end the answer is joined back through all of them.
import { type FinishSettings, finish } from "../../lib/rounds/contract";
import { RoundCounter } from "../../lib/rounds/live";
import { Counter } from "../../lib/task/counters";
import type { JobChain } from "../jobs/chain";
import { type JobInput, readSource } from "../jobs/job-input";
import { runStepJob } from "../jobs/step-job";
import type { Dataset } from "../runners/runner";
import type { Answer } from "./answer";
import { dedupJob } from "./ccf";
import { canFinish } from "./finish";

/** The finish writes plain rows for the classic jobs after it, which take a key's value for a node like any other. */
const AS_ROWS: FinishSettings = { hasValues: false, hasCensus: false };

async function compress(chain: JobChain, state: Dataset, iteration: number): Promise<Dataset> {
  const reduce = { reducer: "compress-reducer", shuffle: "secondary" } as const;
  const repeated = await chain.run({ name: "compress", iteration, inputs: [state], mapper: "compress-mapper", reduce });
  const { output } = await chain.run(dedupJob(repeated.output, iteration));
  await chain.discard(repeated.output);
  return output;
}

/** Labels the nodes of each level by the answer for the level above it. */
async function expand(chain: JobChain, levels: Dataset[], top: Dataset[]): Promise<Dataset> {
  const reduce = { reducer: "expand-reducer", shuffle: "secondary" } as const;
  let answer = top;
  for (const state of levels.toReversed()) {
    answer = [
      (await chain.run({ name: "expand", inputs: [state, ...answer], mapper: "expand-mapper", reduce })).output,
    ];
  }
  return answer[0];
}

export async function solveByLabelProp(chain: JobChain, source: JobInput): Promise<Answer> {
  const { compressEvery } = chain.config;
  const reduce = { reducer: "propagate-reducer", shuffle: "tertiary" } as const;
  const levels: Dataset[] = [];
  let inputs = await readSource(chain, source);
  for (let iteration = 1; ; iteration++) {
    chain.checkIteration(iteration);
    const answer = async (top: Dataset[]): Promise<Answer> => ({
      labels: await expand(chain, levels, top),
      iterations: iteration,
    });
    const { output: state, count } = await chain.run({
      name: "propagate",
      iteration,
      inputs,
      mapper: "propagate-mapper",
      reduce,
    });
    await chain.discard(...inputs);
    inputs = [state];
    const isStable = count(Counter.changes) === 0;
    if (!isStable && (compressEvery === 0 || iteration % compressEvery !== 0)) continue;
    levels.push(state);
    if (isStable) return answer([]);
    const pairs = await compress(chain, state, iteration);
    inputs = [pairs];
    if (canFinish(chain, inputs, pairs.rows, 2 * pairs.rows)) {
      const finished = await runStepJob(chain, { step: finish(AS_ROWS), iteration, inputs, asRows: true });
      if (finished.count(RoundCounter.livePairs) === 0) return answer([finished.output]);
      inputs = [finished.output];
    }
  }
}
