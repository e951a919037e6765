// Rows that a pool's threads write in numbered tasks, on their way to files or to a caller.

import { sharedWords } from "../../../lib/base/bytes";
import { createLock } from "../../../lib/base/lock";
import { writeAll } from "../../../lib/base/sync-io";
import { type Encoded, type Form, joinEncoded } from "../../../lib/formats/output/form";
import { gatherPieces } from "../../../lib/rows/pieces";
import type { RowWriter } from "../../../lib/rows/row-writer";
import { sumOf, type Volume } from "../../../lib/rows/volume";
import type { RowSource } from "../../labels/write";
import { fillFolder } from "../../storage/local";
import { partName, type Store } from "../../storage/store";
import type { ThreadPhase, ThreadPool } from "./pool";
import { type Flushed, type RowTarget, type SolverThread, TO_CALLER } from "./solver-thread";

type Pool = Pick<ThreadPool<SolverThread>, "threads" | "context" | "giveTurn"> & {
  each(method: "flushRows"): Promise<Flushed[]>;
};

/** Lines too long for a task, which the main thread writes last. It yields often, with the share that is done. */
export type LongLines = (out: RowWriter) => Iterable<number>;

export class ThreadRows implements RowSource {
  constructor(
    private readonly pool: Pool,
    private readonly phase: ThreadPhase,
    private readonly write: (phase: ThreadPhase, target: RowTarget) => Promise<void>,
    private readonly longLines?: LongLines,
  ) {}

  /** The threads take turns with the caller, which can write a piece while the next is being made. */
  async *text(): AsyncGenerator<Buffer> {
    const cursor = sharedWords(1);
    for (let isUnfinished = true; isUnfinished; ) {
      await this.write({ ...this.phase, cursor }, TO_CALLER);
      const flushed = await this.pool.each("flushRows");
      const piece = joinPieces(flushed);
      if (piece.length > 0) yield piece;
      isUnfinished = cursor[0] < this.phase.count || flushed.some((thread) => thread.isUnfinished);
    }
    yield* this.writeLongLines();
  }

  async writeFile(fd: number): Promise<void> {
    await this.writeAll({ fds: [fd], lock: createLock() });
  }

  async appendEncoded(form: Form, fd: number, offset: number): Promise<Encoded> {
    if (this.longLines) throw new Error("lines of any length have no form but text.");
    const size = new Float64Array(new SharedArrayBuffer(8)).fill(offset);
    await this.write(this.phase, { fds: [fd], lock: createLock(), encoding: { form, size } });
    return joinEncoded((await this.pool.each("flushRows")).flatMap(({ encoded }) => encoded ?? []));
  }

  async placeParts({ fillFolder }: Store, folder: string): Promise<string | undefined> {
    return fillFolder && this.writeParts(folder, fillFolder).then((): string => folder);
  }

  /** Makes a folder with one part for each thread. The volume is that of the tasks' rows. */
  writeParts(folder: string, fill: typeof fillFolder = fillFolder): Promise<Volume> {
    const names = Array.from({ length: this.pool.threads }, (_, index) => partName(index));
    return fill(folder, names, (fds) => this.writeAll({ fds }));
  }

  private async writeAll(target: RowTarget): Promise<Volume> {
    await this.write(this.phase, target);
    const volume = sumOf(await this.pool.each("flushRows"));
    for await (const piece of this.writeLongLines()) writeAll(target.fds[0], piece);
    return volume;
  }

  private async *writeLongLines(): AsyncGenerator<Buffer> {
    const { pool, phase, longLines } = this;
    if (!longLines) return;
    yield* gatherPieces(async function* (out: RowWriter): AsyncGenerator<void> {
      for (const fraction of longLines(out)) {
        yield await pool.giveTurn(() =>
          pool.context.log.progress({ step: "writing large components", fraction, isPrinting: phase.isPrinting }),
        );
      }
    });
  }
}

/** The rows that the threads have written for the caller. */
export function joinPieces(flushed: Flushed[]): Buffer {
  return Buffer.concat(flushed.flatMap(({ pieces }) => pieces));
}
