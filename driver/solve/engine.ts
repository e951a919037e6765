// What the driver needs of an engine, beyond what features ask of it.
import type { Block } from "../../lib/blocks/block";
import { Graph, type Kind } from "../../lib/blocks/kinds";
import type { Tally } from "../../lib/rows/stored-rows";
import { type Engine, type LabelUse, only, type Records } from "../../lib/steps/engine";
import type { StepCall } from "../../lib/steps/step";
import type { RunConfig } from "../base/config";
import type { Context } from "../base/log";
import { silence } from "../base/log";
import type { JobSummary } from "../base/summary";
import type { ReadTotals } from "../input/messages";
import type { RowSource } from "../labels/write";
import type { Dataset } from "../runners/runner";
import type { WorkFolder } from "../storage/work-folder";

export interface RowOptions {
  /** Nothing else will read the records, so their files can become those of an output. */
  mayMove: boolean;
  /** It gets the rows' tally, if they are placed in parts by a writer that can sum them on the way. */
  onTally?(tally: Tally): void;
}

export interface RunEngine extends Engine {
  /**
   * The user's input, with the earlier labels that stand in for part of it. A second reading takes all of its files
   * instead, and logs nothing. A pipe has none.
   */
  readonly input: Records;
  /** What the reader counted, once the input has been read. */
  readonly totals: ReadTotals;
  readonly iterations: number;
  /** Writing rows may add to them. */
  readonly jobs: JobSummary[];
  /** The run's work folder, if it lies beside the output. */
  readonly holder?: WorkFolder;
  /** Rows that a refresh has stored, as records of a kind. */
  openStored(rows: Dataset, kind: Kind): Promise<Records>;
  /** Makes records of blocks that the driver has. */
  put(name: string, blocks: Block[]): Promise<Records>;
  /** Each record as a row. */
  rowsOf(records: Records, options: RowOptions): RowSource;
  /** After a `failure`, it keeps what a resume could use. */
  close(failure?: unknown): Promise<void>;
}

/** The steps that the labels of jobs must pass. Those have the values of keys among them, wanted or not. */
export function listLabelSteps({ after = [], keepsValues }: LabelUse, { linkOn }: RunConfig): StepCall[] {
  return linkOn === undefined || keepsValues ? after : [only([Graph.label]), ...after];
}

/** The options and the context for reading the input a second time. */
export function describeSecondReading(config: RunConfig, context: Context): { options: RunConfig; context: Context } {
  const options = { ...config, known: undefined, precedents: undefined, strict: false };
  return { options, context: silence(context) };
}
