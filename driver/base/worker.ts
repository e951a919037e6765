import { Worker, type WorkerOptions } from "node:worker_threads";
import { openKeyTable } from "../../lib/base/scratch-cipher";
import { bundlePath } from "./paths";

/** With `stdout` and `stderr` set, Node does not open the process's own as streams, which would make them non-blocking. */
export function startWorker(bundle: string, options: WorkerOptions): Worker {
  openKeyTable();
  return new Worker(bundlePath(bundle), { ...options, stdout: true, stderr: true, execArgv: [] });
}
