// The threads of a run, the main one among them. Work is given to a team, which has one member on each thread, in one of
// three ways: to each member once, as numbered tasks, or as pieces that the main thread reads. No thread is at work once
// a call has returned or thrown.
import { setImmediate } from "node:timers/promises";
import { sharedWords } from "../../lib/base/bytes";
import type { Context } from "../base/log";
import { blockOf, createSlots } from "./block-slots";
import { HOST, Host, type MemberClass, type Request, type Tasks } from "./host";
import { WorkerHandle } from "./worker-handle";

/** Signals and the progress line get a turn this often. */
const TURN_MS = 40;

/** A step on the progress line, and its tasks from 0 to `count`. A `cursor` says how many earlier calls have taken. */
export interface ThreadPhase {
  step: string;
  count: number;
  cursor?: Int32Array;
  isPrinting?: boolean;
}

/** What `feed` hands out. */
export interface Pieces<Piece, Reply> {
  /** It may put the piece's bytes into the buffer. Undefined ends the feeding. */
  next(buffer: Uint8Array): Promise<Piece | undefined>;
  take(piece: Piece, reply: Reply): void;
}

type ArgsOf<Method> = Method extends (...args: infer Args) => unknown ? Args : never;
type TaskArgsOf<Method> = Method extends (task: number, ...args: infer Args) => unknown ? Args : never;
type ResultOf<Method> = Method extends (...args: never[]) => infer Result ? Result : never;
type PiecesOf<Method> = Method extends (slot: number, piece: infer Piece) => infer Reply ? Pieces<Piece, Reply> : never;

export class ThreadPool {
  readonly host: Host;
  readonly workers: WorkerHandle[] = [];
  /** For each open team, what a worker must be told to have its member. */
  private readonly openings: Map<number, Request> = new Map();
  private lastTeam: number = HOST;
  private nextTurn = 0;

  constructor(
    /** The most threads that it may have. */
    readonly size: number,
    readonly context: Context,
  ) {
    this.host = new Host(0, createSlots());
  }

  /** The threads themselves, as a team. */
  get hosts(): Team<Host> {
    return new Team(this, HOST, this.size);
  }

  /** Makes a member on each of the first `size` threads. `shared` must survive `postMessage`. */
  open<Member, Shared>(members: MemberClass<Member, Shared>, shared: Shared, size: number = this.size): Team<Member> {
    const team = ++this.lastTeam;
    const opening: Request = { team: HOST, method: "open", args: [team, members.kind, shared, size] };
    this.host.add(team, new members(this.host, shared));
    this.openings.set(team, opening);
    for (const worker of this.workers) worker.send(opening);
    return new Team(this, team, size);
  }

  closeTeam(team: number): void {
    this.openings.delete(team);
    this.host.close(team);
    for (const worker of this.workers) worker.send({ team: HOST, method: "close", args: [team] });
  }

  /** Until it is called, the main thread does all the work. */
  startWorkers(): void {
    while (1 + this.workers.length < this.size) {
      const worker = new WorkerHandle(1 + this.workers.length);
      for (const opening of this.openings.values()) worker.send(opening);
      this.workers.push(worker);
    }
  }

  async endWorkers(): Promise<void> {
    await Promise.all(this.workers.splice(0).map((worker) => worker.close()));
  }

  /** Gives back the memory of closed teams. Only ending a worker is sure to free all that it had. */
  async reclaim({ endsWorkers }: { endsWorkers: boolean }): Promise<void> {
    if (endsWorkers) await this.endWorkers();
    // Finished calls may hold arrays until the next turn.
    await setImmediate();
    await this.hosts.each("collect");
  }

  /** Lets signals and the progress line have their turn, if it has come. */
  async giveTurn(report: () => void): Promise<void> {
    if (performance.now() < this.nextTurn) return;
    report();
    await setImmediate();
    this.context.signal.throwIfAborted();
    this.nextTurn = performance.now() + TURN_MS / 2;
  }
}

/** The public methods of `Member` are what can be asked of it. Their arguments and results must survive `postMessage`. */
export class Team<Member> {
  constructor(
    readonly pool: ThreadPool,
    readonly number: number,
    /** The most members that it may have. */
    readonly size: number,
  ) {}

  /** The member on the main thread. */
  get main(): Member {
    return this.pool.host.memberOf(this.number);
  }

  private get workers(): WorkerHandle[] {
    return this.pool.workers.slice(0, this.size - 1);
  }

  /** Calls a method once on each member. */
  async each<Name extends keyof Member & string>(
    method: Name,
    ...args: ArgsOf<Member[Name]>
  ): Promise<ResultOf<Member[Name]>[]> {
    const request: Request = { team: this.number, method, args };
    const results: unknown[] = [];
    for (const worker of this.workers) worker.send(request, (result) => void results.push(result));
    await this.join(async () => void results.push(this.pool.host.serve(request)));
    return results as ResultOf<Member[Name]>[];
  }

  /** Calls a method once for each task, with the task's number first, on whichever member is free. */
  async forEach<Name extends keyof Member & string>(
    { step, count, cursor = sharedWords(1), isPrinting }: ThreadPhase,
    method: Name,
    ...args: TaskArgsOf<Member[Name]>
  ): Promise<void> {
    const { pool } = this;
    const tasks: Tasks = { team: this.number, method, args, cursor, end: count };
    const report = (): void =>
      pool.context.log.progress({ step, fraction: Math.min(Atomics.load(cursor, 0), count) / count, isPrinting });
    for (const worker of this.workers) worker.send({ team: HOST, method: "runTasks", args: [tasks] });
    await this.join(async (): Promise<void> => {
      try {
        do await pool.giveTurn(report);
        while (!pool.host.runTasks(tasks, TURN_MS));
      } catch (error) {
        Atomics.store(cursor, 0, count);
        throw error;
      }
    });
  }

  /** Calls a method for each piece, with its slot in the thread's memory: on a worker that has room, or else here. */
  async feed<Name extends keyof Member & string>(
    method: Name,
    given: PiecesOf<Member[Name]>,
    report: () => void,
  ): Promise<void> {
    const { pool } = this;
    const pieces = given as Pieces<unknown, unknown>;
    // A reply may come within the event loop, where a failure to take it would reach nobody.
    const replies: [unknown, unknown][] = [];
    const takeReplies = (): void => {
      for (const [piece, reply] of replies.splice(0)) pieces.take(piece, reply);
    };
    await this.join(async (): Promise<void> => {
      for (; ; await pool.giveTurn(report)) {
        const worker = this.workers.find((candidate) => candidate.claimSlot() !== undefined);
        const slot = worker?.claimSlot() ?? 0;
        takeReplies();
        const piece = await pieces.next(blockOf((worker ?? pool.host).slots, slot));
        if (piece === undefined) return;
        const request: Request = { team: this.number, method, args: [slot, piece] };
        if (worker) worker.sendBlock(request, (reply) => void replies.push([piece, reply]));
        else replies.push([piece, pool.host.serve(request)]);
      }
    });
    takeReplies();
  }

  close(): void {
    this.pool.closeTeam(this.number);
  }

  /** Does the main thread's part, and waits for the workers, since the caller may close their files next. */
  private async join(work: () => Promise<void>): Promise<void> {
    const failures: (Error | undefined)[] = [];
    try {
      await work();
    } finally {
      for (const worker of this.workers) failures.push(await worker.drain());
    }
    const failure = failures.find(Boolean);
    if (failure) throw failure;
  }
}
