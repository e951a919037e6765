// The rounds of `auto`: small-star and large-star settle nodes until one task can finish the rest, and resolve gives the
// settled nodes their labels. No change counter is needed, as the live pairs run out.
import { MAX_PARTITIONS } from "../../lib/blocks/line";
import { largeStar } from "../../lib/rounds/large-star";
import { RoundCounter } from "../../lib/rounds/live";
import { TABLE_SHARE } from "../../lib/rounds/partition";
import { resolve } from "../../lib/rounds/resolve";
import { settleRest } from "../../lib/rounds/settle-rest";
import { smallStar } from "../../lib/rounds/small-star";
import { Setting } from "../../lib/task/settings";
import { tableNodesOf } from "../base/config";
import { type JobChain, type JobRequest, sizeOf } from "../jobs/chain";
import { runStepJob, type StepRequest } from "../jobs/step-job";
import type { Dataset } from "../runners/runner";
import type { Answer, Ending } from "./answer";
import { canFinish, capacityOf, checkCensus } from "./finish";

/**
 * Small-star is worth repeating only while it removes at least this share of the edges. The first of a series is not
 * judged: it makes the repeats that the second removes, and a large-star on those would crowd one reducer.
 */
const LEAST_GAIN = 0.05;
/** A larger partition outgrows the processor's caches. More partitions than this gain less than their leaves cost. */
const BEST_PARTITION_PAIRS: number = 2 ** 15;
const MOST_FOR_SPEED = 256;
/** A giant component keeps a leaf in each partition, and these must be a small share of what one task can finish. */
const LEAVES_SHARE: number = 1 / 32;

/** The size of so many pairs of those of `like`. */
function bytesOf(pairs: number, like: JobRequest["inputs"]): number {
  const { pairs: all, bytes } = sizeOf(like);
  return (bytes * pairs) / Math.max(1, all);
}

function chooseReducers({ config, runner }: JobChain, pairs: number, like: JobRequest["inputs"]): number {
  return config.reducers ?? runner.reducersForBlocks(bytesOf(pairs, like));
}

/** Every job has the same partitions, so that a settled node and its anchor meet again in resolve. */
function choosePartitions(chain: JobChain, inputs: JobRequest["inputs"]): number {
  const { pairs } = sizeOf(inputs);
  const reducers = chooseReducers(chain, pairs, inputs);
  const fitting = capacityOf(TABLE_SHARE * chain.runner.tableBytes, inputs);
  const nodes = Math.min(fitting, tableNodesOf(chain.config) ?? fitting);
  const forSpeed = Math.min(MOST_FOR_SPEED, pairs / BEST_PARTITION_PAIRS);
  const wanted = Math.min(Math.max((2 * pairs) / nodes, forSpeed), LEAVES_SHARE * nodes);
  return Math.min(MAX_PARTITIONS, reducers * Math.max(1, Math.round(wanted / reducers)));
}

/** `finishLimit` bounds the pairs for a finish, once one has not fitted. */
export async function solveInRounds(
  chain: JobChain,
  start: JobRequest["inputs"],
  { after, wantsRows }: Ending,
  finishLimit: number = Number.POSITIVE_INFINITY,
): Promise<Answer> {
  let partitions = choosePartitions(chain, start);
  const outputs: Dataset[] = [];
  let live = { edges: sizeOf(start).pairs, leaves: 0, nodes: Number.POSITIVE_INFINITY };
  let limit = finishLimit;
  let iteration = 0;

  /** A job of the rounds over so many pairs. Its mappers write up to three IDs for the two of a pair. */
  function describe(inputs: JobRequest["inputs"], pairs: number, isGathered = false): Omit<StepRequest, "step"> {
    const reducers = isGathered ? 1 : Math.min(partitions, chooseReducers(chain, pairs, start));
    return { inputs, shuffle: { partitions, reducers, isGathered }, mapBytes: 1.5 * bytesOf(pairs, start) };
  }

  async function advance(request: StepRequest): Promise<void> {
    const { output, count, summary, env } = await runStepJob(chain, request);
    // A resumed run may have other cores or memory than the one that ran this job.
    partitions = Number(env[Setting.partitions]);
    const leaves = count(RoundCounter.liveLeaves);
    summary.livePairs = count(RoundCounter.livePairs);
    live = { edges: summary.livePairs - leaves, leaves, nodes: count(RoundCounter.liveNodes) };
    if (outputs.length === 0 && Array.isArray(start)) await chain.discard(...start);
    outputs.push(output);
  }

  for (let next: "small" | "small again" | "large" = "small"; outputs.length === 0 || live.edges + live.leaves > 0; ) {
    const { edges, leaves, nodes } = live;
    const pairs = edges + leaves;
    const inputs = outputs.length > 0 ? outputs.slice(-1) : start;
    if (outputs.length > 0 && pairs <= limit && canFinish(chain, start, pairs, nodes / TABLE_SHARE)) {
      await advance({ name: "finish", step: settleRest(), ...describe(inputs, pairs, true) });
      limit = pairs / 2;
      next = "small";
    } else if (next === "large") {
      await advance({ step: largeStar(), iteration, ...describe(inputs, pairs) });
      next = "small";
    } else {
      chain.checkIteration(++iteration);
      await advance({ step: smallStar({ round: iteration }), iteration, ...describe(inputs, pairs) });
      const hasStalled: boolean = next === "small again" && live.edges > (1 - LEAST_GAIN) * edges;
      next = live.edges <= 2 * live.nodes + live.leaves || hasStalled ? "large" : "small again";
    }
  }

  const { pairs, bytes } = sizeOf(start);
  const last = { step: resolve(), after, asRows: wantsRows(bytes), census: "apart" } as const;
  const resolved = await runStepJob(chain, { ...last, ...describe(outputs, pairs) });
  await chain.discard(...outputs);
  return { labels: resolved.output, census: checkCensus(resolved), iterations: iteration };
}
