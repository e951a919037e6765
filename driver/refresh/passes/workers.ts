// The worker threads of a refresh's passes. They are kept from one pass to the next, since starting a thread and
// compiling its loops take about as long as a pass over a million rows.
import { once } from "node:events";
import type { Worker } from "node:worker_threads";
import { codeOf } from "../../../lib/base/errors";
import { startWorker } from "../../base/worker";
import type { ShareResult, ShareSetup } from "./share";

export class PassWorkers {
  private readonly idle: Worker[] = [];

  /**
   * Has a worker do its share of a pass, and calls `stop` if it fails. The result is undefined where the system allows
   * no more threads: the others then do this one's work.
   */
  async work(setup: ShareSetup, stop: () => void): Promise<ShareResult | undefined> {
    try {
      const worker = this.idle.pop() ?? startWorker("pass-worker", {});
      worker.ref();
      worker.postMessage(setup);
      const [result] = await once(worker, "message");
      worker.unref();
      this.idle.push(worker);
      return result;
    } catch (error) {
      if (codeOf(error) === "ERR_WORKER_INIT_FAILED") return undefined;
      stop();
      throw error;
    }
  }

  /** Call it when no pass is running. */
  close(): void {
    for (const worker of this.idle.splice(0)) void worker.terminate();
  }
}
