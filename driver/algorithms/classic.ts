// The frame of `ccf`, `star` and `cc-mr`: iterate over plain pairs until nothing changes, then give every node its row.
import { basename } from "node:path";
import { CcfError, Exit } from "../../lib/base/errors";
import { Counter } from "../../lib/task/counters";
import { Setting } from "../../lib/task/settings";
import type { JobChain } from "../jobs/chain";
import { type JobInput, readSource } from "../jobs/job-input";
import type { Dataset } from "../runners/runner";
import type { Answer } from "./answer";

/** Runs one iteration's jobs. */
export type Iterate = (inputs: Dataset[], iteration: number) => Promise<{ output: Dataset; changes: number }>;

async function complete(chain: JobChain, pairs: Dataset, first: Dataset[]): Promise<Dataset> {
  const { output, countMapped } = await chain.run({
    name: "complete",
    inputs: [pairs, ...first],
    mapper: "complete-mapper",
    reduce: { reducer: "complete-reducer", shuffle: "secondary" },
    env: { [Setting.labelsFolder]: basename(pairs.path) || "none" },
  });
  if (countMapped(Counter.labelRows) === pairs.rows) return output;
  throw new CcfError(
    Exit.failed,
    "the last job's mappers could not tell their inputs apart. Set no other input format with -D.",
  );
}

export async function iterateToLabels(chain: JobChain, source: JobInput, iterate: Iterate): Promise<Answer> {
  const first = await readSource(chain, source);
  let inputs = first;
  for (let iteration = 1; ; iteration++) {
    chain.checkIteration(iteration);
    const { output, changes } = await iterate(inputs, iteration);
    if (inputs !== first) await chain.discard(inputs[0]);
    if (changes === 0) return { labels: await complete(chain, output, first), iterations: iteration };
    inputs = [output];
  }
}
