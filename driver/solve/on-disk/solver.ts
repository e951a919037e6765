// `auto` on one machine, for a graph whose IDs do not fit in memory. The IDs stay on disk, and only the forest is in
// memory, at 4 bytes a node: a semi-external algorithm (Abello, Buchsbaum and Westbrook, ESA 1998).
import { setImmediate } from "node:timers/promises";
import { createLock } from "../../../lib/base/lock";
import { type CensusResult, KeyedCensus } from "../../../lib/graph/census";
import { Forest } from "../../../lib/graph/forest";
import { idOfPacked } from "../../../lib/ids/packed";
import type { Context } from "../../base/log";
import type { Reader } from "../../input/reader";
import { collectGarbage, type DiskLimits } from "../limits";
import { parseInput } from "../threads/input";
import { ThreadPool } from "../threads/pool";
import { ThreadRows } from "../threads/rows";
import { DiskThread, NODES_PER_TASK, type SharedDisk } from "./disk-thread";
import {
  findLarge,
  type LargeComponents,
  type LargeLabels,
  offerLabel,
  type RowKind,
  writeLargeGroups,
} from "./large-components";
import type { Members } from "./members";
import { joinShards, type Numbering, type NumberingPlan } from "./numbering";
import { type Run, SHARDS, shareRuns } from "./runs";
import { ScratchFiles } from "./scratch";

/** The forest's words are positive 32-bit numbers. */
const MAX_NODES: number = 2 ** 31 - 2 * NODES_PER_TASK;

type DiskPool = ThreadPool<DiskThread, SharedDisk>;

/** Call `read`, then `number`, and then either `link` and `writeLabels` or, if the nodes do not fit, `writePairs`. */
export class DiskSolver {
  readonly files: ScratchFiles;
  private readonly limits: DiskLimits;
  private readonly shared: SharedDisk;
  private readonly context: Context;
  private pool: DiskPool | undefined;
  private runs: Run[] = [];
  private large: LargeComponents = { runs: [], labels: [] };

  constructor(folder: string, limits: DiskLimits, shared: SharedDisk, context: Context) {
    this.files = new ScratchFiles(folder, limits.threads, limits.bufferWords);
    this.limits = limits;
    this.shared = shared;
    this.context = context;
  }

  /** Spills the rest of the input, after the runs that the table left. */
  async read(reader: Reader, earlier: Run[]): Promise<void> {
    const pool = await this.replacePool();
    await pool.each("beginInput", reader.setup, this.files.open());
    await parseInput(pool, reader, "reading to disk");
    this.runs = shareRuns([...earlier, ...(await pool.each("endInput")).flat()]);
  }

  /** Undefined if a shard's IDs, or the forest, would not fit in memory. */
  async number(): Promise<[NumberingPlan, Numbering] | undefined> {
    const { runs, files } = this;
    const { bytes, threads } = this.limits;
    const pool = await this.replacePool();
    const numbersAt = new Float64Array(new SharedArrayBuffer(8 * SHARDS * runs.length));
    const plan = { runs, numbers: files.open(), ids: files.open(), numbersAt, bytes: bytes / threads };
    await pool.each("beginNumbering", plan);
    await pool.forEach({ step: "numbering IDs", count: SHARDS }, "number");
    const numbering = joinShards((await pool.each("endNumbering")).flat());
    if (numbering && numbering.nodes <= MAX_NODES) {
      const shardWords = Math.max(...numbering.shards.map(({ ids }) => ids.length));
      if (4 * (numbering.nodes + threads * shardWords) <= bytes) return [plan, numbering];
    }
    files.close([...plan.numbers.fds, ...plan.ids.fds]);
    return undefined;
  }

  /** Finds the components, and their census. */
  async link(plan: NumberingPlan, numbering: Numbering): Promise<CensusResult> {
    const { members, sizes } = await this.findMembers(plan, numbering);
    const pool = await this.replacePool();
    await pool.each("beginLabels", members);
    await pool.forEach({ step: "counting components", count: SHARDS }, "count");
    const census = new KeyedCensus(this.shared.order, await pool.each("takeCensus"));
    for (const [i, label] of this.large.labels.entries()) census.addId(idOfPacked(label, 0), sizes[i]);
    return census.withIds();
  }

  /** May be called more than once. */
  writeLabels(kind: RowKind, isPrinting: boolean): ThreadRows {
    const pool = this.pool as DiskPool;
    return new ThreadRows(
      pool,
      { step: "writing", count: SHARDS + this.large.runs.length, isPrinting },
      (phase, target) => pool.forEach(phase, "writeLabels", kind, target),
    );
  }

  writeGroups(isPrinting: boolean): ThreadRows {
    const pool = this.pool as DiskPool;
    return new ThreadRows(
      pool,
      { step: "writing", count: SHARDS, isPrinting },
      (phase, target) => pool.forEach(phase, "writeGroups", target),
      (out) => writeLargeGroups(this.large, out),
    );
  }

  /** The spilled pairs as plain rows. */
  writePairs(): ThreadRows {
    const pool = this.pool as DiskPool;
    return new ThreadRows(pool, { step: "preparing the rounds", count: this.runs.length }, (phase, target) =>
      pool.forEach(phase, "writePairs", this.runs, target),
    );
  }

  async close(): Promise<void> {
    await this.closePool();
    this.files.close();
  }

  private async findMembers(plan: NumberingPlan, numbering: Numbering): Promise<{ members: Members; sizes: number[] }> {
    const { files, runs } = this;
    const { nodes } = numbering;
    const pool = await this.replacePool();
    const tasks = Math.ceil(nodes / NODES_PER_TASK);
    const words = new SharedArrayBuffer(4 * tasks * NODES_PER_TASK);
    const lock = createLock();
    await pool.each("beginLinking", words, lock);
    await pool.forEach({ step: "linking", count: runs.length }, "link", plan, numbering);
    files.close([...runs.map(({ fd }) => fd), ...plan.numbers.fds]);
    await pool.forEach({ step: "labelling", count: tasks }, "flatten");
    const forest = new Forest(new Int32Array(words), lock);
    const large = findLarge(forest, nodes);
    await pool.each("beginMembers", files.open(), files.open(), large);
    await pool.forEach({ step: "gathering components", count: SHARDS }, "spillMembers", numbering);
    const parts = await pool.each("endMembers");
    files.close(plan.ids.fds);
    const labels: LargeLabels = [];
    for (const part of parts) {
      for (const [i, label] of part.labels.entries())
        if (label) offerLabel(labels, i, label, 0, this.shared.order === "natural");
    }
    this.large = { runs: shareRuns(parts.flatMap((part) => part.largeRuns)), labels: labels as Int32Array[] };
    const members = { runs: shareRuns(parts.flatMap((part) => part.runs)), nodes, large: this.large };
    return { members, sizes: large.map((_, i) => parts.reduce((sum, part) => sum + part.sizes[i], 0)) };
  }

  /** Ending a thread is the only sure way to have its memory back before the next phase needs it. */
  private async replacePool(): Promise<DiskPool> {
    const { threads } = this.limits;
    await this.closePool();
    this.pool = new ThreadPool(DiskThread, this.shared, threads, this.context);
    this.pool.startWorkers();
    return this.pool;
  }

  private async closePool(): Promise<void> {
    await this.pool?.close();
    this.pool = undefined;
    // Finished calls may hold arrays until the next turn. Those are freed in the background, which a second collection awaits.
    await setImmediate();
    collectGarbage();
    collectGarbage();
  }
}
