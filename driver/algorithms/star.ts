// Large-star and small-star in turn (Kiveris et al., 2014), until neither moves a pair.
import { Counter } from "../../lib/task/counters";
import type { JobChain } from "../jobs/chain";
import type { JobInput } from "../jobs/job-input";
import type { Answer } from "./answer";
import { iterateToLabels } from "./classic";

export function solveByStar(chain: JobChain, source: JobInput): Promise<Answer> {
  return iterateToLabels(chain, source, async (inputs, iteration) => {
    const large = await chain.run({
      name: "large-star",
      iteration,
      inputs,
      mapper: "iterate-mapper",
      reduce: { reducer: "large-star-reducer", shuffle: "secondary" },
    });
    const small = await chain.run({
      name: "small-star",
      iteration,
      inputs: [large.output],
      mapper: "small-star-mapper",
      reduce: { reducer: "small-star-reducer", shuffle: "secondary" },
    });
    await chain.discard(large.output);
    return { output: small.output, changes: large.count(Counter.changes) + small.count(Counter.changes) };
  });
}
