// `auto` on one machine, for a graph whose IDs do not fit in memory. The IDs stay on disk, and only the forest is in
// memory, at 4 bytes a node: a semi-external algorithm (Abello, Buchsbaum and Westbrook, ESA 1998).

import { setImmediate } from "node:timers/promises";
import { createLock } from "../../../lib/base/lock";
import { type CensusResult, KeyedCensus } from "../../../lib/graph/census";
import { Forest } from "../../../lib/graph/forest";
import { findHubs, type Unlinked } from "../../../lib/graph/hubs";
import { listLevels } from "../../../lib/ids/levels";
import { idOfPacked } from "../../../lib/ids/packed";
import { collectGarbage } from "../../base/garbage";
import { type InputOptions, isDeferred } from "../../base/input-options";
import type { Context } from "../../base/log";
import type { Reader } from "../../input/blocks";
import type { Dataset } from "../../runners/runner";
import type { DiskLimits } from "../limits";
import { replayPieces } from "../pair-log";
import type { Counts } from "../solution";
import { parseInput } from "../threads/input";
import { ThreadPool } from "../threads/pool";
import { ThreadRows } from "../threads/rows";
import type { Columns } from "./columns";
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
import { joinShards, type Numbering, type NumberingPlan, openIds } from "./numbering";
import { type Run, SHARDS, shareRuns } from "./runs";
import { ScratchFiles } from "./scratch";

/** The forest's words are positive 32-bit numbers. */
const MAX_NODES: number = 2 ** 31 - 2 * NODES_PER_TASK;

/** What finding hubs takes for each node besides its word: two bits, and room for some neighbours. */
const HUB_BYTES_PER_NODE = 1;
/** A list of neighbours lies at positive 32-bit offsets. */
const MOST_SPARE_WORDS: number = 2 ** 28;

type LinkRules = Pick<InputOptions, "maxDegree" | "thresholds" | "linkOn">;
/** Links the pairs in a new forest, whose words it is given. */
type Link = (pool: DiskPool, words: Int32Array) => Promise<void>;
type DiskPool = ThreadPool<DiskThread, SharedDisk>;

/** Call `read`, then `number`, and then either `link` and `writeLabels` or, if the nodes do not fit, `writePairs`. */
export class DiskSolver {
  readonly files: ScratchFiles;
  private pool: DiskPool | undefined;
  private runs: Run[] = [];
  private memberFiles: number[] = [];
  private large: LargeComponents = { runs: [], labels: [] };

  constructor(
    folder: string,
    private readonly limits: DiskLimits,
    private readonly shared: SharedDisk,
    private readonly rules: LinkRules,
    private readonly context: Context,
  ) {
    this.files = new ScratchFiles(folder, limits.threads, limits.bufferWords);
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
    if (numbering && numbering.nodes <= MAX_NODES && this.countFreeBytes(numbering) >= 0) return [plan, numbering];
    files.close([...plan.numbers.fds, ...plan.ids.fds]);
    return undefined;
  }

  /** Finds the components, and their counts: for each threshold in the order given, if there are any. */
  async link(plan: NumberingPlan, numbering: Numbering): Promise<Counts[]> {
    if (isDeferred(this.rules)) return this.linkDeferred(plan, numbering);
    const census = await this.findComponents(numbering, plan.ids.fds, async (pool): Promise<void> => {
      await pool.forEach({ step: "linking", count: this.runs.length }, "link", plan, numbering);
      this.closePairs(plan);
    });
    return [{ census }];
  }

  /** With thresholds: rows of a node and its label at each. */
  writeColumns(isPrinting: boolean): ThreadRows {
    const pool = this.pool as DiskPool;
    return new ThreadRows(pool, { step: "writing", count: SHARDS, isPrinting }, (phase, target) =>
      pool.forEach(phase, "writeColumns", target),
    );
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

  /** Writes the spilled pairs into a new folder, as blocks or as plain rows. */
  async writePairs(path: string, asBlocks: boolean): Promise<Dataset> {
    const pool = this.pool as DiskPool;
    const rows = new ThreadRows(pool, { step: "preparing the rounds", count: this.runs.length }, (phase, target) =>
      pool.forEach(phase, "writePairs", this.runs, asBlocks, target),
    );
    const dataset: Dataset = { kind: "dataset", path, ...(await rows.writeParts(path)) };
    for (const { pairs, checksums } of asBlocks ? await pool.each("countBlocks") : []) {
      dataset.pairs = (dataset.pairs ?? 0) + pairs;
      dataset.checksums = (dataset.checksums ?? 0) + checksums;
    }
    return dataset;
  }

  async close(): Promise<void> {
    await this.closePool();
    this.files.close();
  }

  /** What the phases after numbering leave, at their largest. */
  private countFreeBytes({ shards, nodes }: Numbering): number {
    const { bytes, threads } = this.limits;
    const { maxDegree, thresholds = [] } = this.rules;
    const shardBytes = 4 * threads * Math.max(...shards.map(({ ids }) => ids.length));
    const linking = (maxDegree === undefined ? 4 : 4 + HUB_BYTES_PER_NODE) * nodes + shardBytes;
    // A shard's rows have two IDs for each threshold, and its dictionary and places take less than as much again.
    return bytes < 4 * thresholds.length * shardBytes ? -1 : bytes - linking;
  }

  private closePairs({ numbers }: NumberingPlan): void {
    this.files.close([...this.runs.map(({ fd }) => fd), ...numbers.fds]);
  }

  private async linkDeferred(plan: NumberingPlan, numbering: Numbering): Promise<Counts[]> {
    const { files, rules } = this;
    const { maxDegree, thresholds } = rules;
    const log = files.open();
    await (await this.replacePool()).each("beginLog", log);
    await this.pool?.forEach({ step: "numbering pairs", count: this.runs.length }, "logRun", plan, numbering);
    const all = (await (this.pool as DiskPool).each("endLog")).flat();
    this.closePairs(plan);
    const counts: Counts[] = [];
    const columns: Columns = [];
    for (const { level, column } of listLevels(thresholds)) {
      const pieces = all.filter((piece) => piece.level >= level);
      let hubs: CensusResult | undefined;
      const done = level === 1 ? [...plan.ids.fds, ...log.fds] : [];
      const census = await this.findComponents(numbering, done, async (pool, words): Promise<void> => {
        const found =
          maxDegree === undefined
            ? undefined
            : await findHubs(this.describeForest(words, numbering), replayPieces(pieces, pool), {
                ...rules,
                ...this.shared,
                maxDegree,
              });
        hubs = found?.census;
        await pool.forEach({ step: "linking", count: pieces.length }, "linkPiece", pieces, found?.bits);
      });
      counts[column] = { census, hubs };
      if (thresholds) columns[column] = await this.spillColumn(column === 0 ? "labels" : "members");
    }
    if (thresholds) await (await this.replacePool()).each("beginJoining", columns, 2 * plan.bytes);
    return counts;
  }

  private describeForest(words: Int32Array, numbering: Numbering): Unlinked {
    const spareBytes = this.countFreeBytes(numbering) + (HUB_BYTES_PER_NODE - 1 / 4) * numbering.nodes;
    return {
      words,
      ranges: [[0, numbering.nodes]],
      idOf: openIds(numbering),
      spareWords: Math.min(MOST_SPARE_WORDS, Math.floor(spareBytes / 8)),
    };
  }

  private async spillColumn(kind: RowKind): Promise<Run[]> {
    const pool = this.pool as DiskPool;
    await pool.each("beginColumn", this.files.open());
    await pool.forEach({ step: "labelling", count: SHARDS + this.large.runs.length }, "spillColumn", kind);
    this.files.close(this.memberFiles);
    return shareRuns((await pool.each("endColumn")).flat());
  }

  /** `done` are the files that have no use once the members are spilled. */
  private async findComponents(numbering: Numbering, done: number[], link: Link): Promise<CensusResult> {
    const { members, sizes } = await this.findMembers(numbering, link);
    this.files.close(done);
    const pool = await this.replacePool();
    await pool.each("beginLabels", members);
    await pool.forEach({ step: "counting components", count: SHARDS }, "count");
    const census = new KeyedCensus(this.shared.order, await pool.each("takeCensus"));
    for (const [i, label] of this.large.labels.entries()) census.addId(idOfPacked(label, 0), sizes[i]);
    return census.withIds();
  }

  private async findMembers(numbering: Numbering, link: Link): Promise<{ members: Members; sizes: number[] }> {
    const { files } = this;
    const { nodes } = numbering;
    const pool = await this.replacePool();
    const tasks = Math.ceil(nodes / NODES_PER_TASK);
    const words = new SharedArrayBuffer(4 * tasks * NODES_PER_TASK);
    const lock = createLock();
    await pool.each("beginLinking", words, lock);
    await link(pool, new Int32Array(words));
    await pool.forEach({ step: "labelling", count: tasks }, "flatten");
    const forest = new Forest(new Int32Array(words), lock);
    const large = findLarge(forest, nodes);
    const [ofSmall, ofLarge] = [files.open(), files.open()];
    this.memberFiles = [...ofSmall.fds, ...ofLarge.fds];
    await pool.each("beginMembers", ofSmall, ofLarge, large);
    await pool.forEach({ step: "gathering components", count: SHARDS }, "spillMembers", numbering);
    const parts = await pool.each("endMembers");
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
