import type { Summary } from "../run/summary";

export interface Run {
  name: string;
  summary: Summary;
}

/** One generation of a refresh state. */
export interface TrendPoint
  extends Pick<Summary, "finishedAt" | "seconds" | "edges" | "nodes" | "components" | "largestComponent"> {
  generation: number;
}

export interface Trend {
  name: string;
  /** Oldest first. */
  points: TrendPoint[];
}

/** All that a page shows. A state gives a trend and, for its newest generation, a run. */
export interface Report {
  runs: Run[];
  trends: Trend[];
}
