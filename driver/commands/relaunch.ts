// Under `ulimit -v`, WebAssembly needs flags that Node takes only at its start. So the command starts itself again.
// The first process, the launcher, only passes signals on, and ends as the second does.
import { fork, type StdioOptions } from "node:child_process";
import { existsSync } from "node:fs";
import { readMemoryLimit } from "../../lib/kernels/memory-limit";
import { listWasmFlags } from "../../lib/task/memory";
import { readAddressSpace } from "../base/machine";
import { dieOf, SIGNALS } from "./signals";

export function needsRelaunch(): boolean {
  return Number.isFinite(readAddressSpace()) && readMemoryLimit() === undefined;
}

/** Node hands a child only the descriptors that it is told to, and an argument may name one, as `<(...)` does. */
function listDescriptors(args: string[]): StdioOptions {
  const named = args.flatMap((text: string) => /\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(text)?.[1] ?? []).map(Number);
  const kept = [0, 1, 2, ...named.filter((fd: number): boolean => existsSync(`/dev/fd/${fd}`))];
  const length = Math.max(...kept) + 1;
  return [...Array.from({ length }, (_, fd: number) => (kept.includes(fd) ? fd : "ignore")), "ipc"];
}

export function relaunch(): void {
  const args = process.argv.slice(2);
  const execArgv = [...process.execArgv, ...listWasmFlags()];
  const child = fork(__filename, args, { execArgv, stdio: listDescriptors(args) });
  let signals = 0;
  let last: NodeJS.Signals | undefined;
  for (const signal of SIGNALS) {
    process.on(signal, (): void => {
      last = signal;
      child.kill(++signals === 1 ? signal : "SIGKILL");
    });
  }
  child.on("exit", (code: number | null, signal: NodeJS.Signals | null): void => {
    if (signal) dieOf(signals > 1 && last ? last : signal);
    process.exitCode = code ?? 1;
  });
}

/** In the second process. */
export function followLauncher(): void {
  if (!process.channel || readMemoryLimit() === undefined) return;
  // A launcher that was killed outright must not leave its work running.
  process.on("disconnect", (): boolean => process.kill(process.pid, "SIGKILL"));
  process.channel.unref();
  // A terminal and systemd signal both processes, so one signal may arrive twice. Only the launcher can count them.
  let isStopping = false;
  for (const signal of SIGNALS) {
    process.on(signal, (): void => {
      const isHandled = process.listenerCount(signal) > 1;
      if (!isStopping && !isHandled) dieOf(signal);
      isStopping = true;
    });
  }
}
