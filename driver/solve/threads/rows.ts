// Rows that a pool's threads write in numbered tasks, on their way to files or to a caller.
import { closeSync, mkdirSync, openSync } from "node:fs";
import { join } from "node:path";
import { createLock } from "../../../lib/base/lock";
import { writeAll } from "../../../lib/base/sync-io";
import { gatherPieces } from "../../../lib/rows/pieces";
import type { RowWriter } from "../../../lib/rows/row-writer";
import type { Volume } from "../../../lib/task/report";
import { sumOf } from "../../jobs/chain";
import type { RowSource } from "../../labels/write";
import { partName, type Store } from "../../storage/store";
import type { Phase, ThreadPool } from "./pool";
import { type RowTarget, type SolverThread, TO_CALLER } from "./solver-thread";

type Pool = Pick<ThreadPool<SolverThread>, "threads" | "context" | "giveTurn"> & {
  each(method: "flushRows"): Promise<ReturnType<SolverThread["flushRows"]>[]>;
};

/** Lines too long for a task, which the main thread writes last. It yields often, with the share that is done. */
export type LongLines = (out: RowWriter) => Iterable<number>;

/** About how much a thread writes before a caller gets it. */
const ROUND_BYTES: number = 2 ** 21;

export class ThreadRows implements RowSource {
  private readonly pool: Pool;
  private readonly phase: Phase;
  private readonly write: (phase: Phase, target: RowTarget) => Promise<void>;
  private readonly longLines: LongLines | undefined;

  constructor(
    pool: Pool,
    phase: Phase,
    write: (phase: Phase, target: RowTarget) => Promise<void>,
    longLines?: LongLines,
  ) {
    this.pool = pool;
    this.phase = phase;
    this.write = write;
    this.longLines = longLines;
  }

  /** One piece for each round of tasks, so that a piece can be written while the next is being made. */
  async *text(): AsyncGenerator<Buffer> {
    const { pool, phase } = this;
    for (let from = 0, perThread = 1; from < phase.count; ) {
      const to = Math.min(phase.count, from + perThread * pool.threads);
      await this.write({ ...phase, from, to }, TO_CALLER);
      const piece = await takePiece(pool);
      if (piece.length > 0) yield piece;
      // A stretch of tasks with few rows says little about the next, so rounds stay short.
      perThread =
        piece.length < (ROUND_BYTES * pool.threads) / 2 ? Math.min(8, 2 * perThread) : Math.max(1, perThread >> 1);
      from = to;
    }
    yield* this.writeLongLines();
  }

  async writeFile(fd: number): Promise<void> {
    await this.writeAll({ fds: [fd], lock: createLock() });
  }

  async placeParts(store: Store, folder: string): Promise<string | undefined> {
    if (!store.isLocal) return undefined;
    await this.writeParts(folder);
    return folder;
  }

  /** Makes a local folder with one part for each thread. The volume is that of the tasks' rows. */
  async writeParts(folder: string): Promise<Volume> {
    const fds: number[] = [];
    mkdirSync(folder);
    try {
      while (fds.length < this.pool.threads) fds.push(openSync(join(folder, partName(fds.length)), "wx"));
      return await this.writeAll({ fds });
    } finally {
      for (const fd of fds) closeSync(fd);
    }
  }

  private async writeAll(target: RowTarget): Promise<Volume> {
    await this.write(this.phase, target);
    const volume = sumOf(await this.pool.each("flushRows"));
    for await (const piece of this.writeLongLines()) writeAll(target.fds[0], piece);
    return volume;
  }

  private writeLongLines(): AsyncGenerator<Buffer> {
    const { pool, phase, longLines } = this;
    return gatherPieces(async function* (out: RowWriter): AsyncGenerator<void> {
      for (const fraction of longLines?.(out) ?? []) {
        yield await pool.giveTurn(() =>
          pool.context.log.progress({ step: "writing large components", fraction, isPrinting: phase.isPrinting }),
        );
      }
    });
  }
}

/** The rows that the threads have written for the caller since the last call. */
export async function takePiece(pool: Pool): Promise<Buffer> {
  return Buffer.concat((await pool.each("flushRows")).flatMap(({ pieces }) => pieces));
}
