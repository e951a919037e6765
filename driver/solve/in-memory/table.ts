// `auto` on one machine, while the graph fits: every thread links edges in one shared table.
import { MiB, sharedWords } from "../../../lib/base/bytes";
import { createSpool, emptySpool, reserveArena, type SpoolMemory } from "../../../lib/blocks/spool";
import type { CensusResult } from "../../../lib/graph/census";
import { reserveTable, type TableLimits } from "../../../lib/graph/table-memory";
import type { Order } from "../../../lib/ids/order";
import { fittingBatchPairs } from "../../../lib/ids/pair-batch";
import type { Team, ThreadPhase, ThreadPool } from "../../threads/pool";
import type { Run } from "../on-disk/runs";
import type { Scratch } from "../on-disk/scratch";
import type { Feed, Listing } from "../steps/sources";
import { CHUNKS_PER_TASK, TableThread } from "./table-thread";

const SLOTS_PER_TASK: number = 2 ** 18;
/** For each thread, so much of the stalled pairs stays in memory. */
const STALLED_BYTES: number = 4 * MiB;

/** Call `fill`, and then either `count` and `list` or, if the table is full, `spill`. */
export class MemorySolver {
  private readonly team: Team<TableThread>;
  private readonly stalled: SpoolMemory;
  private readonly areValuesAside: Int32Array = sharedWords(1);

  constructor(
    pool: ThreadPool,
    private readonly limits: TableLimits & { threads: number },
    order: Order,
    folder: string,
  ) {
    this.stalled = createSpool(reserveArena(STALLED_BYTES * limits.threads), folder);
    const { stalled, areValuesAside } = this;
    this.team = pool.open(
      TableThread,
      { memory: reserveTable({ ...limits, isReplaced: true }), order, stalled, areValuesAside },
      limits.threads,
    );
  }

  /** The memory that the table has touched. */
  get bytes(): number {
    return 4 * this.team.main.table.dictionary.usedWords;
  }

  /** Gives the table edges until they end (true) or it is full (false), and then flattens it. */
  async fill(feed: Feed): Promise<boolean> {
    const { team } = this;
    let fits = true;
    while (fits && (!(await feed.giveTo(team, "reading")) || (await this.retry())))
      fits = await this.grow(feed.fraction());
    if (!fits) await feed.detach();
    else if (this.limits.hasValues) await this.setValuesAside();
    await team.forEach(this.tasksOf("labelling"), "flatten");
    return fits;
  }

  /** Readies a flat table for another labelling, which starts from nothing or else from this one. */
  async reuse({ isCleared }: { isCleared: boolean }): Promise<void> {
    Atomics.store(this.areValuesAside, 0, 0);
    await this.team.each("reuse", { isCleared });
    const { table } = this.team.main;
    if (isCleared) table.clear();
    else table.reopen();
  }

  async count(): Promise<CensusResult> {
    const { team } = this;
    const { table } = team.main;
    const census = table.createCensus();
    await team.forEach(this.tasksOf("counting components"), "count");
    for (const part of await team.each("takeCensus")) census.merge(part);
    return census.result((node) => table.records.idOf(node));
  }

  list(hasValues: boolean): Listing {
    const { team } = this;
    const nodeTasks = this.tasksOf("").count;
    const tasks = nodeTasks + (hasValues ? Math.ceil(team.main.table.valueChunkCount / CHUNKS_PER_TASK) : 0);
    return {
      place: { at: "labelling", team: team.number, nodeTasks },
      tasks,
      bytes: 2 * this.bytes,
      threads: team.size,
    };
  }

  /** Spills a full table, and the pairs that it had no room for. */
  async spill(scratch: Scratch): Promise<Run[]> {
    await this.team.forEach(this.tasksOf("moving the table to disk"), "spill", scratch);
    return (await this.team.each("endSpill", scratch)).flat();
  }

  close(): void {
    this.team.close();
    emptySpool(this.stalled);
  }

  /** A phase over all of the table's chunks. */
  private tasksOf(step: string): ThreadPhase {
    return { step, count: Math.ceil(this.team.main.table.chunkCount / CHUNKS_PER_TASK) };
  }

  private async setValuesAside(): Promise<void> {
    Atomics.store(this.areValuesAside, 0, 1);
    await this.team.each("setValuesAside");
  }

  /** Returns whether some pairs still find no room. */
  private async retry(): Promise<boolean> {
    const isStalled = (await this.team.each("retry")).includes(true);
    if (!isStalled) emptySpool(this.stalled);
    return isStalled;
  }

  /** Grows the table until the stalled pairs are in it. False if it is full. */
  private async grow(fraction: number | undefined): Promise<boolean> {
    const { team } = this;
    const { table } = team.main;
    const { dictionary } = table;
    const step = "growing the table";
    do {
      if (!table.planGrowth(2 * fittingBatchPairs(dictionary.memory.maxNodes), fraction)) return false;
      const parts = Math.ceil(dictionary.slotCount / SLOTS_PER_TASK);
      await team.forEach({ step, count: parts }, "clearIndex", parts);
      await team.forEach({ step, count: Math.ceil(dictionary.pageCount / CHUNKS_PER_TASK) }, "reindex");
    } while (await this.retry());
    return true;
  }
}
