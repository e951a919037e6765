// Runs steps on the pool's threads. The mappers write to a spool by partition, and then each thread reduces one
// partition at a time. The spools share an arena, and what does not fit there is spilled.
import { KiB, MiB } from "../../../lib/base/bytes";
import { createLock } from "../../../lib/base/lock";
import type { Block } from "../../../lib/blocks/block";
import {
  type Arena,
  createSpool,
  emptySpool,
  FREE_PAGE,
  PAGE_BYTES,
  reserveArena,
  type SpoolMemory,
} from "../../../lib/blocks/spool";
import { sumOf } from "../../../lib/rows/volume";
import type { LineTotals } from "../../../lib/steps/lines";
import { hasReducer, type StepCall } from "../../../lib/steps/step";
import { CHANNELS_SHARE, type TaskSetup } from "../../../lib/steps/task";
import type { Counters } from "../../../lib/task/counters";
import { MIN_TABLE_BYTES } from "../../../lib/task/memory";
import { fillFolder } from "../../storage/local";
import { partName } from "../../storage/store";
import type { Team, ThreadPool } from "../../threads/pool";
import type { Intake } from "./source-thread";
import { Feed, type Source } from "./sources";
import { indexSpool, type Spooled, writeToSpool } from "./spooled";
import { MapThread, type Output, ReduceThread, type Written } from "./step-threads";

/** Of the memory, for the arena. Tables and sort buffers have the rest. */
const ARENA_SHARE: number = 1 / 3;
/** A partition of about this size is sorted within the processor's cache. */
const BEST_PARTITION_BYTES: number = 2 * MiB;
const MOST_PARTITIONS = 256;
/** A mapper needs this much for each partition, or its blocks would be too small to be worth a read. */
const LEAST_CHANNEL_BYTES: number = 32 * KiB;
/** What finished tasks held is collected once it may be this share of the memory. */
const GARBAGE_SHARE: number = 1 / 16;

export interface StepWork {
  /** For the progress line. */
  name: string;
  /** With none, the records are only copied. */
  call?: StepCall;
  after?: StepCall[];
  /** By default they follow from the input's size. */
  partitions?: number;
  /** If they do, there are at least this many. */
  leastPartitions?: number;
  /** One thread reduces, with all the memory. */
  isGathered?: boolean;
  /** The most nodes in a table, if that is limited. */
  nodes?: number;
}

/** Gives all of a step's input to its mappers. */
export interface Supply {
  bytes: number;
  giveTo(mappers: Team<Intake>, step: string): Promise<unknown>;
}

export function joinSupplies(supplies: Supply[]): Supply {
  return {
    bytes: supplies.reduce((sum, { bytes }) => sum + bytes, 0),
    async giveTo(mappers, step): Promise<void> {
      for (const supply of supplies) await supply.giveTo(mappers, step);
    },
  };
}

export interface Executed {
  counters: Counters;
  shuffle?: Pick<Spooled, "blocks" | "records" | "bytes" | "mostRecords"> & { partitions: number };
}

/** The files that a step writes, as a job would. */
export interface PartFiles {
  folder: string;
  /** The most parts. There are no more than threads. */
  parts: number;
  asRows: boolean;
  /** The part with the number `parts` gets the census. */
  hasCensus?: boolean;
}

export class Executor {
  /** What a labelling holds of the memory. */
  heldBytes = 0;
  private arena: Arena | undefined;
  private readonly spools: Set<SpoolMemory> = new Set();
  private lastOwner = 0;
  private garbageBytes = 0;
  /** The arena's pages below this have been used, and so stay resident. */
  private residentPages = 0;

  /** `bytes` is the memory for all tables and records. */
  constructor(
    readonly pool: ThreadPool,
    private readonly bytes: number,
    private readonly ids: Pick<TaskSetup, "order" | "hasValues">,
    private readonly folder: string,
  ) {}

  /** What the arena may come to take, once a step has been run. */
  get arenaBytes(): number {
    return this.arena?.pages.byteLength ?? 0;
  }

  /** The memory for each of some tasks that run at once. */
  measureTask(tasks: number = this.pool.size): number {
    const free = this.bytes - this.heldBytes - PAGE_BYTES * Math.max(this.countPages(), this.countResidentPages());
    return Math.max(MIN_TABLE_BYTES, Math.floor(free / tasks));
  }

  describeTask({ partitions = 1, nodes }: Pick<StepWork, "partitions" | "nodes"> = {}, tasks?: number): TaskSetup {
    return { ...this.ids, limits: { bytes: this.measureTask(tasks), nodes }, partitions, folder: this.folder };
  }

  openFeed(sources: Source[]): Feed {
    return new Feed(sources, this.describeTask());
  }

  async runToSpool(work: StepWork, supply: Supply): Promise<Executed & { output: Spooled }> {
    const memory = this.openSpool();
    const { written, ...executed } = await this.run(work, supply, memory).catch((error: unknown): never => {
      this.free(memory);
      throw error;
    });
    const entries = written.map((thread) => thread.entries);
    return { ...executed, output: indexSpool(memory, entries) };
  }

  async runToFiles(work: StepWork, supply: Supply, files: PartFiles): Promise<Executed & { output: LineTotals }> {
    const { folder, asRows, hasCensus } = files;
    const parts = Math.min(files.parts, 1 + this.pool.workers.length);
    const names = [...Array(parts).keys(), ...(hasCensus ? [files.parts] : [])].map(partName);
    const { written, ...executed } = await fillFolder(folder, names, (fds) =>
      this.run(work, supply, { fds: fds.slice(0, parts), censusFd: fds[parts], lock: createLock(), asRows }),
    );
    const sum = (name: "pairs" | "checksums"): number => written.reduce((total, { lines }) => total + lines[name], 0);
    const volume = sumOf(written.map(({ lines }) => lines));
    return { ...executed, output: { ...volume, pairs: sum("pairs"), checksums: sum("checksums") } };
  }

  store(blocks: Block[]): Spooled {
    const memory = this.openSpool();
    const { stage, entries } = writeToSpool(memory);
    for (const block of blocks) stage.take(block);
    return indexSpool(memory, [Float64Array.from(entries)]);
  }

  free(memory: SpoolMemory): void {
    this.countResidentPages();
    if (this.spools.delete(memory)) emptySpool(memory);
  }

  close(): void {
    for (const memory of this.spools) this.free(memory);
    this.arena = undefined;
  }

  /** The pages of the arena that may be used now. */
  private countPages(): number {
    return Math.floor(Math.max(0, Math.min(ARENA_SHARE * this.bytes, (this.bytes - this.heldBytes) / 2)) / PAGE_BYTES);
  }

  private countResidentPages(): number {
    const inUse = 1 + (this.arena?.owners.findLastIndex((owner) => owner !== FREE_PAGE) ?? -1);
    this.residentPages = Math.max(this.residentPages, inUse);
    return this.residentPages;
  }

  private openSpool(): SpoolMemory {
    this.arena ??= reserveArena(ARENA_SHARE * this.bytes);
    const memory = createSpool(this.arena, this.folder, ++this.lastOwner, this.countPages());
    this.spools.add(memory);
    return memory;
  }

  private choosePartitions(bytes: number): number {
    const affordable = (CHANNELS_SHARE * this.measureTask()) / LEAST_CHANNEL_BYTES;
    return Math.max(1, Math.floor(Math.min(bytes / BEST_PARTITION_BYTES, affordable, MOST_PARTITIONS)));
  }

  private async run(work: StepWork, supply: Supply, output: Output): Promise<Executed & { written: Written[] }> {
    const { name, call, after = [], leastPartitions = 1 } = work;
    const isShuffled = call !== undefined && hasReducer(call);
    const partitions =
      work.partitions ?? (isShuffled ? Math.max(leastPartitions, this.choosePartitions(supply.bytes)) : 1);
    const setup = this.describeTask({ ...work, partitions });
    const calls = [call ?? [], isShuffled ? [] : after].flat();
    const spool = isShuffled ? this.openSpool() : undefined;
    const mappers = this.pool.open(MapThread, { calls, setup, output: spool ?? output });
    try {
      await supply.giveTo(mappers, isShuffled ? `${name}, map` : name);
      const mapped = await this.endPhase(mappers, call ? supply.bytes : 0);
      if (call === undefined || spool === undefined) return { counters: sumCounters(mapped), written: mapped };
      const entries = mapped.map((thread) => thread.entries);
      const shuffle = { ...indexSpool(spool, entries, partitions), partitions };
      const reduced = await this.reduce({ ...work, call, partitions }, shuffle, output);
      return { counters: sumCounters([...mapped, ...reduced]), shuffle, written: reduced };
    } finally {
      mappers.close();
      if (spool) this.free(spool);
    }
  }

  private async reduce(
    work: StepWork & { call: StepCall; partitions: number },
    shuffle: Spooled,
    output: Output,
  ): Promise<Written[]> {
    const { name, call, after = [], partitions, isGathered } = work;
    const threads = isGathered ? 1 : this.pool.size;
    const setup = this.describeTask(work, threads);
    const reducers = this.pool.open(ReduceThread, { call, after, setup, shuffle, output }, threads);
    try {
      await reducers.forEach({ step: `${name}, reduce`, count: partitions }, "reduce");
      return await this.endPhase(reducers, shuffle.bytes);
    } catch (error) {
      // A thread that failed to make its reducer fails again here, and has nothing to close.
      await reducers.each("abandon").catch((): void => {});
      reducers.close();
      throw error;
    }
  }

  private async endPhase(team: Team<{ end(): Written }>, bytes: number): Promise<Written[]> {
    const written = await team.each("end");
    team.close();
    this.garbageBytes += bytes;
    if (this.garbageBytes < Math.max(MIN_TABLE_BYTES, GARBAGE_SHARE * this.bytes)) return written;
    this.garbageBytes = 0;
    await this.pool.reclaim({ endsWorkers: false });
    return written;
  }
}

function sumCounters(written: Written[]): Counters {
  const sums: Counters = {};
  for (const { counters } of written)
    for (const [name, amount] of Object.entries(counters)) sums[name] = (sums[name] ?? 0) + amount;
  return sums;
}
