// What a summary tells of a solved graph.
import type { Labelled } from "../../lib/features/feature";
import { type CensusResult, countNodes } from "../../lib/graph/census";
import { secondsSince } from "../base/clock";
import type { InputOptions } from "../base/input-options";
import type { JobSummary } from "../base/summary";
import type { ReadTotals } from "../input/messages";

export type Counts = Pick<Labelled, "census" | "hubs" | "cutsByRule" | "details">;

export interface Solution extends Counts {
  /** With `--thresholds`: the counts for each, in the order given. The solution's own are those of the lowest. */
  byThreshold?: Counts[];
  totals: ReadTotals;
  iterations: number;
  jobs: JobSummary[];
}

/** From the counts for each threshold, or from the only ones. */
export function describeCounts(
  all: Counts[],
  { thresholds }: InputOptions,
): Pick<Solution, keyof Counts | "byThreshold"> {
  const { census, hubs, cutsByRule, details } = all[thresholds?.indexOf(Math.min(...thresholds)) ?? 0];
  return { census, hubs, cutsByRule, details, byThreshold: thresholds && all };
}

/** The summary's entry for a labelling that this process made in one pass. */
export function describePass(name: string, census: CensusResult, started: number): JobSummary {
  const outputRecords = countNodes(census);
  return { name, iteration: 1, seconds: secondsSince(started), reducers: 0, shuffledRecords: 0, outputRecords };
}
