import { type CensusResult, countNodes } from "../../lib/graph/census";
import { secondsSince } from "../base/clock";
import type { InputOptions } from "../base/input-options";
import type { JobSummary } from "../base/summary";
import type { ReadTotals } from "../input/messages";
import type { Changes } from "../labels/prior";
import type { RowSource } from "../labels/write";
import type { Dataset } from "../runners/runner";
import type { WorkFolder } from "../storage/work-folder";

export interface Counts {
  census: CensusResult;
  /** With `--max-degree`: the hubs, with their degrees for sizes. */
  hubs?: CensusResult;
}

/** A solved graph. It holds memory or a work folder until its owner closes it. */
export interface Solution extends Counts {
  /** With `--thresholds`: the counts for each, in the order given. The solution's own are those of the lowest. */
  byThreshold?: Counts[];
  totals: ReadTotals;
  iterations: number;
  /** Writing may add to them. */
  jobs: JobSummary[];
  /** In the form that the user asked for. */
  labels: RowSource;
  /** With `--link-on`, in a refresh: each value of a key, with its label. */
  values?: RowSource & { rows?: number };
  /** The run's work folder, if it lies beside the output. */
  holder?: WorkFolder;
  /** To be called before the labels are written, which may move them away. */
  findChanges(earlier: Dataset | undefined): Promise<Changes>;
  /** After a `failure`, it keeps what a resume could use. */
  close(failure?: unknown): Promise<void>;
}

/** From the counts for each threshold, or from the only ones. */
export function describeCounts(
  all: Counts[],
  { thresholds }: InputOptions,
): Pick<Solution, keyof Counts | "byThreshold"> {
  const { census, hubs } = all[thresholds?.indexOf(Math.min(...thresholds)) ?? 0];
  return { census, hubs, byThreshold: thresholds && all };
}

/** What the summary says of a graph that this process solved in one pass. */
export function describePass(
  name: string,
  census: CensusResult,
  started: number,
): Pick<Solution, "census" | "iterations" | "jobs"> {
  const outputRecords = countNodes(census);
  const job = { name, iteration: 1, seconds: secondsSince(started), reducers: 0, shuffledRecords: 0, outputRecords };
  return { census, iterations: 1, jobs: [job] };
}
