// CCF (Kardes, Agrawal, Wang and Sun, 2014): iterate and dedup, until an iteration makes no new pair.

import { formatCount } from "../../lib/base/text";
import { sumOf } from "../../lib/rows/volume";
import { Counter } from "../../lib/task/counters";
import type { JobChain, JobRequest } from "../jobs/chain";
import type { JobInput } from "../jobs/job-input";
import type { Dataset } from "../runners/runner";
import type { Answer } from "./answer";
import { iterateToLabels } from "./classic";

/** Pairs "keep doubling" once they have grown by this factor so many times in a row, to so many times the input. */
const DOUBLING = { factor: 1.6, times: 3, total: 8 } as const;

export function dedupJob(pairs: Dataset, iteration: number): JobRequest {
  const reduce = { reducer: "dedup-reducer", shuffle: "by-pair" } as const;
  return { name: "dedup", iteration, inputs: [pairs], mapper: "dedup-mapper", reduce };
}

function keepsDoubling(sizes: number[]): boolean {
  const [first, ...last] = sizes.slice(-DOUBLING.times - 1);
  const isDoubling = last.every((size, i) => size >= DOUBLING.factor * (last[i - 1] ?? first));
  return last.length === DOUBLING.times && isDoubling && sizes[sizes.length - 1] > DOUBLING.total * sizes[0];
}

export function solveByCcf(chain: JobChain, source: JobInput, reduce: JobRequest["reduce"]): Promise<Answer> {
  const sizes: number[] = [];
  let hasWarned = false;
  return iterateToLabels(chain, source, async (inputs, iteration) => {
    sizes.push(sumOf(inputs).rows);
    if (!hasWarned && keepsDoubling(sizes)) {
      hasWarned = true;
      chain.context.log.warn(
        `CCF's pairs keep doubling, from ${formatCount(sizes[0])} to ${formatCount(sumOf(inputs).rows)} so far, as they ` +
          "do on long paths. --algorithm auto gives the same labels without that.",
      );
    }
    const iterated = await chain.run({ name: "iterate", iteration, inputs, mapper: "iterate-mapper", reduce });
    const { output } = await chain.run(dedupJob(iterated.output, iteration));
    await chain.discard(iterated.output);
    iterated.summary.newPairs = iterated.count(Counter.newPair);
    return { output, changes: iterated.summary.newPairs };
  });
}
