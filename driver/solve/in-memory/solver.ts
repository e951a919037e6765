// `auto` on one machine: every core parses blocks of the input into one shared union-find table.
import { setImmediate } from "node:timers/promises";
import { BLOCK_BYTES, type BlockInfo } from "../../../lib/formats";
import type { NodeTable } from "../../../lib/graph/node-table";
import { reserveTable } from "../../../lib/graph/table-memory";
import type { RowKind } from "../../../lib/rows/table-rows";
import type { Volume } from "../../../lib/task/report";
import type { Context } from "../../base/log";
import type { Reader } from "../../input/reader";
import { Gate } from "./gate";
import { Hand, type Parsed, type Shared } from "./hand";
import { BYTES_PER_THREAD, type SolverLimits, shareMemory } from "./limits";
import { RemoteHand } from "./remote-hand";
import { createDesk } from "./simd/desk";

/** Signals and the progress line get their turn once in so many blocks. */
const BLOCKS_PER_TURN = 16;

export class Solver {
  /** Pairs that found the table full. Whoever empties the table takes these too. */
  readonly overflow: NonNullable<Parsed["overflow"]>[] = [];
  private readonly shared: Shared;
  private readonly hand: Hand;
  private readonly workers: RemoteHand[] = [];
  private readonly parsed: [BlockInfo, Parsed][] = [];
  private blocks = 0;
  private readonly reader: Reader;
  private readonly context: Context;

  constructor(reader: Reader, limits: SolverLimits, context: Context) {
    const { inputBytes, setup } = reader;
    const memory = reserveTable(shareMemory(limits, inputBytes));
    this.shared = { memory, gate: new Gate().state, setup };
    this.hand = new Hand(this.shared, createDesk());
    this.reader = reader;
    this.context = context;
  }

  get table(): NodeTable {
    return this.hand.table;
  }

  get threads(): number {
    return 1 + this.workers.length;
  }

  /** Links the input's pairs until it ends (true) or the table is full (false). No thread is at work afterwards. */
  async fill(): Promise<boolean> {
    if (this.reader.inputBytes !== undefined) this.hire();
    let hasEnded = false;
    while (!hasEnded && this.overflow.length === 0) {
      hasEnded = !(await this.takeBlock());
      this.account();
      if (++this.blocks % BLOCKS_PER_TURN === 0) await this.pause();
    }
    for (const worker of this.workers) await worker.drain();
    this.account();
    return hasEnded && this.overflow.length === 0;
  }

  /** Writes the rows of the labelled table on all threads: to a descriptor for each, or all to one. */
  async write(kind: RowKind, fds: number[]): Promise<Volume> {
    const order = { kind, isShared: fds.length < this.threads, cursor: new Int32Array(new SharedArrayBuffer(4)) };
    const total: Volume = { rows: 0, bytes: 0 };
    const add = ({ rows, bytes }: Volume): void => {
      total.rows += rows;
      total.bytes += bytes;
    };
    for (const [i, worker] of this.workers.entries()) worker.write({ ...order, fd: fds[i + 1] ?? fds[0] }, add);
    try {
      add(this.hand.write({ ...order, fd: fds[0] }));
    } finally {
      // The caller closes the descriptors next, so no worker may still be writing, even after a failure.
      await Promise.allSettled(this.workers.map((worker) => worker.drain()));
    }
    for (const worker of this.workers) worker.poll();
    return total;
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.splice(0).map((worker) => worker.close()));
  }

  private hire(): void {
    while (this.threads < this.shared.memory.threads) {
      const worker = new RemoteHand();
      worker.start(this.shared);
      this.workers.push(worker);
    }
  }

  /** Reads a block for a worker that has room, or else parses it here. False at the end of the input. */
  private async takeBlock(): Promise<boolean> {
    let buffer: Uint8Array | undefined;
    const worker = this.workers.find((candidate) => {
      buffer = candidate.poll();
      return buffer !== undefined;
    });
    const info = await this.reader.next(buffer ?? this.hand.blocks[0]);
    if (info === undefined) return false;
    if (worker) worker.parse(info, (parsed) => this.parsed.push([info, parsed]));
    else this.parsed.push([info, this.hand.parse(0, info)]);
    return true;
  }

  private account(): void {
    for (const [info, { report, overflow }] of this.parsed.splice(0)) {
      this.reader.account(info, report);
      if (overflow) this.overflow.push(overflow);
    }
  }

  private async pause(): Promise<void> {
    if (this.blocks * BLOCK_BYTES >= BYTES_PER_THREAD) this.hire();
    this.context.log.progress({ step: "reading", fraction: this.reader.fraction() });
    await setImmediate();
    this.context.signal.throwIfAborted();
  }
}
