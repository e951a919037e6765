import type { CensusResult } from "../../lib/graph/census";
import type { JobChain } from "../jobs/chain";
import type { Dataset } from "../runners/runner";
import type { Store } from "../storage/store";
import type { WorkFolder } from "../storage/work-folder";
import type { Solver } from "./in-memory/solver";

/** What `refresh` adds to a run. */
export interface Extras {
  /** Files of earlier labels, which count as pairs but not as edges. */
  plainFiles?: string[];
  /** How many nodes they hold. If given, and memory allows, the solver notes their labels in `solver.earlier`. */
  plainNodes?: number;
  /** The same files, where Hadoop's jobs can read them in place. */
  plainDataset?: Dataset;
  /** About how much text a run would read without them. It tunes the table as for that run. */
  graphBytes?: number;
  /** No other run has a use for the folders below `workDir`, so none is kept for another's resume. */
  ownsWorkDir?: boolean;
  /** Adds files to the output's draft, when the graph was solved in memory. The solver's table is labelled. */
  afterMemory?(solver: Solver, folder: string): Promise<void>;
  /** The same when jobs solved it. It runs jobs on the labels, and returns what adds their files to the draft. */
  afterJobs?(chain: JobChain, labels: Dataset): Promise<(folder: string) => Promise<void>>;
}

/** A graph's labels, ready to be written in the form that the user asked for. */
export interface Labels {
  census: CensusResult;
  print(): Promise<void>;
  /** Puts the part files in a folder, `draft` or another, and returns its path. */
  writeFolder(store: Store, draft: string): Promise<string>;
  /** The run's work folder, if it is on the output's own Hadoop file system. */
  holder?: WorkFolder;
}
