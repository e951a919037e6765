// What goes into the making of a generation, and what comes of it.
import type { EventCounts } from "../../lib/generation/events";
import type { Table, Tally } from "../../lib/generation/tables";
import type { CensusResult } from "../../lib/graph/census";
import type { ChangeCounts } from "../../lib/rows/changes";
import type { RunOptions } from "../base/run-options";
import type { Summary } from "../base/summary";
import type { ReadOptions } from "../input/read-options";
import type { Dataset } from "../runners/runner";
import type { RefreshOptions } from "./options";
import type { RefreshPlan } from "./plan";
import type { Sources } from "./sources";
import type { StateFolder } from "./state";

/** A refresh that has made its plan. */
export interface PlannedRefresh {
  state: StateFolder;
  options: RefreshOptions;
  sources: Sources;
  plan: RefreshPlan;
  generation: number;
  /** The newest generation that is there, be it damaged. */
  newest: number | undefined;
  /** The newest generation with entities that the state has on record. */
  recorded: number | undefined;
  /** By `now()`. */
  started: number;
}

/** One that also holds the lock, and may carry the plan out. */
export interface Refresh extends PlannedRefresh {
  secret: string;
  /** Once they have been read, for the generation that takes them. */
  seeds?: { rows: Dataset; digest: string };
}

/**
 * A resume needs all of these to be the same. So `follows` keeps it from using changes against another generation, or
 * entities of another secret or other seeds.
 */
export type DraftOptions = RunOptions & ReadOptions & { output: string; follows?: string; ownsWorkDir: boolean };

/** A folder that has all of a generation's tables. */
export interface Draft {
  summary: Summary;
  census: CensusResult;
  changes: ChangeCounts;
  /** If it has entities. */
  events?: EventCounts;
  /** How many entities were seeded, if any were. */
  seeded?: number;
  /** Of the tables, and of `_values`, that their writer has summed. */
  tallies: Partial<Record<Table, Tally>>;
  values?: Tally;
  /** How many rows the other tables must have, where that is known. */
  rows?: Record<Table, number>;
}
