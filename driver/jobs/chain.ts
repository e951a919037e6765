// What an algorithm asks for jobs. It gives them their settings, journals them, reconciles their records, and keeps
// their figures.

import { CcfError, Exit, messageOf } from "../../lib/base/errors";
import { DAMAGED_BLOCK } from "../../lib/blocks/line";
import type { CensusResult } from "../../lib/graph/census";
import { sumOf } from "../../lib/rows/volume";
import { Flow } from "../../lib/task/counters";
import { Setting } from "../../lib/task/settings";
import { SplitCounter } from "../../lib/task/split";
import type { InputSteps } from "../../lib/task/step-settings";
import { secondsSince } from "../base/clock";
import { type RunConfig, tableNodesOf } from "../base/config";
import type { Context } from "../base/log";
import type { JobSummary } from "../base/summary";
import type { ReadTotals } from "../input/messages";
import {
  DamagedInput,
  type Dataset,
  type Job,
  type JobResult,
  type RawInput,
  type Runner,
  type Shuffle,
} from "../runners/runner";
import type { WorkFolder } from "../storage/work-folder";
import { checkParts } from "./datasets";
import { type CensusPlace, readInputNotes, takeCensus } from "./notes";
import { countIn, LostRecords, reconcile } from "./reconcile";

/** The user's files at Hadoop URIs, which the first job reads in place. */
export interface RawSource extends InputSteps {
  raw: RawInput;
  checkWhole?(): Promise<void>;
  nameDamage?(): Promise<void>;
  confirmFiles?(): Promise<void>;
  settle(counters: JobResult["counters"], readNotes: () => Promise<object[]>): Promise<ReadTotals>;
}

export interface JobRequest {
  name: string;
  /** From 1; 0 outside the algorithm's loop. */
  iteration?: number;
  inputs: Dataset[] | RawSource;
  mapper: string;
  /** Without `reducers`, the user or the input's size decides. */
  reduce?: { reducer: string; shuffle: Shuffle; reducers?: number };
  blocks?: Job["blocks"];
  env?: Record<string, string>;
  sideFiles?: Job["sideFiles"];
  /** Set if the job writes a census. For one that lies apart, it has one reducer more. */
  census?: CensusPlace;
  /** Where the output goes, if not into the work folder. Such a job is not journalled. */
  into?: string;
}

export interface Outcome {
  output: Dataset;
  /** The total of a counter of the job's last phase. */
  count(name: string): number;
  /** All that its tasks have reported. */
  counters: JobResult["counters"];
  /** The total of a counter of the job's mappers. */
  countMapped(name: string): number;
  /** How many notes on the user's files lie among its rows. */
  notes: number;
  census?: CensusResult;
  /** Those that it ran with. A resumed run may have asked for others. */
  env: Job["env"];
  /** The job's entry in the summary, to which an algorithm may add. */
  summary: JobSummary;
}

interface Finished extends JobResult {
  output: Dataset;
  seconds: number;
  reducers: number;
  totals?: ReadTotals;
  census?: CensusResult;
  env: Job["env"];
}

/** The size of a job's input: exact for datasets, and a generous guess for the user's own files as plain pairs. */
export function sizeOf(inputs: Dataset[] | RawSource): { pairs: number; bytes: number } {
  if (Array.isArray(inputs))
    return { ...sumOf(inputs), pairs: inputs.reduce((sum, { pairs, rows }) => sum + (pairs ?? rows), 0) };
  return { pairs: inputs.raw.pairs, bytes: inputs.raw.pairs * 2 * (inputs.raw.idBytes + 1) };
}

/** The outcome of a job that was not run. */
export function describeUnrun({ name, env }: Job, output: Dataset, count: Outcome["count"]): Outcome {
  const summary = { name, iteration: 0, seconds: 0, reducers: 0, shuffledRecords: 0, outputRecords: 0 };
  return { output, count, counters: {}, countMapped: count, notes: 0, env, summary };
}

export class JobChain {
  /** What the reader counted, once the input has been read. */
  totals: ReadTotals = { edges: 0, skipped: {} };

  constructor(
    readonly runner: Runner,
    readonly work: WorkFolder,
    readonly config: RunConfig,
    readonly context: Context,
    readonly jobs: JobSummary[] = [],
  ) {}

  /** Runs a job. One with no input is not run: its output is empty, and its counters are 0. */
  async run(request: JobRequest): Promise<Outcome> {
    const { name, iteration = 0, into } = request;
    const job = this.describe(request);
    const blank = describeUnrun(job, { kind: "dataset", path: "", rows: 0, bytes: 0 }, () => 0);
    const summary: JobSummary = { ...blank.summary, name, iteration };
    if (job.inputs.length === 0) return { ...blank, summary };
    this.context.signal.throwIfAborted();
    this.context.log.progress({ step: job.name });
    const execute = (path: string): Promise<Finished> => this.execute(job, path, request);
    const {
      output,
      counters,
      totals,
      census,
      env,
      isChecked: _,
      ...figures
    } = await (into ? execute(into) : this.work.step(name, execute));
    this.totals = totals ?? this.totals;
    const shuffledRecords = counters[Flow.reduce.pairsIn] ?? figures.shuffledRecords;
    const shuffledBytes = job.reduce ? (counters[Flow.map.bytesOut] ?? 0) : 0;
    this.jobs.push(
      Object.assign(summary, figures, { shuffledRecords, shuffledBytes, outputRecords: sizeOf([output]).pairs }),
    );
    const mapped = counters[Flow.map.rowsIn] ?? 0;
    return {
      output,
      counters,
      count: (counter) => countIn(job, counters, counter, job.reduce ? figures.shuffledRecords : mapped),
      countMapped: (counter) => countIn(job, counters, counter, mapped),
      notes: counters[SplitCounter.notes] ?? 0,
      census,
      env,
      summary,
    };
  }

  /** Fails if an algorithm would begin an iteration beyond the limit. */
  checkIteration(iteration: number): void {
    const { algorithm, maxIterations } = this.config;
    if (iteration <= maxIterations) return;
    const remedy = algorithm === "auto" ? "Raise it, or --memory." : "Raise it, or use --algorithm auto.";
    const problem = `${algorithm} has not converged at --max-iterations ${maxIterations}, so nothing was written.`;
    throw new CcfError(Exit.notConverged, `${problem} ${remedy}`);
  }

  /** Frees the space of outputs that no later job reads. */
  async discard(...datasets: Dataset[]): Promise<void> {
    const { store } = this.runner;
    const ours = datasets.filter(({ path, isKept }) => !isKept && path.startsWith(`${this.work.path}/`));
    if (this.config.keepWork || ours.length === 0 || sumOf(ours).bytes < store.bytesWorthRemoving) return;
    await store.remove(ours.map(({ path }) => path));
  }

  protected describe({ name, iteration, inputs, mapper, reduce, env, sideFiles, blocks, census }: JobRequest): Job {
    const hasCensus = census === "apart";
    const { config, runner } = this;
    const { pairs, bytes } = sizeOf(inputs);
    const tableNodes = tableNodesOf(config);
    // Most mappers write up to two records for a row.
    const reducers =
      reduce?.shuffle === "gather"
        ? 1
        : (reduce?.reducers ?? config.reducers ?? runner.reducersFor(2 * pairs, 2 * bytes));
    return {
      name: iteration ? `${name} ${iteration}` : name,
      inputs: Array.isArray(inputs) ? inputs.filter((dataset) => dataset.rows > 0) : [inputs.raw],
      mapper,
      sideFiles,
      blocks,
      reduce: reduce && { ...reduce, reducers: reducers + (hasCensus ? 1 : 0) },
      env: {
        [Setting.order]: config.order,
        ...(config.linkOn !== undefined && { [Setting.hasValues]: "1" }),
        [Setting.plain]: "1",
        [Setting.tableBytes]: String(runner.tableBytes),
        ...(tableNodes !== undefined && { [Setting.tableNodes]: String(tableNodes) }),
        ...(reduce?.reducers !== undefined && { [Setting.reducers]: String(reducers) }),
        ...(hasCensus && { [Setting.hasCensus]: "1" }),
        ...env,
      },
    };
  }

  /** A job that failed on damaged input would fail again at every resume, and its own message would not say why. */
  private async findCause({ name, inputs }: Job, error: unknown): Promise<never> {
    if (messageOf(error).includes(DAMAGED_BLOCK)) throw new LostRecords(`in job ${name}, ${DAMAGED_BLOCK}`);
    for (const input of inputs) {
      if (input.kind !== "dataset" || this.context.signal.aborted) continue;
      await checkParts(this.runner.store, input).catch((failure: unknown): void => {
        if (failure instanceof LostRecords) throw failure;
      });
    }
    throw error;
  }

  /** The driver checks the user's files while the mappers read them. */
  private async runInPlace(job: Job, path: string, source: RawSource): Promise<JobResult> {
    const [ran, checked] = await Promise.allSettled([this.runner.run(job, path), source.checkWhole?.()]);
    await source.confirmFiles?.();
    if (checked.status === "rejected") throw checked.reason;
    if (ran.status === "fulfilled") return ran.value;
    if (ran.reason instanceof DamagedInput) await source.nameDamage?.();
    throw ran.reason;
  }

  private async execute(job: Job, path: string, { inputs, census: place }: JobRequest): Promise<Finished> {
    const { store } = this.runner;
    const started = performance.now();
    const result = await (Array.isArray(inputs)
      ? this.runner.run(job, path).catch((error: unknown) => this.findCause(job, error))
      : this.runInPlace(job, path, inputs));
    const written = reconcile(job, result, path);
    const reducers = (job.reduce?.reducers ?? 0) - (place === "apart" ? 1 : 0);
    const { output, census } = place
      ? await takeCensus(store, written, { place, part: place === "apart" ? reducers : 0, order: this.config.order })
      : { output: written };
    const seconds = secondsSince(started);
    const totals = Array.isArray(inputs)
      ? undefined
      : await inputs.settle(result.counters, () => readInputNotes(store, output, reducers > 0, result.counters));
    return { ...result, output, seconds, reducers, totals, census, env: job.env };
  }
}
