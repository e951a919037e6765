import type { Summary } from "../../base/summary";
import type { HistoryEntry } from "../../refresh/manifest";

export interface ReportedRun {
  name: string;
  summary: Summary;
}

export interface Trend {
  name: string;
  /** Oldest first. */
  points: HistoryEntry[];
}

/** All that a page shows. A state gives a trend and, for its newest generation, a run. */
export interface Report {
  runs: ReportedRun[];
  trends: Trend[];
}
