// One thread's part in the phases of solver.ts. It lives for a phase or two, and what it holds goes with it.
import type { Lock } from "../../../lib/base/lock";
import type { Stage } from "../../../lib/blocks/block";
import { Graph } from "../../../lib/blocks/kinds";
import { EDGE_KINDS, openPairs, takePairs } from "../../../lib/blocks/pairs";
import type { CensusResult } from "../../../lib/graph/census";
import { Forest } from "../../../lib/graph/forest";
import { PAGE_SIZE } from "../../../lib/graph/table-memory";
import { packedLength } from "../../../lib/ids/packed";
import { PairBatch } from "../../../lib/ids/pair-batch";
import type { Host } from "../../threads/host";
import type { Intake, LabelLister } from "../steps/source-thread";
import type { LargeLabels } from "./large-components";
import { type MemberRules, MemberSpiller, type Members, ShardLabeller } from "./members";
import { type NumberedShard, type Numbering, type NumberingPlan, ShardNumberer, visitRun } from "./numbering";
import { type Run, RunWriter, readRoute, readRun } from "./runs";
import { type Scratch, WordBuffer } from "./scratch";

/** A task flattens so many nodes. */
export const NODES_PER_TASK: number = 32 * PAGE_SIZE;

export interface SharedDisk extends MemberRules {
  /** Set in the last phase, whose members list the labels. */
  members?: Members;
}

export class DiskThread implements Intake, LabelLister {
  static readonly kind: string = "disk";
  private readonly index: number;
  private readonly buffer: WordBuffer = new WordBuffer();
  private readonly labeller!: ShardLabeller;
  // Each is set by its `begin` method.
  stage!: Stage;
  private runs!: RunWriter;
  private numberer!: ShardNumberer;
  private forest!: Forest;
  private spiller!: MemberSpiller;

  constructor(
    private readonly host: Host,
    private readonly shared: SharedDisk,
  ) {
    this.index = host.index;
    if (shared.members) this.labeller = new ShardLabeller(shared.members, shared);
  }

  beginInput(scratch: Scratch): void {
    this.runs = new RunWriter(scratch, this.index);
    this.stage = takePairs(EDGE_KINDS, new PairBatch((full) => this.runs.addPairs(full)));
  }

  endInput(): Run[] {
    return this.runs.end();
  }

  /** Gives the pairs of a run, as edges, to this thread's member of the team `intake`. */
  giveRun(task: number, runs: Run[], intake: number): void {
    const run = runs[task];
    const { batch, flush } = openPairs(this.host.memberOf<Intake>(intake).stage, Graph.edge);
    const route = readRoute(run);
    const next = run.offsets.slice();
    const words = readRun(run, this.buffer);
    for (let i = 0; i < route.length; i++) {
      const at = next[route[i]];
      next[route[i]] += packedLength(words[at]);
      batch.addPacked(words, at);
      if ((i & 1) === 1) batch.endPair();
    }
    flush();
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

  beginLinking(words: SharedArrayBuffer, lock: Lock): void {
    this.forest = new Forest(new Int32Array(words), lock);
  }

  link(run: number, plan: NumberingPlan, numbering: Numbering): void {
    visitRun(run, plan, numbering, this.buffer, (nodes, count) => this.forest.linkPairs(nodes, count));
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

  count(shard: number): void {
    this.labeller.count(shard);
  }

  /** With sort keys for labels. */
  takeCensus(): CensusResult {
    return this.labeller.census.withKeys();
  }

  listLabels(task: number, areValues: boolean, batch: PairBatch): Generator<void> {
    return this.labeller.list(task, areValues, batch);
  }
}
