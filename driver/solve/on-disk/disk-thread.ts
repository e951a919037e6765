// One thread's part in the phases of solver.ts. A thread lives for a phase or two, and what it holds goes with it.
import type { Lock } from "../../../lib/base/lock";
import { BlockTotals } from "../../../lib/blocks/block";
import { EdgeBlocks } from "../../../lib/blocks/edge-blocks";
import { type BlockInfo, createParser, type InputParser, type ParserSetup } from "../../../lib/formats";
import type { CensusResult } from "../../../lib/graph/census";
import { Forest } from "../../../lib/graph/forest";
import { PAGE_SIZE } from "../../../lib/graph/table-memory";
import { packedLength } from "../../../lib/ids/packed";
import { BATCH_PAIRS, PairBatch } from "../../../lib/ids/pair-batch";
import { linkPiece, PairLog, type Piece } from "../pair-log";
import { blockOf } from "../threads/block-slots";
import type { Parsed } from "../threads/input";
import { type RowTarget, SolverThread } from "../threads/solver-thread";
import { ColumnJoiner, type Columns } from "./columns";
import { type LargeLabels, type RowKind, type RowSink, writeLargeLabels } from "./large-components";
import { type MemberRules, MemberSpiller, type Members, ShardLabeller } from "./members";
import { type NumberedShard, type Numbering, type NumberingPlan, ShardNumberer, visitRun } from "./numbering";
import { type Run, RunWriter, readLevels, readRoute, readRun, SHARDS } from "./runs";
import { type Scratch, WordBuffer } from "./scratch";

/** A task flattens so many nodes. */
export const NODES_PER_TASK: number = 32 * PAGE_SIZE;

export type SharedDisk = MemberRules;

export class DiskThread extends SolverThread {
  static readonly kind: string = "disk";
  private readonly buffer: WordBuffer = new WordBuffer();
  private readonly blockTotals: BlockTotals = new BlockTotals();
  // Each is set by its `begin` method.
  private input!: { runs: RunWriter; batch: PairBatch; parser: InputParser };
  private numberer!: ShardNumberer;
  private log!: PairLog;
  private forest!: Forest;
  private spiller!: MemberSpiller;
  private labeller!: ShardLabeller;
  private column!: RowSink & { runs: RunWriter };
  private joiner!: ColumnJoiner;

  constructor(
    index: number,
    slots: SharedArrayBuffer,
    private readonly shared: SharedDisk,
  ) {
    super(index, slots);
  }

  beginInput(setup: ParserSetup, scratch: Scratch): void {
    const runs = new RunWriter(scratch, this.index);
    const batch = new PairBatch((full) => runs.addPairs(full));
    this.input = { runs, batch, parser: createParser(setup, batch) };
  }

  parse(slot: number, info: BlockInfo): Parsed {
    return { report: this.input.parser.parse(blockOf(this.slots, slot), info), isStalled: false };
  }

  endInput(): Run[] {
    this.input.batch.flush();
    return this.input.runs.end();
  }

  /** Writes a run of pairs as blocks, or as plain rows. */
  writePairs(task: number, runs: Run[], asBlocks: boolean, target: RowTarget): void {
    const run = runs[task];
    const out = this.rowsTo(target);
    const blocks = asBlocks ? new EdgeBlocks(out, this.blockTotals) : undefined;
    const batch = blocks ? new PairBatch((full) => blocks.add(full)) : out.batch;
    const route = readRoute(run);
    const next = run.offsets.slice();
    const words = readRun(run, this.buffer);
    const levels = readLevels(run);
    batch.levels = levels && new Uint8Array(BATCH_PAIRS);
    for (let i = 0; i < route.length; i++) {
      const at = next[route[i]];
      next[route[i]] += packedLength(words[at]);
      if (levels && batch.levels) batch.levels[batch.refCount >> 1] = levels[i >> 1];
      batch.addPacked(words, at);
      if ((i & 1) === 1) batch.endPair();
    }
    batch.flush();
    blocks?.flush();
  }

  countBlocks(): BlockTotals {
    return this.blockTotals;
  }

  beginNumbering(plan: NumberingPlan): void {
    this.numberer = new ShardNumberer(plan, this.index);
  }

  number(shard: number): void {
    this.numberer.number(shard);
  }

  endNumbering(): NumberedShard[] {
    return this.numberer.numbered;
  }

  beginLog(scratch: Scratch): void {
    this.log = new PairLog(scratch, this.index);
  }

  logRun(run: number, plan: NumberingPlan, numbering: Numbering): void {
    const levels = readLevels(plan.runs[run]);
    visitRun(run, plan, numbering, this.buffer, (nodes, count, first) => this.log.add(nodes, count, levels, first));
  }

  endLog(): Piece[] {
    return this.log.end();
  }

  beginLinking(words: SharedArrayBuffer, lock: Lock): void {
    this.forest = new Forest(new Int32Array(words), lock);
  }

  link(run: number, plan: NumberingPlan, numbering: Numbering): void {
    visitRun(run, plan, numbering, this.buffer, (nodes, count) => this.forest.linkPairs(nodes, count));
  }

  linkPiece(task: number, pieces: Piece[], hubs: Int32Array | undefined): void {
    linkPiece(pieces[task], this.forest, hubs);
  }

  flatten(task: number): void {
    for (let start = 0; start < NODES_PER_TASK; start += PAGE_SIZE) this.forest.flatten(task * NODES_PER_TASK + start);
  }

  beginMembers(scratch: Scratch, largeScratch: Scratch, large: number[]): void {
    this.spiller = new MemberSpiller(scratch, largeScratch, this.index, large, this.shared);
  }

  spillMembers(shard: number, { shards }: Numbering): void {
    this.spiller.spill(shards[shard], this.forest);
  }

  endMembers(): { runs: Run[]; largeRuns: Run[]; labels: LargeLabels; sizes: Float64Array } {
    const { runs, largeRuns, labels, sizes } = this.spiller;
    return { runs: runs.end(), largeRuns: largeRuns.end(), labels, sizes };
  }

  beginLabels(members: Members): void {
    this.labeller = new ShardLabeller(members, this.shared);
  }

  count(shard: number): void {
    this.labeller.count(shard);
  }

  /** With sort keys for labels. */
  takeCensus(): CensusResult {
    return this.labeller.census.withKeys();
  }

  /** The tasks are the shards, and then the runs of the large components. */
  writeLabels(task: number, kind: RowKind, target: RowTarget): Generator<void> {
    return this.listLabels(task, kind, this.rowsTo(target));
  }

  beginColumn(scratch: Scratch): void {
    const runs = new RunWriter(scratch, this.index);
    this.column = { runs, batch: new PairBatch((full) => runs.addRows(full)), bytes: 0 };
  }

  spillColumn(task: number, kind: RowKind): Generator<void> {
    return this.listLabels(task, kind, this.column);
  }

  endColumn(): Run[] {
    return this.column.runs.end();
  }

  beginJoining(columns: Columns, bytes: number): void {
    this.joiner = new ColumnJoiner(columns, bytes);
  }

  writeColumns(shard: number, target: RowTarget): Generator<void> {
    return this.joiner.write(shard, this.rowsTo(target));
  }

  writeGroups(shard: number, target: RowTarget): Generator<void> {
    return this.labeller.writeGroups(shard, this.rowsTo(target));
  }

  private listLabels(task: number, kind: RowKind, out: RowSink): Generator<void> {
    const { runs, labels } = this.labeller.members.large;
    if (task < SHARDS) return this.labeller.writeLabels(task, kind, out);
    const hasValues = this.shared.values === "kept";
    return writeLargeLabels(readRun(runs[task - SHARDS], this.buffer), labels, kind, hasValues, out);
  }
}
