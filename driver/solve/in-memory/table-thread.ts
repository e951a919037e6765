// One thread's part in solving a graph in a table that all threads share.

import { type BlockInfo, createParser, type InputParser, type ParserSetup } from "../../../lib/formats";
import type { Census, CensusResult } from "../../../lib/graph/census";
import { GiantFilter } from "../../../lib/graph/giant-filter";
import { END, GroupLists } from "../../../lib/graph/groups";
import { type NodeKind, NodeTable } from "../../../lib/graph/node-table";
import type { TableMemory } from "../../../lib/graph/table-memory";
import type { Order } from "../../../lib/ids/order";
import { fittingBatchPairs, PairBatch } from "../../../lib/ids/pair-batch";
import type { ChangeCounts } from "../../../lib/rows/changes";
import type { RowWriter } from "../../../lib/rows/row-writer";
import type { Volume } from "../../../lib/rows/volume";
import { type Run, RunWriter } from "../on-disk/runs";
import type { Scratch } from "../on-disk/scratch";
import { linkPiece, type Piece } from "../pair-log";
import { blockOf } from "../threads/block-slots";
import type { Parsed } from "../threads/input";
import { type RowTarget, SolverThread, TO_CALLER } from "../threads/solver-thread";
import { ChangeFinder } from "./change-finder";
import { LabelColumns } from "./label-columns";
import { StalledBatches } from "./stalled";
import { TableLog } from "./table-log";

/** A task is this many chunks of the table, or pages of its dictionary. */
export const CHUNKS_PER_TASK = 16;
/** A task writes no component with more nodes, since all that it writes for a pipe is held in memory. */
const LARGE_GROUP = 256;

export interface SharedTable {
  memory: TableMemory;
  order: Order;
  setup: ParserSetup;
  /** Where a scratch file may go. */
  folder: string;
}

export class TableThread extends SolverThread {
  static readonly kind: string = "table";
  readonly table: NodeTable;
  readonly groups: GroupLists;
  private readonly largeGroups: number[] = [];
  private readonly setup: ParserSetup;
  private readonly giant: GiantFilter;
  private readonly batch: PairBatch;
  private readonly parser: InputParser;
  readonly stalled: StalledBatches;
  private census: Census<number>;
  /** If it is set, pairs go there and are not linked. */
  private log: TableLog | undefined;
  private columns: LabelColumns | undefined;
  private runs: RunWriter | undefined;
  private changes: ChangeFinder | undefined;

  constructor(index: number, slots: SharedArrayBuffer, { memory, order, setup, folder }: SharedTable) {
    super(index, slots);
    const pairs = fittingBatchPairs(memory.maxNodes);
    this.table = new NodeTable(memory, order);
    this.setup = setup;
    this.groups = new GroupLists(this.table);
    this.giant = new GiantFilter(this.table);
    this.stalled = new StalledBatches(folder);
    this.batch = new PairBatch((full) => this.add(full), pairs);
    this.batch.sieve = this.giant.sieve;
    this.parser = createParser(setup, this.batch);
    this.census = this.table.createCensus();
  }

  /** Parses a block, and links its pairs. */
  parse(slot: number, info: BlockInfo): Parsed {
    const report = this.parser.parse(blockOf(this.slots, slot), info);
    this.batch.flush();
    return { report, isStalled: !this.stalled.isEmpty };
  }

  /** Tries the stalled pairs again, and returns whether some still find no room. */
  retry(): boolean {
    this.stalled.takeEach((copy) => this.batch.load(copy).flush());
    return !this.stalled.isEmpty;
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

  beginLog(scratch: Scratch): void {
    this.log = new TableLog(scratch, this.index, this.table);
  }

  endLog(): Piece[] {
    return this.log?.end() ?? [];
  }

  numberPiece(task: number, pieces: Piece[]): void {
    this.log?.number(pieces[task]);
  }

  spillPiece(task: number, pieces: Piece[], scratch: Scratch): void {
    this.log?.spill(pieces[task], this.openRuns(scratch), this.setup.thresholds !== undefined);
  }

  linkPiece(task: number, pieces: Piece[], hubs: Int32Array | undefined): void {
    linkPiece(pieces[task], this.table.forest, hubs);
  }

  storeColumn(task: number, column: number, scratch: Scratch): void {
    this.openColumns(scratch).store(task, chunksOf(task, this.table.chunkCount), column);
  }

  writeColumns(task: number, scratch: Scratch, target: RowTarget): Generator<void> {
    return this.openColumns(scratch).write(task, chunksOf(task, this.table.chunkCount), this.rowsTo(target));
  }

  *writeLabels(task: number, kind: NodeKind, target: RowTarget): Generator<void> {
    const { table } = this;
    const out = this.rowsTo(target);
    for (const chunk of chunksOf(task, table.chunkCount)) yield out.labels(table.records, table.list(chunk, kind));
  }

  *writeValues(task: number, target: RowTarget): Generator<void> {
    const { table } = this;
    const out = this.rowsTo(target);
    for (const chunk of chunksOf(task, table.valueChunkCount)) yield out.labels(table.records, table.listValues(chunk));
  }

  openGroups(task: number): void {
    for (const chunk of chunksOf(task, this.table.chunkCount)) this.groups.open(chunk, LARGE_GROUP, this.largeGroups);
  }

  fillGroups(task: number): void {
    for (const chunk of chunksOf(task, this.table.chunkCount)) this.groups.fill(chunk);
  }

  /** The labels that must be detached before `writeGroups`. */
  takeLargeGroups(): number[] {
    return this.largeGroups;
  }

  *writeGroups(task: number, target: RowTarget): Generator<void> {
    const out = this.rowsTo(target);
    for (const chunk of chunksOf(task, this.table.chunkCount)) {
      const labels = this.groups.listLabels(chunk);
      for (let i = 0; i < labels.length; ) {
        i = this.writeSomeGroups(labels, i, out);
        yield;
      }
    }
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
    this.stalled.takeEach((copy) => runs.addPairs(this.batch.load(copy)));
    return runs.end();
  }

  /** Compares a block of whole rows of earlier labels with a flat table. */
  compare(slot: number, { length, seen }: { length: number; seen: SharedArrayBuffer }): void {
    this.openChanges(seen).compare(blockOf(this.slots, slot), length);
  }

  /** Once all earlier labels have been compared. */
  writeAdded(task: number, seen: SharedArrayBuffer): void {
    const changes = this.openChanges(seen);
    for (const chunk of chunksOf(task, this.table.chunkCount)) changes.writeAdded(chunk);
  }

  endChanges(seen: SharedArrayBuffer): ChangeCounts & Volume {
    return this.openChanges(seen).end();
  }

  /** Until the writer has handed on a piece. Returns where to go on. */
  private writeSomeGroups(labels: Int32Array, from: number, out: RowWriter): number {
    const { groups } = this;
    const { records } = this.table;
    let i = from;
    for (const { bytes } = out; i < labels.length && out.bytes === bytes; i++) {
      out.node(records, labels[i]);
      for (let member = groups.next(labels[i]); member !== END; member = groups.next(member)) {
        out.tab().node(records, member).endPart();
      }
      out.endRow();
    }
    return i;
  }

  private openRuns(scratch: Scratch): RunWriter {
    this.runs ??= new RunWriter(scratch, this.index);
    return this.runs;
  }

  private openColumns({ fds }: Scratch): LabelColumns {
    this.columns ??= new LabelColumns(this.table, fds[0], this.setup.thresholds?.length ?? 0, CHUNKS_PER_TASK);
    return this.columns;
  }

  private openChanges(seen: SharedArrayBuffer): ChangeFinder {
    this.changes ??= new ChangeFinder(this.table, new Int32Array(seen), this.rowsTo(TO_CALLER));
    this.rowsTo(TO_CALLER);
    return this.changes;
  }

  private add(batch: PairBatch): void {
    if (!(this.log ? this.log.addBatch(batch) : this.table.add(batch))) this.stalled.add(batch);
    else if (!this.log) this.giant.learn(batch);
  }
}

function chunksOf(task: number, count: number): number[] {
  const first = task * CHUNKS_PER_TASK;
  return Array.from({ length: Math.min(CHUNKS_PER_TASK, count - first) }, (_, i) => first + i);
}
