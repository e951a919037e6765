import type { CensusResult } from "../../lib/graph/census";
import type { JobChain } from "../jobs/chain";
import type { JobInput } from "../jobs/job-input";
import type { Dataset } from "../runners/runner";

export interface Answer {
  /** One row for each node, with its label. */
  labels: Dataset;
  iterations: number;
  /** If it is known already. Otherwise the labels are counted. */
  census?: CensusResult;
}

/** A loop that asks for jobs and reads their counters. It never knows which runner runs them. */
export type Algorithm = (chain: JobChain, source: JobInput) => Promise<Answer>;
