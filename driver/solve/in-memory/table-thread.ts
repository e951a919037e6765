// One thread's part in labelling a graph in a table that all threads share.
import type { Stage } from "../../../lib/blocks/block";
import { EDGE_KINDS, takePairs } from "../../../lib/blocks/pairs";
import type { SpoolMemory } from "../../../lib/blocks/spool";
import type { Census, CensusResult } from "../../../lib/graph/census";
import { GiantFilter } from "../../../lib/graph/giant-filter";
import { NodeTable } from "../../../lib/graph/node-table";
import type { TableMemory } from "../../../lib/graph/table-memory";
import type { Order } from "../../../lib/ids/order";
import { fittingBatchPairs, PairBatch } from "../../../lib/ids/pair-batch";
import type { Host } from "../../threads/host";
import { type Run, RunWriter } from "../on-disk/runs";
import type { Scratch } from "../on-disk/scratch";
import type { Intake, LabelLister } from "../steps/source-thread";
import { StalledBatches } from "./stalled";

/** A task is this many chunks of the table, or pages of its dictionary. */
export const CHUNKS_PER_TASK = 16;

export interface SharedTable {
  memory: TableMemory;
  order: Order;
  stalled: SpoolMemory;
  /** Its one word is 1 while the values of keys are set aside, for a worker that starts in that time. */
  areValuesAside: Int32Array;
}

export class TableThread implements Intake, LabelLister {
  static readonly kind: string = "table";
  readonly table: NodeTable;
  readonly stage: Stage;
  private readonly giant: GiantFilter;
  private readonly batch: PairBatch;
  /** Stalled batches are tried again in this one, as the other may hold new pairs. */
  private readonly retried: PairBatch;
  private readonly stalled: StalledBatches;
  private census: Census<number>;
  private runs: RunWriter | undefined;

  constructor(
    private readonly host: Host,
    { memory, order, stalled, areValuesAside }: SharedTable,
  ) {
    const pairs = fittingBatchPairs(memory.maxNodes);
    this.table = new NodeTable(memory, order);
    this.giant = new GiantFilter(this.table);
    this.stalled = new StalledBatches(stalled);
    this.batch = new PairBatch((full) => (this.add(full) ? undefined : this.stalled.add(full)), pairs);
    this.batch.sieve = this.giant.sieve;
    this.retried = new PairBatch((): void => {}, pairs);
    this.stage = takePairs(EDGE_KINDS, this.batch);
    this.census = this.table.createCensus();
    if (Atomics.load(areValuesAside, 0) === 1) this.setValuesAside();
  }

  get isStalled(): boolean {
    return !this.stalled.isEmpty;
  }

  /** Tries the stalled pairs again, and returns whether some still find no room. */
  retry(): boolean {
    this.stalled.takeWhile((copy) => this.add(this.retried.load(copy)));
    return this.isStalled;
  }

  clearIndex(task: number, tasks: number): void {
    this.table.dictionary.clearIndex(task, tasks);
  }

  reindex(task: number): void {
    const { dictionary } = this.table;
    for (const page of chunksOf(task, dictionary.pageCount)) dictionary.reindex(page);
  }

  setValuesAside(): void {
    this.table.setValuesAside();
  }

  /** Before the table takes the edges of another labelling. */
  reuse({ isCleared }: { isCleared: boolean }): void {
    this.table.takeValuesBack();
    if (isCleared) this.giant.forget();
  }

  flatten(task: number): void {
    for (const chunk of chunksOf(task, this.table.chunkCount)) this.table.flatten(chunk);
  }

  count(task: number): void {
    for (const chunk of chunksOf(task, this.table.chunkCount)) this.table.takeCensus(chunk, this.census);
  }

  /** What this thread has counted since the last call. */
  takeCensus(): CensusResult<number> {
    const { census } = this;
    this.census = this.table.createCensus();
    return census.result((node) => node);
  }

  *listLabels(task: number, areValues: boolean, batch: PairBatch): Generator<void> {
    const { table } = this;
    for (const chunk of chunksOf(task, areValues ? table.valueChunkCount : table.chunkCount))
      yield table.addPairs(areValues ? table.listValues(chunk) : table.list(chunk, "labels"), batch);
  }

  /** Spills the fewest pairs that keep a flat table's nodes and components. */
  spill(task: number, scratch: Scratch): void {
    const { table } = this;
    const runs = this.openRuns(scratch);
    for (const chunk of chunksOf(task, table.chunkCount)) runs.addNodes(table.records, table.list(chunk, "contracted"));
  }

  /** Spills the stalled pairs too, and returns all that this thread has spilled. */
  endSpill(scratch: Scratch): Run[] {
    const runs = this.openRuns(scratch);
    this.stalled.takeWhile((copy): boolean => {
      runs.addPairs(this.retried.load(copy));
      return true;
    });
    return runs.end();
  }

  private openRuns(scratch: Scratch): RunWriter {
    this.runs ??= new RunWriter(scratch, this.host.index);
    return this.runs;
  }

  /** False if the table has no room. */
  private add(batch: PairBatch): boolean {
    const hasRoom = this.table.add(batch);
    if (hasRoom) this.giant.learn(batch);
    return hasRoom;
  }
}

export function chunksOf(task: number, count: number): number[] {
  const first = task * CHUNKS_PER_TASK;
  return Array.from({ length: Math.min(CHUNKS_PER_TASK, count - first) }, (_, i) => first + i);
}
