import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { codeOf } from "../../../lib/base/errors";
import type { BlockInfo } from "../../../lib/formats";
import type { Volume } from "../../../lib/task/report";
import { bundlePath } from "../../paths";
import type { Parsed, Shared, WriteOrder } from "./hand";
import { BLOCK_SLOTS, blockOf, createDesk, type Desk } from "./simd/desk";
import type { Reply, Request } from "./worker";

/** The main thread's end of a worker. Replies are taken by `poll` too, so that it need not return to its event loop. */
export class RemoteHand {
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private readonly desk: Desk = createDesk();
  private readonly waiting: ((value: never) => void)[] = [];
  private slot = 0;
  private isReady = false;
  private failure: Error | undefined;
  private wake: (() => void) | undefined;

  constructor() {
    const { port1, port2 } = new MessageChannel();
    this.port = port1.on("message", (reply: Reply) => this.take(reply));
    // With stdout and stderr set, Node does not open the process's own as streams, which would make them non-blocking.
    const options = { workerData: port2, transferList: [port2], stdout: true, stderr: true };
    this.worker = new Worker(bundlePath("solver-worker"), { ...options, execArgv: [] });
    this.worker.on("error", (error: Error): void => {
      // Where the system allows no more threads, this hand never gets ready, and the others do its work.
      if (codeOf(error) !== "ERR_WORKER_INIT_FAILED") this.take({ failure: error });
    });
  }

  start(shared: Shared): void {
    this.send({ start: shared, desk: this.desk }, (): void => {
      this.isReady = true;
    });
  }

  /** The buffer for this worker's next block, if it can take one. */
  poll(): Uint8Array | undefined {
    for (let got = receiveMessageOnPort(this.port); got; got = receiveMessageOnPort(this.port)) this.take(got.message);
    if (this.failure) throw this.failure;
    return this.isReady && this.waiting.length < BLOCK_SLOTS ? blockOf(this.desk, this.slot) : undefined;
  }

  /** Hands over the block in the buffer that `poll` gave. */
  parse(info: BlockInfo, onParsed: (parsed: Parsed) => void): void {
    this.send({ parse: { slot: this.slot, info } }, onParsed);
    this.slot = (this.slot + 1) % BLOCK_SLOTS;
  }

  write(order: WriteOrder, onWritten: (volume: Volume) => void): void {
    if (this.isReady) this.send({ write: order }, onWritten);
  }

  /** Waits until all blocks and orders are done. A worker that is still starting has none. */
  async drain(): Promise<void> {
    for (this.poll(); this.isReady && this.waiting.length > 0; this.poll()) {
      await new Promise<void>((resolve): void => {
        this.wake = resolve;
      });
    }
  }

  async close(): Promise<void> {
    this.port.close();
    await this.worker.terminate();
  }

  private send<T>(request: Request, onReply: (value: T) => void): void {
    this.waiting.push(onReply);
    this.port.postMessage(request);
  }

  private take(reply: Reply): void {
    if ("value" in reply) this.waiting.shift()?.(reply.value as never);
    else this.failure ??= Object.assign(new Error(reply.failure.message), reply.failure);
    this.wake?.();
  }
}
