// The ways in which one machine labels a graph. `auto` fills a table in memory. If that gets full, it goes on on disk,
// provided that the nodes fit in memory as numbers, and otherwise in rounds. The classic algorithms always take jobs.
import { countOf } from "../../lib/base/text";
import type { CensusResult } from "../../lib/graph/census";
import type { LabelUse, Records } from "../../lib/steps/engine";
import { SHIPPED_SHARE } from "../../lib/steps/task";
import { runAlgorithm } from "../algorithms";
import type { RunConfig } from "../base/config";
import type { JobSummary } from "../base/summary";
import type { ReadTotals } from "../input/messages";
import type { JobChain } from "../jobs/chain";
import type { PriorLabels } from "../labels/prior";
import type { Dataset } from "../runners/runner";
import { listLabelSteps } from "./engine";
import { MemorySolver } from "./in-memory/table";
import type { SolverLimits } from "./limits";
import { DiskSolver } from "./on-disk/solver";
import { type OpenChain, openChain } from "./open-chain";
import { describePass } from "./solution";
import { type Executor, joinSupplies, type Supply } from "./steps/executor";
import { addThreads } from "./steps/runner";
import type { Feed, Listing } from "./steps/sources";

export interface LocalUse extends LabelUse {
  /** Whether the edges are added to those of the last labelling, which is in the table. */
  goesOn: boolean;
  /** Whether a step that the edges pass needs memory for what it is shipped. */
  isShipped: boolean;
}

export interface LocalAnswer extends Records {
  iterations: number;
  /** Undefined if the labels are yet to be counted. */
  census?: CensusResult;
}

export class LocalLabelling {
  private table: MemorySolver | undefined;
  private disk: DiskSolver | undefined;
  private opened: OpenChain | undefined;
  /** The labels that the table or the solver on disk holds. */
  private last: Listing | undefined;
  private count = 0;

  constructor(
    /** The engine's figures, to which it adds. */
    private readonly figures: { jobs: JobSummary[]; totals: ReadTotals },
    private readonly executor: Executor,
    private readonly limits: SolverLimits & { folder: string },
    private readonly config: RunConfig,
    private readonly prior: PriorLabels,
  ) {}

  /** The chain of the jobs that have written labels. */
  get chain(): JobChain {
    return (this.opened as OpenChain).chain;
  }

  /** Whether these are labels that the next labelling will replace. */
  isLast(origin: object): boolean {
    return origin === this.last;
  }

  isInTable(origin: object): boolean {
    return this.isLast(origin) && this.table !== undefined;
  }

  async label(feed: Feed, use: LocalUse): Promise<LocalAnswer> {
    const started = performance.now();
    this.count++;
    this.closeDisk();
    if (this.config.algorithm !== "auto") return this.labelByJobs(async () => [feed], use);
    const table = await this.openTable(use);
    if (!(await table.fill(feed))) return this.labelPastMemory(feed, use, started);
    // What an earlier labelling touched of the table stays resident.
    this.executor.heldBytes = Math.max(this.executor.heldBytes, table.bytes + this.limits.besideTable);
    return this.describe("in-memory", table.list(use.keepsValues === true), await table.count(), use, started);
  }

  /** Gives up the labels that the table or the solver on disk holds. */
  release(): void {
    this.closeTable();
    this.closeDisk();
  }

  async close(failure?: unknown): Promise<void> {
    this.release();
    await this.opened?.close(failure);
  }

  /** A table is reserved at its largest, so one serves all labellings. */
  private async openTable({ goesOn, isShipped }: LocalUse): Promise<MemorySolver> {
    const { executor, limits, config } = this;
    await this.table?.reuse({ isCleared: !goesOn });
    // An earlier labelling, or the reading of an input that was kept, has left garbage where the table will be.
    if (this.table === undefined && (this.count > 1 || executor.arenaBytes > 0))
      await executor.pool.reclaim({ endsWorkers: this.count > 1 });
    const bytes = Math.min(
      limits.table.bytes,
      (limits.disk.bytes - limits.besideTable - executor.arenaBytes) * (isShipped ? 1 - SHIPPED_SHARE : 1),
    );
    const hasValues = config.linkOn !== undefined;
    this.table ??= new MemorySolver(executor.pool, { ...limits.table, bytes, hasValues }, config.order, limits.folder);
    return this.table;
  }

  private async labelPastMemory(feed: Feed, use: LocalUse, started: number): Promise<LocalAnswer> {
    const { executor, limits, config } = this;
    const { order, linkOn, localLimit } = config;
    const { log } = executor.pool.context;
    const { work } = await this.openChain();
    const values = linkOn === undefined ? "none" : use.keepsValues ? "kept" : "dropped";
    const bytes = limits.disk.bytes - executor.arenaBytes;
    const disk = new DiskSolver(executor.pool, work.localScratch, { ...limits.disk, bytes }, { order, values });
    this.disk = disk;
    const runs = work.isFinished(this.nameStart()) ? undefined : await this.table?.spill(disk.files.open());
    this.closeTable();
    // Under --local-limit the rounds are certain, so the rest of the edges need not be spilled before them.
    if (runs) await disk.read(localLimit === undefined ? feed : executor.openFeed([]), runs);
    const numbered = runs && localLimit === undefined ? await disk.number() : undefined;
    if (numbered) {
      log.notice("the IDs do not fit in --memory, so they are kept on disk.");
      const { census, labels } = await disk.link(...numbered);
      return this.describe("on-disk", labels, census, use, started);
    }
    const limit = localLimit === undefined ? "--memory" : `a --local-limit of ${countOf(localLimit, "pair")}`;
    log.notice(`the graph does not fit in ${limit}, so it is solved in rounds, on disk.`);
    return this.labelByJobs(async () => [await disk.supplyPairs(), feed], use);
  }

  /** The journal's name for the edges that jobs start from. With its number, no other labelling can be resumed from it. */
  private nameStart(): string {
    return `${this.config.algorithm === "auto" ? "spill" : "stage"}${this.count > 1 ? `-${this.count}` : ""}`;
  }

  private async labelByJobs(supplies: () => Promise<Supply[]>, use: LabelUse): Promise<LocalAnswer> {
    const { executor, config, figures } = this;
    const chain = await this.openChain();
    const asRows = config.algorithm !== "auto";
    const { dataset, totals } = await chain.work.step(this.nameStart(), async (folder) => {
      const files = { folder, parts: asRows ? 1 : executor.pool.size, asRows };
      const { output } = await executor.runToFiles(
        { name: "preparing the jobs" },
        joinSupplies(await supplies()),
        files,
      );
      const { rows, bytes } = output;
      const written: Dataset = { kind: "dataset", path: folder, ...(asRows ? { rows, bytes } : output) };
      return { dataset: written, totals: figures.totals };
    });
    figures.totals = totals;
    this.closeDisk();
    await executor.pool.reclaim({ endsWorkers: false });
    const ending = { after: listLabelSteps(use, config), wantsRows: (): boolean => use.rowsOf !== undefined };
    const { labels, ...answer } = await runAlgorithm(chain, { datasets: [dataset] }, ending);
    return { ...answer, origin: labels, maps: labels.maps ?? [] };
  }

  private async openChain(): Promise<JobChain> {
    const { config, executor, prior, figures } = this;
    const options = { jobs: figures.jobs, adapt: (runner: JobChain["runner"]) => addThreads(runner, executor) };
    this.opened ??= await openChain(config, executor.pool.context, prior, options);
    return this.opened.chain;
  }

  private describe(name: string, labels: Listing, census: CensusResult, use: LabelUse, started: number): LocalAnswer {
    this.last = labels;
    this.figures.jobs.push(describePass(name, census, started));
    return { origin: labels, maps: use.after ?? [], census, iterations: 1 };
  }

  private closeTable(): void {
    this.table?.close();
    this.table = undefined;
    this.executor.heldBytes = 0;
  }

  private closeDisk(): void {
    this.disk?.close();
    this.disk = undefined;
  }
}
