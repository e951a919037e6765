// The engine of one machine. Steps run on the pool's threads, and a labelling takes one of the ways of local-labelling.ts.
import { tmpdir } from "node:os";
import type { Block } from "../../lib/blocks/block";
import type { Kind } from "../../lib/blocks/kinds";
import { countLabels } from "../../lib/features/sizes";
import type { Order } from "../../lib/ids/order";
import {
  copy,
  type Labelling,
  type LabelUse,
  type Records,
  type StepResult,
  type StepUse,
} from "../../lib/steps/engine";
import type { StepCall } from "../../lib/steps/step";
import type { Counters } from "../../lib/task/counters";
import { secondsSince } from "../base/clock";
import { localMemoryOf, type RunConfig, tableNodesOf } from "../base/config";
import { isRemote } from "../base/locations";
import type { Context } from "../base/log";
import type { JobSummary } from "../base/summary";
import type { Reader } from "../input/blocks";
import type { ReadTotals } from "../input/messages";
import { openReader } from "../input/reader";
import { collectBlocks } from "../jobs/datasets";
import { rowsOfDataset } from "../jobs/labels-out";
import type { PriorLabels } from "../labels/prior";
import type { RowSource } from "../labels/write";
import type { Dataset } from "../runners/runner";
import { ThreadPool } from "../threads/pool";
import { describeSecondReading, type RowOptions, type RunEngine } from "./engine";
import { lookUpChanges } from "./in-memory/changes";
import { shareMemory } from "./limits";
import { LocalLabelling } from "./local-labelling";
import { Executor, type StepWork, type Supply } from "./steps/executor";
import { SourceThread } from "./steps/source-thread";
import { type Feed, type Listing, listSpool, readDataset, readInput, readListing, type Source } from "./steps/sources";
import { SpoolReader } from "./steps/spooled";
import { ThreadRows } from "./thread-rows";

/** Where records lie. */
type Origin = Listing | Dataset | typeof INPUT;

const INPUT = { kind: "input" } as const;
const USUAL_EDGE_BYTES = 24;

/** How much there is to work on, by which the threads and the memory are shared out. */
export interface Workload {
  /** Undefined for a pipe. */
  bytes: number | undefined;
  /** What each thread needs to parse, and what is taken already. */
  threadBytes?: number;
  takenBytes?: number;
}

function isListing(origin: object): origin is Listing {
  return "place" in origin;
}

export class ThreadEngine implements RunEngine {
  readonly input: Records = { origin: INPUT, maps: [] };
  readonly order: Order;
  readonly jobs: JobSummary[] = [];
  totals: ReadTotals = { edges: 0, skipped: {} };
  iterations = 0;
  private readonly pool: ThreadPool;
  private readonly executor: Executor;
  private readonly labelling: LocalLabelling;

  /** `reader` is for the first reading of the input. */
  constructor(
    private readonly config: RunConfig,
    private readonly context: Context,
    { bytes, threadBytes, takenBytes = 0 }: Workload,
    prior: PriorLabels = {},
    private reader?: Reader,
  ) {
    const { order, workDir } = config;
    const memory = localMemoryOf(config) - takenBytes;
    const { disk } = shareMemory(memory, undefined, bytes, threadBytes);
    const folder = workDir === undefined || isRemote(workDir) ? tmpdir() : workDir;
    this.order = order;
    this.pool = new ThreadPool(disk.threads, context);
    this.executor = new Executor(this.pool, disk.bytes, { order, hasValues: config.linkOn !== undefined }, folder);
    const { table, besideTable } = shareMemory(memory, tableNodesOf(config), bytes, threadBytes);
    this.labelling = new LocalLabelling(this, this.executor, { table, besideTable, disk, folder }, config, prior);
  }

  /** An engine for the user's input. */
  static async open(config: RunConfig, context: Context, prior: PriorLabels): Promise<ThreadEngine> {
    const reader = await openReader(config.inputs, config, context, prior.parts);
    try {
      await reader.measure();
    } catch (error) {
      await reader.close();
      throw error;
    }
    const { inputBytes: bytes, threadBytes, setup } = reader;
    return new ThreadEngine(config, context, { bytes, threadBytes, takenBytes: setup.excluded?.bytes }, prior, reader);
  }

  get taskBytes(): number {
    return this.executor.measureTask();
  }

  async label(edges: Records[], use: LabelUse = {}): Promise<Labelling> {
    const { labelling } = this;
    // Only the table can go on from its last labelling. Any other must leave it before it is replaced.
    const last = edges.find(({ origin, maps }) => maps.length === 0 && labelling.isInTable(origin));
    const others: Records[] = [];
    for (const records of edges)
      if (records !== last) others.push(labelling.isLast(records.origin) ? await this.copy([records]) : records);
    const { origin, maps, census, iterations } = await this.withFeed(others, (feed) =>
      labelling.label(feed, { ...use, goesOn: last !== undefined, isShipped: others.some(hasShipped) }),
    );
    await this.free(...others.filter((records) => !edges.includes(records)));
    this.iterations += iterations;
    return { labels: { origin, maps }, census: census ?? (await countLabels(this, { origin, maps: [] })) };
  }

  run(call: StepCall, inputs: Records[], { after, wantsAllMemory: isGathered }: StepUse = {}): Promise<StepResult> {
    return this.execute({ name: call.name, call, after, isGathered, leastPartitions: this.config.reducers }, inputs);
  }

  async lookUpChanges(labels: Records, earlier: Records, hasEntities: boolean): Promise<StepResult | undefined> {
    if (labels.maps.length > 0 || !this.labelling.isInTable(labels.origin)) return undefined;
    let counters: Counters[] = [];
    const { output } = await this.execute({ name: "changes", call: copy() }, [earlier], (feed) => ({
      bytes: feed.bytes,
      async giveTo(intake): Promise<void> {
        counters = await lookUpChanges(labels.origin as Listing, feed, intake, hasEntities);
      },
    }));
    const count = (name: string): number => counters.reduce((sum, own) => sum + (own[name] ?? 0), 0);
    return { output, count };
  }

  async keep(records: Records[]): Promise<Records[]> {
    const isLasting = ({ origin }: Records): boolean => origin !== INPUT && !this.labelling.isLast(origin);
    const passing = records.filter((some) => !isLasting(some));
    return [...records.filter(isLasting), ...(passing.length > 0 ? [await this.copy(passing)] : [])];
  }

  read({ origin, maps }: Records, kinds?: Kind[]): AsyncIterable<Block> {
    const { place } = origin as Listing;
    if (place.at !== "spool" || maps.length > 0) throw new Error("only a step's output can be read by the driver.");
    return collectBlocks((stage) => new SpoolReader(place.spooled).give(0, place.spooled.blocks, stage), kinds);
  }

  async free(...records: Records[]): Promise<void> {
    for (const { origin } of records)
      if (isListing(origin) && origin.place.at === "spool") this.executor.free(origin.place.spooled.memory);
  }

  releaseLabels(): Promise<void> {
    this.labelling.release();
    return this.pool.reclaim({ endsWorkers: false });
  }

  async put(_: string, blocks: Block[]): Promise<Records> {
    return { origin: listSpool(this.executor.store(blocks)), maps: [] };
  }

  async openStored(rows: Dataset, holds: Kind): Promise<Records> {
    return { origin: { ...rows, holds }, maps: [] };
  }

  rowsOf({ origin, maps }: Records, options: RowOptions): RowSource {
    if (!isListing(origin)) return rowsOfDataset(this.labelling.chain, { ...(origin as Dataset), maps }, options);
    const { place, tasks, threads } = origin;
    const writers = this.pool.open(SourceThread, { place, maps, setup: this.executor.describeTask() }, threads);
    const phase = { step: "writing", count: tasks, isPrinting: !this.config.output };
    return new ThreadRows(this.pool, phase, (part, target) => writers.forEach(part, "write", target), options.onTally);
  }

  async close(failure?: unknown): Promise<void> {
    await this.pool.endWorkers();
    await this.reader?.close();
    await this.labelling.close(failure);
    this.executor.close();
  }

  private async copy(records: Records[]): Promise<Records> {
    return (await this.execute({ name: "reading" }, records)).output;
  }

  private async execute(work: StepWork, inputs: Records[], supply = (feed: Feed): Supply => feed): Promise<StepResult> {
    const started = performance.now();
    const { output, counters, shuffle } = await this.withFeed(inputs, (feed) =>
      this.executor.runToSpool(work, supply(feed)),
    );
    const job: JobSummary = {
      name: work.name,
      iteration: 0,
      seconds: secondsSince(started),
      reducers: shuffle?.partitions ?? 0,
      shuffledRecords: shuffle?.records ?? 0,
      shuffledBytes: shuffle?.bytes ?? 0,
      maxReducerRecords: shuffle?.mostRecords,
      outputRecords: output.records,
    };
    if (work.call) this.jobs.push(job);
    return { output: { origin: listSpool(output), maps: [] }, count: (name) => counters[name] ?? 0 };
  }

  private async withFeed<Result>(inputs: Records[], use: (feed: Feed) => Promise<Result>): Promise<Result> {
    const sources: Source[] = [];
    for (const records of inputs) sources.push(await this.openSource(records));
    const feed = this.executor.openFeed(sources);
    return use(feed).finally(() => feed.close());
  }

  private async openSource({ origin, maps }: Records): Promise<Source> {
    const { reader, config } = this;
    const place = origin as Origin;
    if (isListing(place)) return readListing(place, maps);
    if (place.kind === "dataset") return readDataset(place, maps, this.context);
    this.reader = undefined;
    if (reader) return readInput(reader, maps, (totals) => Object.assign(this, { totals }));
    const { options, context } = describeSecondReading(config, this.context);
    const source = readInput(await openReader(config.inputs, options, context), maps, (): void => {});
    // Compressed files and lists give far more than their size says.
    return { ...source, measure: () => Math.max(source.measure(), USUAL_EDGE_BYTES * this.totals.edges) };
  }
}

function hasShipped({ maps }: Records): boolean {
  return maps.some(({ shipped }) => shipped !== undefined);
}
