// The threads of a solver, the main one among them, and the three ways to put them to work: each once, on numbered
// tasks, or on blocks that the main thread reads. No thread is at work once a call has returned or thrown.

import { setImmediate } from "node:timers/promises";
import { sharedWords } from "../../../lib/base/bytes";
import type { Context } from "../../base/log";
import { blockOf, createSlots } from "./block-slots";
import { invoke, type SolverThread, type Tasks } from "./solver-thread";
import { type Request, WorkerHandle } from "./worker-handle";

/** Signals and the progress line get a turn this often. */
const TURN_MS = 40;

export interface ThreadClass<Thread, Shared> {
  readonly kind: string;
  new (index: number, slots: SharedArrayBuffer, shared: Shared): Thread;
}

/** A step on the progress line, and its tasks from 0 to `count`. A `cursor` says how many earlier calls have taken. */
export interface ThreadPhase {
  step: string;
  count: number;
  cursor?: Int32Array;
  isPrinting?: boolean;
}

/** Blocks for `feed`. */
export interface Blocks<Info, Reply> {
  /** Fills the buffer. Undefined ends the feeding. */
  next(buffer: Uint8Array): Promise<Info | undefined>;
  take(info: Info, reply: Reply): void;
}

type ArgsOf<Method> = Method extends (...args: infer Args) => unknown ? Args : never;
type TaskArgsOf<Method> = Method extends (task: number, ...args: infer Args) => unknown ? Args : never;
type ResultOf<Method> = Method extends (...args: never[]) => infer Result ? Result : never;
type BlocksOf<Method> = Method extends (slot: number, info: infer Info) => infer Reply ? Blocks<Info, Reply> : never;

export class ThreadPool<Thread extends SolverThread, Shared = never> {
  readonly main: Thread;
  private readonly slots: SharedArrayBuffer = createSlots();
  private readonly workers: WorkerHandle[] = [];
  private readonly setup: { kind: string; shared: unknown };
  private readonly preparations: Request[] = [];
  private nextTurn = 0;

  constructor(
    threadClass: ThreadClass<Thread, Shared>,
    shared: Shared,
    /** The most threads that it may have. */
    readonly size: number,
    readonly context: Context,
  ) {
    this.main = new threadClass(0, this.slots, shared);
    this.setup = { kind: threadClass.kind, shared };
  }

  get threads(): number {
    return 1 + this.workers.length;
  }

  startWorkers(): void {
    while (this.threads < this.size) {
      const worker = new WorkerHandle({ ...this.setup, index: this.threads });
      for (const request of this.preparations) worker.send(request, (): void => {});
      this.workers.push(worker);
    }
  }

  /** Calls a method on the main thread, and on each worker when it starts. */
  prepare<Name extends keyof Thread & string>(method: Name, ...args: ArgsOf<Thread[Name]>): void {
    this.preparations.push({ method, args });
    invoke(this.main, method, args);
  }

  /** Calls a method once on each thread. */
  async each<Name extends keyof Thread & string>(
    method: Name,
    ...args: ArgsOf<Thread[Name]>
  ): Promise<ResultOf<Thread[Name]>[]> {
    const results: unknown[] = [];
    for (const worker of this.workers) worker.send({ method, args }, (result) => void results.push(result));
    await this.join(async () => void results.push(invoke(this.main, method, args)));
    return results as ResultOf<Thread[Name]>[];
  }

  /** Calls a method once for each task, with the task's number first, on whichever thread is free. */
  async forEach<Name extends keyof Thread & string>(
    { step, count, cursor = sharedWords(1), isPrinting }: ThreadPhase,
    method: Name,
    ...args: TaskArgsOf<Thread[Name]>
  ): Promise<void> {
    const tasks: Tasks = { method, args, cursor, end: count };
    const report = (): void =>
      this.context.log.progress({ step, fraction: Math.min(Atomics.load(cursor, 0), count) / count, isPrinting });
    for (const worker of this.workers) worker.send({ method: "runTasks", args: [tasks] }, (): void => {});
    await this.join(async (): Promise<void> => {
      try {
        do await this.giveTurn(report);
        while (!this.main.runTasks(tasks, TURN_MS));
      } catch (error) {
        Atomics.store(cursor, 0, count);
        throw error;
      }
    });
  }

  /** Calls a method for each block, with its slot in the thread's memory: on a worker that has room, or else here. */
  async feed<Name extends keyof Thread & string>(
    method: Name,
    given: BlocksOf<Thread[Name]>,
    report: () => void,
  ): Promise<void> {
    const blocks = given as Blocks<unknown, unknown>;
    // A reply may come within the event loop, where a failure to take it would reach nobody.
    const replies: [unknown, unknown][] = [];
    const takeReplies = (): void => {
      for (const [info, reply] of replies.splice(0)) blocks.take(info, reply);
    };
    await this.join(async (): Promise<void> => {
      for (; ; await this.giveTurn(report)) {
        const worker = this.workers.find((candidate) => candidate.claimSlot() !== undefined);
        const slot = worker?.claimSlot() ?? 0;
        takeReplies();
        const info = await blocks.next(blockOf(worker?.slots ?? this.slots, slot));
        if (info === undefined) return;
        if (worker) worker.sendBlock({ method, args: [slot, info] }, (reply) => void replies.push([info, reply]));
        else replies.push([info, invoke(this.main, method, [slot, info])]);
      }
    });
    takeReplies();
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.splice(0).map((worker) => worker.close()));
  }

  /** Lets signals and the progress line have their turn, if it has come. */
  async giveTurn(report: () => void): Promise<void> {
    if (performance.now() < this.nextTurn) return;
    report();
    await setImmediate();
    this.context.signal.throwIfAborted();
    this.nextTurn = performance.now() + TURN_MS / 2;
  }

  /** Does the main thread's part, and waits for the workers, since the caller may close their files next. */
  private async join(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } finally {
      for (const worker of this.workers) await worker.drain();
    }
    for (const worker of this.workers) worker.poll();
  }
}
