// The engine of a cluster. Each step is a job of blocks, and a labelling is the jobs of an algorithm.
import { MiB } from "../../lib/base/bytes";
import type { Block } from "../../lib/blocks/block";
import type { Kind } from "../../lib/blocks/kinds";
import { countLabels } from "../../lib/features/sizes";
import type { CensusResult } from "../../lib/graph/census";
import type { Order } from "../../lib/ids/order";
import { type Labelling, type LabelUse, only, type Records, type StepResult, type Use } from "../../lib/steps/engine";
import type { StepCall } from "../../lib/steps/step";
import { CHANNELS_SHARE, SHIPPED_SHARE } from "../../lib/steps/task";
import { runAlgorithm } from "../algorithms";
import { worksBesideOutput } from "../base/config";
import { isRemote } from "../base/locations";
import type { JobSummary } from "../base/summary";
import type { ReadTotals } from "../input/messages";
import { type JobChain, type JobRequest, sizeOf } from "../jobs/chain";
import { collectBlocks } from "../jobs/datasets";
import { fetchDataset } from "../jobs/fetch";
import { copyRecords, type JobInput, openJobInput, stageBlocks } from "../jobs/job-input";
import { NEAR_BYTES, rowsOfDataset, streamRecords } from "../jobs/labels-out";
import { runStepJob, type StepRequest } from "../jobs/step-job";
import type { PriorLabels } from "../labels/prior";
import type { RowSource } from "../labels/write";
import type { Dataset } from "../runners/runner";
import type { WorkFolder } from "../storage/work-folder";
import { describeSecondReading, listLabelSteps, type RunEngine } from "./engine";
import type { OpenChain } from "./open-chain";
import { ThreadEngine } from "./thread-engine";

const INPUT = { kind: "input" } as const;

/** A partition of about this size is sorted within the processor's cache, but more partitions mean smaller blocks. */
const BEST_PARTITION_BYTES: number = 2 * MiB;
const MOST_FOR_SPEED = 256;
/** For the driver's threads, when they count labels. */
const COUNTING_BYTES: number = 512 * MiB;

function asRecords({ maps = [], ...dataset }: Dataset): Records {
  return { origin: { ...dataset, isKept: true }, maps };
}

function asDataset({ origin, maps }: Records): Dataset {
  return { ...(origin as Dataset), maps };
}

export class JobEngine implements RunEngine {
  readonly input: Records = { origin: INPUT, maps: [] };
  readonly order: Order;
  readonly taskBytes: number;
  readonly jobs: JobSummary[];
  readonly holder: WorkFolder | undefined;
  readonly close: RunEngine["close"];
  iterations = 0;
  private readonly chain: JobChain;
  /** The totals of the first reading, once a second has begun. */
  private firstTotals: ReadTotals | undefined;
  private hasRead = false;

  constructor(
    { chain, close }: OpenChain,
    private readonly prior: PriorLabels = {},
  ) {
    this.chain = chain;
    this.close = close;
    this.order = chain.config.order;
    this.taskBytes = (1 - CHANNELS_SHARE) * (1 - SHIPPED_SHARE) * chain.runner.tableBytes;
    this.jobs = chain.jobs;
    this.holder = worksBesideOutput(chain.config) ? chain.work : undefined;
  }

  get totals(): ReadTotals {
    return this.firstTotals ?? this.chain.totals;
  }

  async label(edges: Records[], use: LabelUse = {}): Promise<Labelling> {
    const { chain } = this;
    const after = listLabelSteps(use, chain.config);
    const wantsRows = (bytes: number): boolean => this.writesRows(use, after.length === 0 ? Infinity : bytes);
    const source = await this.openInputs(edges, chain.config.algorithm !== "auto");
    const { labels, census, iterations } = await runAlgorithm(chain, source, { after, wantsRows });
    this.iterations += iterations;
    return { labels: asRecords(labels), census: census ?? (await this.count({ ...labels, maps: [] })) };
  }

  async run(step: StepCall, given: Records[], use: Use = {}): Promise<StepResult> {
    const inputs = (await this.keep(given)).map(asDataset);
    const asRows = this.writesRows(use, sizeOf(inputs).bytes);
    const request = { step, inputs, after: use.after, asRows, ...this.planShuffle(inputs) };
    const { output, counters } = await runStepJob(this.chain, request);
    return {
      output: asRecords({ ...output, holds: asRows ? use.rowsOf : undefined }),
      count: (name) => counters[name] ?? 0,
    };
  }

  async keep(records: Records[]): Promise<Records[]> {
    const { inPlace, datasets } = await this.openInputs(records, false);
    const read = inPlace ? [await copyRecords(this.chain, { name: "read", inputs: inPlace })] : [];
    return [...datasets, ...read].map(asRecords);
  }

  /** A job picks the kinds out of an output that the driver would take longer to get through. */
  async *read(output: Records, kinds?: Kind[]): AsyncIterable<Block> {
    const isFar = kinds !== undefined && asDataset(output).bytes > NEAR_BYTES;
    const picked = isFar ? (await this.run(only(kinds), [output])).output : output;
    yield* collectBlocks((stage) => streamRecords(this.chain, asDataset(picked), stage), kinds);
  }

  free(...records: Records[]): Promise<void> {
    return this.chain.discard(...records.map((some): Dataset => ({ ...asDataset(some), isKept: false })));
  }

  /** No labelling of jobs holds any memory. */
  async releaseLabels(): Promise<void> {}

  async put(name: string, blocks: Block[]): Promise<Records> {
    return asRecords(await stageBlocks(this.chain, name, blocks));
  }

  async openStored(rows: Dataset, holds: Kind): Promise<Records> {
    return asRecords({ ...(await fetchDataset(this.chain, rows)), holds });
  }

  rowsOf(records: Records, options: { mayMove: boolean }): RowSource {
    return rowsOfDataset(this.chain, asDataset(records), options);
  }

  /** Whether a job writes rows itself. Hadoop's cost is for each line, so it does only where the driver would be slower. */
  private writesRows({ rowsOf }: Use, bytes: number): boolean {
    return rowsOf !== undefined && isRemote(this.chain.config.output ?? "") && bytes > NEAR_BYTES;
  }

  private planShuffle(inputs: JobRequest["inputs"]): Pick<StepRequest, "shuffle" | "mapBytes"> {
    const { config, runner } = this.chain;
    // Most mappers write up to two records for one.
    const mapBytes = 2 * sizeOf(inputs).bytes;
    const reducers = config.reducers ?? runner.reducersForBlocks(mapBytes);
    const wanted = Math.min(MOST_FOR_SPEED, mapBytes / BEST_PARTITION_BYTES);
    return { shuffle: { reducers, partitions: reducers * Math.max(1, Math.round(wanted / reducers)) }, mapBytes };
  }

  /** `mayBeRows` if a classic algorithm will read them. */
  private async openInputs(records: Records[], mayBeRows: boolean): Promise<JobInput> {
    const { chain, prior } = this;
    const others = records.filter(({ origin }) => origin !== INPUT).map(asDataset);
    const maps = records.find(({ origin }) => origin === INPUT)?.maps;
    if (maps === undefined) return { datasets: others };
    if (this.hasRead) this.firstTotals ??= chain.totals;
    const reading = this.hasRead
      ? { prior: {}, ...describeSecondReading(chain.config, chain.context) }
      : { prior, options: chain.config, context: chain.context };
    this.hasRead = true;
    const { inPlace, datasets } = await openJobInput(chain, { ...reading, asRows: mayBeRows && maps.length === 0 });
    const own = datasets.map((dataset): Dataset => ({ ...dataset, maps: [...(dataset.maps ?? []), ...maps] }));
    return { inPlace: inPlace && Object.assign(inPlace, { maps }), datasets: [...own, ...others] };
  }

  /** The census of plain rows, which the driver's threads take unless the rows are many. */
  private async count(labels: Dataset): Promise<CensusResult> {
    const { config, context } = this.chain;
    if (labels.bytes > NEAR_BYTES) return countLabels(this, asRecords(labels));
    const near = new ThreadEngine({ ...config, memory: COUNTING_BYTES }, context, { bytes: labels.bytes });
    return countLabels(near, asRecords(labels)).finally(() => near.close());
  }
}
