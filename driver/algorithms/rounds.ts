// The rounds of `auto`: small-star and large-star set settled nodes aside until one task can finish the rest, and
// resolve turns all settled rows into labels. No change counter is needed, as the live pairs run out.
import { Counter } from "../../lib/task/counters";
import { Setting } from "../../lib/task/settings";
import { type JobChain, type JobRequest, sumOf } from "../jobs/chain";
import { roundReducers } from "../runners/reducer-count";
import type { Dataset } from "../runners/runner";
import type { Answer } from "./answer";
import { canFinish, capacityOf, finishJob } from "./finish";

/**
 * Small-star is worth repeating only while it removes at least this share of the pairs. The first of a series is not
 * judged: it makes the repeats that the second removes, and a large-star on those would crowd one reducer.
 */
const LEAST_GAIN = 0.05;

export interface Live {
  inputs: Dataset[];
  pairs: number;
  /** At most. */
  nodes: number;
}

/** `finishLimit` bounds the pairs for a finish, once one has not fitted. */
export async function solveInRounds(
  chain: JobChain,
  start: Live,
  finishLimit: number = Number.POSITIVE_INFINITY,
): Promise<Answer> {
  const { config, runner } = chain;
  const { rows, bytes } = sumOf(start.inputs);
  const capacity = capacityOf(runner.tableBytes, start.inputs);
  // Every round has the same reducers, so that a settled node and its anchor meet again in resolve.
  let reducers =
    config.reducers ?? roundReducers(Math.max(runner.reducersFor(2 * rows, 2 * bytes), start.nodes / capacity));
  const outputs: Dataset[] = [];
  let live = start;
  let limit = finishLimit;
  let iteration = 0;
  /** Resolve's table cannot be flushed, and holds each anchor with its label. So each job gets half the room left. */
  let anchorRoom = capacity / 2;

  async function advance(request: JobRequest): Promise<(counter: string) => number> {
    const { output, count, summary } = await chain.run(request);
    if (live === start) for (const input of start.inputs) await chain.discard(input);
    live = { inputs: [output], pairs: count(Counter.livePairs), nodes: count(Counter.liveNodes) };
    summary.livePairs = live.pairs;
    // A resumed run may have other cores or memory than the one that ran this job.
    if (request.reduce?.shuffle === "secondary") reducers = summary.reducers;
    outputs.push(output);
    return count;
  }

  function star(name: "small-star" | "large-star", env?: Record<string, string>): JobRequest {
    const reduce = { reducer: `auto-${name}-reducer`, shuffle: "secondary", reducers } as const;
    return { name, iteration, inputs: live.inputs, mapper: `auto-${name}-mapper`, reduce, env };
  }

  for (let next: "small" | "small again" | "large" = "small"; live.pairs > 0; ) {
    const { pairs } = live;
    if (pairs <= limit && canFinish(chain, start.inputs, pairs, live.nodes)) {
      await advance(finishJob(live.inputs, 0, true));
      limit = pairs / 2;
      next = "small";
    } else if (next === "large") {
      await advance(star("large-star"));
      next = "small";
    } else {
      chain.checkIteration(++iteration);
      const count = await advance(star("small-star", { [Setting.anchors]: String(Math.floor(anchorRoom / 2)) }));
      anchorRoom -= count(Counter.anchors) / reducers;
      const hasStalled: boolean = next === "small again" && live.pairs > (1 - LEAST_GAIN) * pairs;
      next = live.pairs <= 2 * live.nodes || hasStalled ? "large" : "small again";
    }
  }

  const reduce = { reducer: "resolve-reducer", shuffle: "secondary", reducers } as const;
  const { output } = await chain.run({ name: "resolve", inputs: outputs, mapper: "resolve-mapper", reduce });
  for (const settled of outputs) await chain.discard(settled);
  return { labels: output, iterations: Math.max(1, iteration) };
}
