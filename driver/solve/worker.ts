// A worker thread of the solvers. It calls the methods that its pool asks for, and answers each.
import { workerData } from "node:worker_threads";
import { TableThread } from "./in-memory/table-thread";
import { DiskThread } from "./on-disk/disk-thread";
import { invoke } from "./threads/solver-thread";
import type { Reply, Request, WorkerSetup } from "./threads/worker-handle";

const { port, kind, index, own, shared }: WorkerSetup = workerData;
const thread: TableThread | DiskThread = new (kind === TableThread.kind ? TableThread : DiskThread)(
  index,
  own,
  shared as never,
);

port.postMessage({ value: undefined } satisfies Reply);
port.on("message", ({ method, args }: Request): void => {
  try {
    port.postMessage({ value: invoke(thread, method, args) } satisfies Reply);
  } catch (error) {
    const { message, code, stack } = error as NodeJS.ErrnoException;
    port.postMessage({ failure: { message, code, stack } } satisfies Reply);
  }
});
