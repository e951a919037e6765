import { MessageChannel, type MessagePort, receiveMessageOnPort, type Worker } from "node:worker_threads";
import { CcfError, codeOf } from "../../lib/base/errors";
import { startWorker } from "../base/worker";
import { BLOCK_SLOTS, createSlots } from "./block-slots";
import type { Request } from "./host";

/** What a worker starts with. */
export interface WorkerSetup {
  port: MessagePort;
  index: number;
  slots: SharedArrayBuffer;
}

/** A worker answers each request in turn. Its first reply, to none, says that it has started. */
export type Reply =
  { value: unknown } | { failure: { message: string; code?: string; stack?: string; exitCode?: number } };

function rebuild(failure: Extract<Reply, { failure: object }>["failure"]): Error {
  const { exitCode, message } = failure;
  return Object.assign(
    exitCode === undefined ? new Error() : new CcfError(exitCode as CcfError["exitCode"], message),
    failure,
  );
}

/** The main thread's end of a worker. Replies are taken by `claimSlot` too, so that it need not return to its event loop. */
export class WorkerHandle {
  readonly slots: SharedArrayBuffer = createSlots();
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private readonly waiting: ((value: never) => void)[] = [];
  private slot = 0;
  private state: "starting" | "ready" | "gone" = "starting";
  private failure: Error | undefined;
  private wake: (() => void) | undefined;

  constructor(index: number) {
    const { port1, port2 } = new MessageChannel();
    this.port = port1.on("message", (reply: Reply) => this.take(reply));
    this.waiting.push((): void => {
      this.state = "ready";
    });
    const workerData: WorkerSetup = { index, port: port2, slots: this.slots };
    // A spool's file is opened by whichever thread needs it first, and must outlive that thread.
    this.worker = startWorker("worker", { workerData, transferList: [port2], trackUnmanagedFds: false }).on(
      "error",
      (error: Error): void => {
        // Where the system allows no more threads, the others do this one's work.
        if (codeOf(error) !== "ERR_WORKER_INIT_FAILED") this.failure ??= error;
        this.state = "gone";
        this.wake?.();
      },
    );
  }

  /** The slot for this worker's next block, if it can take one. It throws the first failure among the replies so far. */
  claimSlot(): number | undefined {
    for (let got = receiveMessageOnPort(this.port); got; got = receiveMessageOnPort(this.port)) this.take(got.message);
    if (this.failure) throw this.failure;
    if (this.state !== "ready" || this.waiting.length >= BLOCK_SLOTS) return undefined;
    return this.slot;
  }

  /** Asks for work on the block in the slot that `claimSlot` gave. */
  sendBlock<T>(request: Request, onReply: (value: T) => void): void {
    this.send(request, onReply);
    this.slot = (this.slot + 1) % BLOCK_SLOTS;
  }

  send<T>(request: Request, onReply: (value: T) => void = (): void => {}): void {
    this.waiting.push(onReply);
    this.port.postMessage(request);
  }

  /** Waits until every request has been answered, and returns the first failure. A worker that lives can go on after it. */
  async drain(): Promise<Error | undefined> {
    while (this.state !== "gone" && this.waiting.length > 0) {
      await new Promise<void>((resolve): void => {
        this.wake = resolve;
      });
    }
    const { failure } = this;
    if (this.state !== "gone") this.failure = undefined;
    return failure;
  }

  async close(): Promise<void> {
    this.port.close();
    await this.worker.terminate();
  }

  private take(reply: Reply): void {
    const onReply = this.waiting.shift();
    if ("value" in reply) onReply?.(reply.value as never);
    else this.failure ??= rebuild(reply.failure);
    this.wake?.();
  }
}
