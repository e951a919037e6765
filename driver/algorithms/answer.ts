import type { CensusResult } from "../../lib/graph/census";
import type { StepCall } from "../../lib/steps/step";
import type { JobChain } from "../jobs/chain";
import type { JobInput } from "../jobs/job-input";
import type { Dataset } from "../runners/runner";

export interface Answer {
  /** Each node with its label. */
  labels: Dataset;
  iterations: number;
  /** If it is known already. Otherwise the labels are counted. */
  census?: CensusResult;
}

/** What the last job of `auto` does with the labels. The classic algorithms always write every node's plain row. */
export interface Ending {
  /** Map-only steps that are folded into its reducers. */
  after: StepCall[];
  /** Whether it should write plain rows, and not blocks, if the labels take about so many bytes. */
  wantsRows(bytes: number): boolean;
}

/** A loop that asks for jobs and reads their counters. It never knows which runner runs them. */
export type Algorithm = (chain: JobChain, source: JobInput, ending: Ending) => Promise<Answer>;
