// What every thread of a solver has, the main thread too: memory for blocks, and a way out for rows.

import { LF } from "../../../lib/base/bytes";
import { acquire, type Lock, release } from "../../../lib/base/lock";
import { writeAll } from "../../../lib/base/sync-io";
import { RowEncoder } from "../../../lib/formats/output/encoder";
import type { Encoded, Form } from "../../../lib/formats/output/form";
import { RowWriter } from "../../../lib/rows/row-writer";
import type { Volume } from "../../../lib/rows/volume";

/** Where rows go: to a descriptor for each thread, to one for all under a lock, or with none back to the caller. */
export interface RowTarget {
  fds: number[];
  lock?: Lock;
  /** Under a lock, rows may be written in a form. `size` holds that of the file so far. */
  encoding?: { form: Form; size: Float64Array };
}

export const TO_CALLER: RowTarget = { fds: [] };

/** About how much a thread writes before a caller gets it. */
const ROUND_BYTES: number = 2 ** 21;

export interface Flushed extends Volume {
  pieces: Uint8Array[];
  isUnfinished: boolean;
  encoded?: Encoded;
}

/** Numbered tasks, which the threads take from `cursor` until it reaches `end`. */
export interface Tasks {
  method: string;
  args: unknown[];
  cursor: Int32Array;
  end: number;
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

/** A subclass's public methods are what a pool can ask of it. Their arguments and results survive `postMessage`. */
export class SolverThread {
  private target: RowTarget = TO_CALLER;
  private readonly pieces: Uint8Array[] = [];
  private readonly lineStart: Buffer[] = [];
  private unfinished: Iterator<void> | undefined;
  private readonly out: RowWriter;
  private encoder: RowEncoder | undefined;

  constructor(
    /** From 0, which is the main thread. */
    protected readonly index: number,
    protected readonly slots: SharedArrayBuffer,
  ) {
    this.out = new RowWriter((piece) => this.send(piece));
  }

  /**
   * Does tasks until none is left or the caller has enough rows (true), or until the time is up (false). A task that
   * writes is a generator, which yields between rows, and goes on in a later call. A failure stops the other threads too.
   */
  runTasks({ method, args, cursor, end }: Tasks, milliseconds: number = Number.POSITIVE_INFINITY): boolean {
    const deadline = performance.now() + milliseconds;
    try {
      while (this.target.fds.length > 0 || this.out.bytes < ROUND_BYTES) {
        if (this.unfinished === undefined) {
          const task = Atomics.add(cursor, 0, 1);
          if (task >= end) break;
          this.unfinished = invoke(this, method, [task, ...args]) as Iterator<void> | undefined;
        }
        if (this.unfinished?.next().done) this.unfinished = undefined;
        if (performance.now() > deadline) return false;
      }
      return true;
    } catch (error) {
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
    const flushed = { rows: out.rows, bytes: out.bytes, pieces: this.pieces.splice(0), isUnfinished, encoded };
    this.encoder = out.takePairs = undefined;
    out.rows = out.bytes = 0;
    return flushed;
  }

  protected rowsTo(target: RowTarget): RowWriter {
    const { fds, lock, encoding } = target;
    this.target = target;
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
    else if (lock) this.sendWholeLines(piece, fds[0], lock);
    else writeAll(fds[this.index], piece);
  }

  /** Holds back the start of a line, so that no other thread's rows come within it. */
  private sendWholeLines(piece: Buffer, fd: number, lock: Lock): void {
    const end = piece.lastIndexOf(LF) + 1;
    if (end > 0) writeLocked(fd, [...this.lineStart.splice(0), piece.subarray(0, end)], lock);
    if (end < piece.length) this.lineStart.push(Buffer.from(piece.subarray(end)));
  }
}

export function invoke(thread: SolverThread, method: string, args: unknown[]): unknown {
  return (thread as unknown as Record<string, (...args: unknown[]) => unknown>)[method](...args);
}
