// CC-MR (Seidl, Boden and Fries, 2012): one job an iteration, over directed records, until none changes.
import { Counter } from "../../lib/task/counters";
import type { JobChain } from "../jobs/chain";
import type { JobInput } from "../jobs/job-input";
import type { Answer } from "./answer";
import { iterateToLabels } from "./classic";

export function solveByCcMr(chain: JobChain, source: JobInput): Promise<Answer> {
  return iterateToLabels(chain, source, async (inputs, iteration) => {
    const { output, count } = await chain.run({
      name: "cc-mr",
      iteration,
      inputs,
      // At first each edge goes both ways. After that a record goes to its first end only.
      mapper: iteration === 1 ? "iterate-mapper" : "dedup-mapper",
      reduce: { reducer: "cc-mr-reducer", shuffle: "secondary" },
    });
    return { output, changes: count(Counter.changes) };
  });
}
