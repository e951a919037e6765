import { CcfError } from "../../lib/base/errors";
import type { Counters } from "../../lib/task/counters";
import type { InputSteps } from "../../lib/task/step-settings";
import type { Store } from "../storage/store";

/** A folder of `part-*` files, with the totals of what was written to them. */
export interface Dataset extends InputSteps {
  kind: "dataset";
  path: string;
  rows: number;
  bytes: number;
  /** Of the rows that are blocks. */
  pairs?: number;
  checksums?: number;
  /** Set if it will be read again, so that the algorithm that reads it must not discard it. */
  isKept?: boolean;
}

/** The user's own files at Hadoop URIs, all of one layout, which mappers parse in place. */
export interface RawInput {
  kind: "raw";
  files: string[];
  /** As stored, so before any decompression. */
  bytes: number;
  /** A generous guess at the number of pairs in them, and at an ID's length. */
  pairs: number;
  idBytes: number;
  /** Variables that give the mappers the layout. */
  env: Record<string, string>;
  /** Local files that the mappers open by base name, in their working folder. */
  sideFiles: string[];
  /** Present if no mapper can read a part of a file. One may get several, if the size of the `largest` is given. */
  whole?: { largest?: number };
  /** Whether each mapper must be told its file's path, so that no two files may share one. */
  needsPaths?: boolean;
}

/**
 * How mapper output reaches the reducers. Each has its settings in `hadoop-conf/shuffles/`.
 * - `gather`: all of it to one reducer, in any order.
 * - `by-node`: partitioned and sorted by field 1; the order within a node is open.
 * - `by-pair`: partitioned and sorted by fields 1 and 2.
 * - `secondary`: partitioned by field 1, sorted by fields 1 and 2.
 * - `tertiary`: partitioned by field 1, sorted by fields 1 to 3.
 */
export type Shuffle = "gather" | "by-node" | "by-pair" | "secondary" | "tertiary";

/** One MapReduce job, as plain data. Tasks are named as in `dist/`, without `.cjs`. */
export interface Job {
  name: string;
  /** Datasets, or one raw input. A mapper of datasets finds its file in `mapreduce_map_input_file`. */
  inputs: Dataset[] | [RawInput];
  mapper: string;
  /** Absent for a map-only job. Output lines always hold a TAB, and are written exactly as the task wrote them. */
  reduce?: { reducer: string; shuffle: Shuffle; reducers: number };
  /** Present if its mappers write blocks, so that a task gets through far more bytes in the time that it takes to start. */
  blocks?: {
    /** About how many bytes of them. */
    mapBytes: number;
    /** The job reads and writes nothing else either. */
    isOnlyForm: boolean;
  };
  /** Local files that the tasks open: on Hadoop by base name, in their working folder. */
  sideFiles?: string[];
  /** Variables for the tasks. No value holds a blank. */
  env: Record<string, string>;
}

export interface JobResult {
  /** The totals of the tasks' own counters, by name. One that no task reported is absent. */
  counters: Counters;
  /** Lines, by the engine's own count. 0 for a map-only job. */
  shuffledRecords: number;
  /** The most that one reducer read, where the engine tells: pairs if it read blocks, and otherwise lines. */
  maxReducerRecords?: number;
  jobId?: string;
  /** Set if the runner has itself checked that the mappers read all input, and that the reducers got all that was sent. */
  isChecked?: boolean;
}

/** A file of the driver's, for a job's `sideFiles`, and the variables with which `readShipped` reads it. */
export interface Shipment {
  path: string;
  env: Job["env"];
}

/** A job could not decompress one of the user's files, and does not know which. */
export class DamagedInput extends CcfError {}

/** Runs jobs. It knows no algorithm. */
export interface Runner {
  readonly name: "local" | "hadoop";
  /** Where datasets live. */
  readonly store: Store;
  /** The memory that one task's tables may take together. */
  readonly tableBytes: number;
  /** The same for the one reducer of a `gather`, where it may take more. */
  readonly gatherTableBytes?: number;
  /** Whether its mappers read the user's files at a path themselves. Otherwise the driver stages them. */
  readsInPlace(path: string): boolean;
  /** How many reducers suit a shuffle of this size. */
  reducersFor(rows: number, bytes: number): number;
  /** The same for a shuffle of blocks, which cost little and are spread evenly over any number. */
  reducersForBlocks(bytes: number): number;
  /** Makes IDs into a file that a job can take along. A job takes one at most. */
  ship(name: string, content: Uint8Array): Promise<Shipment>;
  /** Runs a job into the folder `output`, which does not exist yet. Rejects unless all of it succeeded. */
  run(job: Job, output: string): Promise<JobResult>;
  /** Shell commands that do what `run` would. */
  describe(job: Job, output: string): string;
}
