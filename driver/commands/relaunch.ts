// Under `ulimit -v`, WebAssembly needs flags that Node takes only at its start. So the command starts itself again.
import { fork } from "node:child_process";
import { WASM_FLAGS } from "../../lib/task/memory";
import { readAddressSpace } from "../base/machine";

const SIGNALS: NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"];

export function needsRelaunch(): boolean {
  return Number.isFinite(readAddressSpace()) && !process.execArgv.includes(WASM_FLAGS[0]);
}

/** This process passes its signals on, and ends as the new one does. */
export function relaunch(): void {
  const child = fork(__filename, process.argv.slice(2), { execArgv: [...process.execArgv, ...WASM_FLAGS] });
  for (const signal of SIGNALS) process.on(signal, (): boolean => child.kill(signal));
  child.on("exit", (code: number | null, signal: NodeJS.Signals | null): void => {
    process.exitCode = code ?? 1;
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  });
}

/** In the new process: a launcher that was killed outright must not leave its work running. */
export function followLauncher(): void {
  if (!process.execArgv.includes(WASM_FLAGS[0])) return;
  process.on("disconnect", (): boolean => process.kill(process.pid, "SIGTERM"));
  process.channel?.unref();
}
