// What goes into the making of a generation, and what comes of it.
import type { EventCounts } from "../../lib/generation/tables";
import type { CensusResult } from "../../lib/graph/census";
import type { ChangeCounts } from "../../lib/rows/changes";
import type { RunOptions } from "../base/run-options";
import type { Summary } from "../base/summary";
import type { ReadOptions } from "../input/read-options";
import type { StoredEntities } from "./manifest";
import type { RefreshOptions } from "./options";
import type { RefreshPlan } from "./plan";
import type { Sources } from "./sources";
import type { StateFolder } from "./state";

/** A refresh that holds the lock and has made its plan. */
export interface Refresh {
  state: StateFolder;
  options: RefreshOptions;
  sources: Sources;
  plan: RefreshPlan;
  generation: number;
  /** The newest generation with entities that the state has on record. */
  recorded: number | undefined;
  /** By `now()`. */
  started: number;
}

/** A resume needs all of these to be the same, so `follows` keeps it from using changes against another generation. */
export type DraftOptions = RunOptions & ReadOptions & { output: string; follows?: string; ownsWorkDir: boolean };

export interface DraftEntities extends StoredEntities {
  events: EventCounts;
}

/** A folder that has all of a generation's tables. */
export interface Draft {
  summary: Summary;
  census: CensusResult;
  changes: ChangeCounts;
  entities?: DraftEntities;
  /** Of `_values`, if their writer has counted them. */
  valueRows?: number;
}
