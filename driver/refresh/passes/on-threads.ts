// Runs passes over local files on a pool of threads. Its workers are kept from one pass to the next, since starting a
// thread and compiling its loops take about as long as a pass over a million rows.
import { closeSync, fdatasync, mkdirSync, openSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { addTallies, mapTables, type Table } from "../../../lib/generation/tables";
import { localMemoryOf } from "../../base/config";
import type { Context } from "../../base/log";
import { shareMemory } from "../../solve/limits";
import { allowUnsupported } from "../../storage/local";
import { partName } from "../../storage/store";
import { ThreadPool } from "../../threads/pool";
import { countBlocks, PassThread, type SharedPass, type ShareResult } from "./pass-thread";

const FLUSH_MS = 100;
/** Unless they encode the rows, more threads would only wait for the disk, and each needs its own counts. */
const MOST_THREADS = 4;

export type Folders = Partial<Record<Table, string>>;

export interface ThreadPass extends Omit<SharedPass, "fds"> {
  /** For the progress line. */
  step: string;
  /** Where the tables go, in a part for each thread. Without them, the rows are returned. */
  folders?: Folders;
}

/** Keeps the disk busy during the pass, so that the flush before publishing has little left to wait for. */
async function flushWhile(fds: number[], working: Promise<unknown>): Promise<void> {
  const ended = Promise.allSettled([working]).then((): boolean => true);
  while (fds.length > 0 && !(await Promise.race([ended, setTimeout(FLUSH_MS, false, { ref: false })]))) {
    // The system reports a failed write only once, so none may be passed over here.
    for (const fd of fds) await promisify(fdatasync)(fd).catch(allowUnsupported);
  }
}

function merge(results: ShareResult[]): ShareResult {
  const readings = results.map(({ reading }) => reading);
  const total = (name: "bytes" | "badRows"): number => readings.reduce((sum, reading) => sum + reading[name], 0);
  return {
    reading: { ...addTallies(...readings), bytes: total("bytes"), badRows: total("badRows") },
    tallies: mapTables((table) => addTallies(...results.flatMap((one) => one.tallies[table] ?? []))),
    pieces: results.flatMap(({ pieces }) => pieces),
    encoded: results.flatMap(({ encoded }) => encoded),
  };
}

export class PassThreads {
  private pool: ThreadPool | undefined;

  constructor(
    readonly context: Context,
    private readonly memory?: number,
  ) {}

  /** No thread is at work once it has returned or thrown. */
  async run({ step, folders, ...shared }: ThreadPass): Promise<ShareResult> {
    const bytes = shared.files.reduce((sum, file) => sum + file.bytes, 0);
    const { table } = shareMemory(localMemoryOf({ memory: this.memory }), undefined, bytes);
    const threads = shared.copyTo ? table.threads : Math.min(MOST_THREADS, table.threads);
    const opened: number[] = [];
    const openPart = ([name, folder]: [string, string], index: number): [string, number] => {
      if (index === 0) mkdirSync(folder, { recursive: true });
      opened.push(openSync(join(folder, partName(index)), "wx"));
      return [name, opened[opened.length - 1]];
    };
    try {
      const openParts = (_: unknown, index: number): Record<string, number> =>
        Object.fromEntries(Object.entries(folders ?? {}).map((entry) => openPart(entry, index)));
      const fds = folders && Array.from({ length: threads }, openParts);
      const working = this.work(step, { ...shared, fds }, threads);
      const flushing = flushWhile(opened, working);
      await Promise.allSettled([working, flushing]);
      const results = await working;
      await flushing;
      return merge(results);
    } finally {
      for (const fd of opened) closeSync(fd);
    }
  }

  /** Ends the workers. A later pass starts them anew. */
  async close(): Promise<void> {
    await this.pool?.endWorkers();
    this.pool = undefined;
  }

  private async work(step: string, shared: SharedPass, threads: number): Promise<ShareResult[]> {
    if (this.pool && this.pool.size < threads) await this.close();
    this.pool ??= new ThreadPool(threads, this.context);
    const team = this.pool.open(PassThread, shared, threads);
    this.pool.startWorkers();
    try {
      await team.forEach({ step, count: countBlocks(shared.files) }, "take");
      return await team.each("end");
    } catch (error) {
      // A worker that has failed reports that failure again.
      await team.each("close").catch((): void => {});
      await this.close();
      throw error;
    } finally {
      team.close();
    }
  }
}

/** Lends `use` some threads, and ends them afterwards. */
export async function withPassThreads<Result>(
  context: Context,
  use: (threads: PassThreads) => Promise<Result>,
): Promise<Result> {
  const threads = new PassThreads(context);
  return use(threads).finally(() => threads.close());
}
