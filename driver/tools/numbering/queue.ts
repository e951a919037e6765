import type { Worker } from "node:worker_threads";
import { GiB, MiB } from "../../../lib/base/bytes";
import type { PairBatch } from "../../../lib/ids/pair-batch";
import { measureMachine, readAddressSpace } from "../../base/machine";
import { startWorker } from "../../base/worker";
import type { IdNumbers } from "./id-numbers";
import type { IdBatch } from "./id-table";
import { batchAt, Control, createRing, RING_BATCHES, type Ring, WAKE_BATCHES, WorkerState } from "./ring";

/** With fewer batches, the input ends before a thread has started. */
const BATCHES_BEFORE_WORKER = 512;
/** V8 dies, past catching, if it cannot reserve a thread's share of the address space. */
const SPACE_FOR_WORKER: number = 8 * GiB;
const WORKER_BYTES: number = 16 * MiB;
const POLL_MS = 1000;

/**
 * Numbers batches on a second thread, while this one reads the next and uses those that are done. They come back in
 * their order and with the same numbers as on one thread, which does all the work until the other is ready.
 */
export class NumberingQueue {
  private thread: { worker: Worker; ring: Ring } | undefined;
  private batches = 0;
  private sent = 0;
  private received = 0;
  private use: (batch: IdBatch) => void = (): void => {};

  constructor(private readonly ids: IdNumbers) {}

  /** Gives `use` every batch that `read` adds, with numbers for refs. */
  async pass<T>(read: (add: (batch: PairBatch) => void) => Promise<T>, use: (batch: IdBatch) => void): Promise<T> {
    this.use = use;
    const result = await read((batch): void => this.add(batch));
    if (this.thread) this.receive(this.thread.ring, 0);
    return result;
  }

  async close(): Promise<void> {
    await this.thread?.worker.terminate();
  }

  private add(batch: PairBatch): void {
    if (++this.batches === BATCHES_BEFORE_WORKER) this.startWorker();
    const ring = this.thread?.ring;
    if (ring === undefined || Atomics.load(ring.control, Control.worker) === WorkerState.starting) {
      this.ids.number(batch);
      this.use(batch);
      return;
    }
    ring.refCounts[this.sent & (RING_BATCHES - 1)] = batch.refCount;
    const copy = batchAt(ring, this.sent);
    copy.refs.set(batch.refs.subarray(0, batch.refCount));
    copy.words.set(batch.words.subarray(0, batch.wordCount));
    this.sent = (this.sent + 1) | 0;
    Atomics.store(ring.control, Control.sent, this.sent);
    if (this.sent % WAKE_BATCHES === 0) this.receive(ring, RING_BATCHES - WAKE_BATCHES);
  }

  /** Wakes the worker, and uses the batches that it has numbered, waiting until it has at most `most` others. */
  private receive(ring: Ring, most: number): void {
    const { control } = ring;
    Atomics.notify(control, Control.sent);
    for (;;) {
      const numbered = Atomics.load(control, Control.numbered);
      this.ids.charge();
      for (; this.received !== numbered; this.received = (this.received + 1) | 0) {
        this.use(batchAt(ring, this.received));
      }
      if (((this.sent - numbered) | 0) <= most) return;
      if (Atomics.load(control, Control.worker) === WorkerState.failed) throw new Error("the numbering thread failed");
      Atomics.wait(control, Control.numbered, numbered, POLL_MS);
    }
  }

  private startWorker(): void {
    const { budget } = this.ids;
    if (measureMachine().cores < 2 || readAddressSpace() < SPACE_FOR_WORKER || budget.bytes < 8 * WORKER_BYTES) return;
    budget.spend(WORKER_BYTES);
    const ring = createRing(this.ids.table.memory);
    // A thread that cannot start never gets ready, and one that fails later says so in the ring.
    this.thread = { worker: startWorker("numbering-worker", { workerData: ring }).on("error", (): void => {}), ring };
  }
}
