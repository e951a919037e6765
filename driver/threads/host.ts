// What every thread of the pool has, the main one too: its members of the open teams, memory for blocks, and a way out for rows.

import { collectGarbage } from "../../lib/base/garbage";
import { acquire, type Lock, release } from "../../lib/base/lock";
import { writeAll } from "../../lib/base/sync-io";
import { RowEncoder } from "../../lib/formats/output/encoder";
import type { Encoded, Form } from "../../lib/formats/output/form";
import { RowWriter } from "../../lib/rows/row-writer";
import type { Volume } from "../../lib/rows/volume";

/** Where rows go: to a descriptor for each thread, to one for all under a lock, or with none back to the caller. */
export interface RowTarget {
  fds: number[];
  lock?: Lock;
  /** Whether the rows get a checksum. */
  isSummed?: boolean;
  /** Under a lock, rows may be written in a form. `size` holds that of the file so far. */
  encoding?: { form: Form; size: Float64Array };
}

export const TO_CALLER: RowTarget = { fds: [] };

/** About how much a thread writes before a caller gets it. */
const ROUND_BYTES: number = 2 ** 21;

export interface Flushed extends Volume {
  checksum: number;
  pieces: Uint8Array[];
  isUnfinished: boolean;
  encoded?: Encoded;
}

/** The number of the team whose members are the hosts themselves. */
export const HOST = 0;

/** A call of a method of the thread's member of a team. */
export interface Request {
  team: number;
  method: string;
  args: unknown[];
}

/** Numbered tasks, which the threads take from `cursor` until it reaches `end`. */
export interface Tasks extends Request {
  cursor: Int32Array;
  end: number;
}

export interface MemberClass<Member, Shared> {
  /** The name by which a worker knows the class. */
  readonly kind: string;
  new (host: Host, shared: Shared): Member;
}

/** Returns the pieces' offset, if there is a `size` to keep. */
function writeLocked(fd: number, pieces: Uint8Array[], lock: Lock, size: Float64Array | number[] = [0]): number {
  acquire(lock);
  try {
    const [offset] = size;
    for (const piece of pieces) {
      writeAll(fd, piece);
      size[0] += piece.length;
    }
    return offset;
  } finally {
    release(lock);
  }
}

export class Host {
  private readonly members: Map<number, unknown> = new Map([[HOST, this]]);
  private target: RowTarget = TO_CALLER;
  private readonly pieces: Uint8Array[] = [];
  private unfinished: Iterator<void> | undefined;
  private readonly out: RowWriter;
  private encoder: RowEncoder | undefined;

  constructor(
    /** From 0, which is the main thread. */
    readonly index: number,
    readonly slots: SharedArrayBuffer,
    /** Those of which a worker can be asked to make a member. */
    private readonly classes: MemberClass<unknown, never>[] = [],
  ) {
    this.out = new RowWriter((piece) => this.send(piece));
  }

  serve({ team, method, args }: Request): unknown {
    return this.memberOf<Record<string, (...args: unknown[]) => unknown>>(team)[method](...args);
  }

  memberOf<Member>(team: number): Member {
    return this.members.get(team) as Member;
  }

  add(team: number, member: unknown): void {
    this.members.set(team, member);
  }

  /** Makes this thread's member of a team, unless the team is too small to have one here. */
  open(team: number, kind: string, shared: never, size: number): void {
    const members = this.classes.find((known) => known.kind === kind) as MemberClass<unknown, never>;
    if (this.index < size) this.add(team, new members(this, shared));
  }

  close(team: number): void {
    this.members.delete(team);
  }

  /** Arrays are freed in the background, which the second collection waits for. */
  collect(): void {
    collectGarbage();
    collectGarbage();
  }

  /**
   * Does tasks until none is left or the caller has enough rows (true), or until the time is up (false). A task that
   * writes is a generator, which yields between rows, and goes on in a later call. A failure stops the other threads too.
   */
  runTasks({ team, method, args, cursor, end }: Tasks, milliseconds: number = Number.POSITIVE_INFINITY): boolean {
    const deadline = performance.now() + milliseconds;
    try {
      while (this.target.fds.length > 0 || this.out.bytes < ROUND_BYTES) {
        if (this.unfinished === undefined) {
          const task = Atomics.add(cursor, 0, 1);
          if (task >= end) break;
          this.unfinished = this.serve({ team, method, args: [task, ...args] }) as Iterator<void> | undefined;
        }
        if (this.unfinished?.next().done) this.unfinished = undefined;
        if (performance.now() > deadline) return false;
      }
      return true;
    } catch (error) {
      this.unfinished = undefined;
      Atomics.store(cursor, 0, end);
      throw error;
    }
  }

  /** Sends the last rows on their way, and tells of all since the last call. */
  flushRows(): Flushed {
    const { out } = this;
    out.flush();
    const isUnfinished = this.unfinished !== undefined;
    const encoded = this.encoder?.end();
    const flushed = { ...out.end(), bytes: out.bytes, pieces: this.pieces.splice(0), isUnfinished, encoded };
    this.encoder = out.takePairs = undefined;
    out.rows = out.bytes = out.checksum = 0;
    return flushed;
  }

  /** The thread's one writer, whose rows go to `target` from now on. */
  rowsTo(target: RowTarget): RowWriter {
    const { fds, lock, encoding } = target;
    this.target = target;
    this.out.isSummed = target.isSummed === true;
    if (lock && encoding && !this.encoder) {
      this.encoder = new RowEncoder(encoding.form, (pieces) => writeLocked(fds[0], pieces, lock, encoding.size));
      this.out.takePairs = this.encoder.writePairs;
    }
    return this.out;
  }

  private send(piece: Buffer): void {
    const { fds, lock } = this.target;
    if (this.encoder) this.encoder.write(piece);
    else if (fds.length === 0) this.pieces.push(new Uint8Array(piece));
    else if (lock) writeLocked(fds[0], [piece], lock);
    else writeAll(fds[this.index], piece);
  }
}
