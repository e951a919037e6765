import type { Context } from "../base/log";
import { SIGNALS } from "./signals";
import { openTerminalLog, type Verbosity } from "./terminal-log";

/** A signal stopped the command, which has cleaned up. */
export class Interrupted extends Error {
  constructor(readonly signal: NodeJS.Signals) {
    super(`stopped by ${signal}`);
  }
}

/** Runs a command's work with a log on standard error. The first signal aborts it; a second one ends the process. */
export async function withContext<T>(verbosity: Verbosity, action: (context: Context) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const { signal } = controller;
  const log = openTerminalLog(verbosity);
  const release = (): void => {
    for (const name of SIGNALS) process.off(name, interrupt);
  };
  const interrupt = (name: NodeJS.Signals): void => {
    release();
    controller.abort(new Interrupted(name));
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    return await action({ log, signal });
  } catch (error) {
    throw signal.aborted ? signal.reason : error;
  } finally {
    release();
    log.close();
  }
}
