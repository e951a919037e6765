// A worker thread of the pool (driver/threads). It does what it is asked, and answers each request.
import { on } from "node:events";
import { workerData } from "node:worker_threads";
import "../lib/features";
import type { BlockInfo } from "../lib/formats";
import { loadParquet } from "../lib/formats/parquet/bundle";
import { PassThread } from "./refresh/passes/pass-thread";
import { ChangeThread } from "./solve/in-memory/changes";
import { TableThread } from "./solve/in-memory/table-thread";
import { DiskThread } from "./solve/on-disk/disk-thread";
import { SourceThread } from "./solve/steps/source-thread";
import { MapThread, ReduceThread } from "./solve/steps/step-threads";
import { Host, type Request } from "./threads/host";
import type { Reply, WorkerSetup } from "./threads/worker-handle";

const { port, index, slots }: WorkerSetup = workerData;
const host: Host = new Host(index, slots, [
  TableThread,
  DiskThread,
  SourceThread,
  MapThread,
  ReduceThread,
  ChangeThread,
  PassThread,
]);

/** The second argument of a request to read may be a block of the input. For Parquet, the codecs must have started. */
async function prepareFor({ args }: Request): Promise<void> {
  const layout = (args[1] as Partial<BlockInfo> | undefined)?.layout;
  if (layout && "bundle" in layout) await loadParquet(layout.bundle).startCodecs();
}

async function serve(): Promise<void> {
  port.postMessage({ value: undefined } satisfies Reply);
  for await (const [request] of on(port, "message") as AsyncIterable<[Request]>) {
    try {
      await prepareFor(request);
      port.postMessage({ value: host.serve(request) } satisfies Reply);
    } catch (error) {
      const { message, code, stack, exitCode } = error as NodeJS.ErrnoException & { exitCode?: number };
      port.postMessage({ failure: { message, code, stack, exitCode } } satisfies Reply);
    }
  }
}

void serve();
