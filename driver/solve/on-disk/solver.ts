// `auto` on one machine, for a graph whose IDs do not fit in memory. The IDs stay on disk, and only the forest is in
// memory, at 4 bytes a node: a semi-external algorithm (Abello, Buchsbaum and Westbrook, ESA 1998).
import { createLock } from "../../../lib/base/lock";
import { type CensusResult, KeyedCensus } from "../../../lib/graph/census";
import { Forest } from "../../../lib/graph/forest";
import { idOfPacked } from "../../../lib/ids/packed";
import type { Team, ThreadPool } from "../../threads/pool";
import type { DiskLimits } from "../limits";
import type { Supply } from "../steps/executor";
import type { Feed, Listing } from "../steps/sources";
import { DiskThread, NODES_PER_TASK } from "./disk-thread";
import { findLarge, type LargeLabels, offerLabel } from "./large-components";
import type { MemberRules, Members } from "./members";
import { joinShards, type Numbering, type NumberingPlan } from "./numbering";
import { type Run, SHARDS, shareRuns } from "./runs";
import { ScratchFiles } from "./scratch";

/** The forest's words are positive 32-bit numbers. */
const MAX_NODES: number = 2 ** 31 - 2 * NODES_PER_TASK;

function countBytes(runs: Run[]): number {
  return runs.reduce((sum, { offsets }) => sum + 4 * offsets[SHARDS], 0);
}

/** Call `read`, then `number`, and then either `link` or, if the nodes do not fit, `supplyPairs`. */
export class DiskSolver {
  readonly files: ScratchFiles;
  private team: Team<DiskThread> | undefined;
  private runs: Run[] = [];

  constructor(
    private readonly pool: ThreadPool,
    folder: string,
    private readonly limits: DiskLimits,
    private readonly rules: MemberRules,
  ) {
    this.files = new ScratchFiles(folder, limits.threads, limits.bufferWords);
  }

  /** Spills the rest of the edges, after the runs that the table left. */
  async read(feed: Feed, earlier: Run[]): Promise<void> {
    const team = await this.beginPhase();
    await team.each("beginInput", this.files.open());
    await feed.giveTo(team, "reading to disk");
    this.runs = shareRuns([...earlier, ...(await team.each("endInput")).flat()]);
  }

  /** Undefined if a shard's IDs, or the forest, would not fit in memory. */
  async number(): Promise<[NumberingPlan, Numbering] | undefined> {
    const { runs, files } = this;
    const { bytes, threads } = this.limits;
    const team = await this.beginPhase();
    const numbersAt = new Float64Array(new SharedArrayBuffer(8 * SHARDS * runs.length));
    const plan = { runs, numbers: files.open(), ids: files.open(), numbersAt, bytes: bytes / threads };
    await team.each("beginNumbering", plan);
    await team.forEach({ step: "numbering IDs", count: SHARDS }, "number");
    const numbering = joinShards((await team.each("endNumbering")).flat());
    if (numbering && numbering.nodes <= MAX_NODES && this.measureLinking(numbering) <= bytes) return [plan, numbering];
    files.close([...plan.numbers.fds, ...plan.ids.fds]);
    return undefined;
  }

  /** Finds the components. The labels can be listed until the solver is closed. */
  async link(plan: NumberingPlan, numbering: Numbering): Promise<{ census: CensusResult; labels: Listing }> {
    const { members, sizes } = await this.findMembers(plan, numbering);
    const { runs, large } = members;
    this.files.close(plan.ids.fds);
    const team = await this.beginPhase(members);
    await team.forEach({ step: "counting components", count: SHARDS }, "count");
    const census = new KeyedCensus(this.rules.order, await team.each("takeCensus"));
    for (const [i, label] of large.labels.entries()) census.addId(idOfPacked(label, 0), sizes[i]);
    const nodeTasks = SHARDS + large.runs.length;
    const labels: Listing = {
      place: { at: "labelling", team: team.number, nodeTasks },
      tasks: this.rules.values === "kept" ? 2 * nodeTasks : nodeTasks,
      bytes: 2 * countBytes([...runs, ...large.runs]),
      threads: team.size,
    };
    return { census: census.withIds(), labels };
  }

  /** The spilled pairs, as edges for a step. */
  async supplyPairs(): Promise<Supply> {
    const { runs } = this;
    const team = await this.beginPhase();
    return {
      bytes: countBytes(runs),
      giveTo: (mappers, step) => team.forEach({ step, count: runs.length }, "giveRun", runs, mappers.number),
    };
  }

  close(): void {
    this.team?.close();
    this.files.close();
  }

  /** The most memory that a phase after numbering takes: the forest, and one shard's IDs for each thread. */
  private measureLinking({ shards, nodes }: Numbering): number {
    return 4 * nodes + 4 * this.limits.threads * Math.max(...shards.map(({ ids }) => ids.length));
  }

  private async findMembers(plan: NumberingPlan, numbering: Numbering): Promise<{ members: Members; sizes: number[] }> {
    const { files, runs } = this;
    const { nodes } = numbering;
    const team = await this.beginPhase();
    const tasks = Math.ceil(nodes / NODES_PER_TASK);
    const words = new SharedArrayBuffer(4 * tasks * NODES_PER_TASK);
    const lock = createLock();
    await team.each("beginLinking", words, lock);
    await team.forEach({ step: "linking", count: runs.length }, "link", plan, numbering);
    files.close([...runs.map(({ fd }) => fd), ...plan.numbers.fds]);
    await team.forEach({ step: "labelling", count: tasks }, "flatten");
    const roots = findLarge(new Forest(new Int32Array(words), lock), nodes);
    await team.each("beginMembers", files.open(), files.open(), roots);
    await team.forEach({ step: "gathering components", count: SHARDS }, "spillMembers", numbering);
    const parts = await team.each("endMembers");
    const labels: LargeLabels = [];
    for (const part of parts) {
      for (const [i, label] of part.labels.entries())
        if (label) offerLabel(labels, i, label, 0, this.rules.order === "natural");
    }
    const large = { runs: shareRuns(parts.flatMap((part) => part.largeRuns)), labels: labels as Int32Array[] };
    const members = { runs: shareRuns(parts.flatMap((part) => part.runs)), nodes, large };
    return { members, sizes: roots.map((_, i) => parts.reduce((sum, part) => sum + part.sizes[i], 0)) };
  }

  /** Each phase has new workers, since it needs the memory that the last one's had. */
  private async beginPhase(members?: Members): Promise<Team<DiskThread>> {
    const { pool, limits } = this;
    this.team?.close();
    await pool.reclaim({ endsWorkers: true });
    if (limits.threads > 1) pool.startWorkers();
    this.team = pool.open(DiskThread, { ...this.rules, members }, limits.threads);
    return this.team;
  }
}
