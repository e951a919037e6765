// Rows that the pool's threads write in numbered tasks, on their way to files or to a caller.
import { sharedWords } from "../../lib/base/bytes";
import { createLock } from "../../lib/base/lock";
import { type Encoded, type Form, joinEncoded } from "../../lib/formats/output/form";
import { addTallies, type Tally } from "../../lib/generation/tables";
import type { RowSource } from "../labels/write";
import { partName, type Store } from "../storage/store";
import { type Flushed, type RowTarget, TO_CALLER } from "../threads/host";
import type { ThreadPhase, ThreadPool } from "../threads/pool";

export class ThreadRows implements RowSource {
  constructor(
    private readonly pool: ThreadPool,
    private readonly phase: ThreadPhase,
    private readonly write: (phase: ThreadPhase, target: RowTarget) => Promise<void>,
    private readonly onTally?: (tally: Tally) => void,
  ) {}

  /** The threads take turns with the caller, which can write a piece while the next is being made. */
  async *text(): AsyncGenerator<Buffer> {
    const cursor = sharedWords(1);
    for (let isUnfinished = true; isUnfinished; ) {
      const flushed = await this.writeTo(TO_CALLER, { ...this.phase, cursor });
      const piece = Buffer.concat(flushed.flatMap(({ pieces }) => pieces));
      if (piece.length > 0) yield piece;
      isUnfinished = cursor[0] < this.phase.count || flushed.some((thread) => thread.isUnfinished);
    }
  }

  async writeFile(fd: number): Promise<void> {
    await this.writeTo({ fds: [fd], lock: createLock() });
  }

  async appendEncoded(form: Form, fd: number, offset: number): Promise<Encoded> {
    const size = new Float64Array(new SharedArrayBuffer(8)).fill(offset);
    const flushed = await this.writeTo({ fds: [fd], lock: createLock(), encoding: { form, size } });
    return joinEncoded(flushed.flatMap(({ encoded }) => encoded ?? []));
  }

  /** Makes one part for each thread. */
  async placeParts({ fillFolder }: Store, folder: string): Promise<string | undefined> {
    const names = Array.from({ length: 1 + this.pool.workers.length }, (_, index) => partName(index));
    const isSummed = this.onTally !== undefined;
    const flushed = await fillFolder?.(folder, names, (fds) => this.writeTo({ fds, isSummed }));
    if (flushed) this.onTally?.(addTallies(...flushed));
    return flushed && folder;
  }

  private async writeTo(target: RowTarget, phase: ThreadPhase = this.phase): Promise<Flushed[]> {
    await this.write(phase, target);
    return this.pool.hosts.each("flushRows");
  }
}
