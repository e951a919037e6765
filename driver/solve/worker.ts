// A worker thread of the solvers. It calls the methods that its pool asks for, and answers each.
import { on } from "node:events";
import { workerData } from "node:worker_threads";
import type { BlockInfo } from "../../lib/formats";
import { loadParquet } from "../../lib/formats/parquet/bundle";
import { TableThread } from "./in-memory/table-thread";
import { DiskThread } from "./on-disk/disk-thread";
import { invoke } from "./threads/solver-thread";
import type { Reply, Request, WorkerSetup } from "./threads/worker-handle";

const { port, kind, index, slots, shared }: WorkerSetup = workerData;
const thread: TableThread | DiskThread = new (kind === TableThread.kind ? TableThread : DiskThread)(
  index,
  slots,
  shared as never,
);

/** The second argument of a request to parse is a block. If it is of Parquet, the codecs must have started first. */
async function prepareFor({ args }: Request): Promise<void> {
  const layout = (args[1] as Partial<BlockInfo> | undefined)?.layout;
  if (layout && "bundle" in layout) await loadParquet(layout.bundle).startCodecs();
}

async function serve(): Promise<void> {
  port.postMessage({ value: undefined } satisfies Reply);
  for await (const [request] of on(port, "message") as AsyncIterable<[Request]>) {
    try {
      await prepareFor(request);
      port.postMessage({ value: invoke(thread, request.method, request.args) } satisfies Reply);
    } catch (error) {
      const { message, code, stack } = error as NodeJS.ErrnoException;
      port.postMessage({ failure: { message, code, stack } } satisfies Reply);
    }
  }
}

void serve();
