import type { CensusResult } from "../../lib/graph/census";
import type { JobSummary } from "../base/summary";
import type { ReadTotals } from "../input/reader";
import type { Changes } from "../labels/prior";
import type { RowSource } from "../labels/write";
import type { Dataset } from "../runners/runner";
import type { WorkFolder } from "../storage/work-folder";

/** A solved graph. It holds memory or a work folder until its owner closes it. */
export interface Solution {
  census: CensusResult;
  totals: ReadTotals;
  iterations: number;
  /** Writing may add to them. */
  jobs: JobSummary[];
  /** In the form that the user asked for. */
  labels: RowSource;
  /** The run's work folder, if it lies beside the output. */
  holder?: WorkFolder;
  /** To be called before the labels are written, which may move them away. */
  findChanges(earlier: Dataset | undefined): Promise<Changes>;
  /** After a `failure`, it keeps what a resume could use. */
  close(failure?: unknown): Promise<void>;
}
