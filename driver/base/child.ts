import { type ChildProcess, type SpawnOptions, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { CcfError, codeOf, Exit } from "../../lib/base/errors";

const KEPT_LINES = 20;

export interface Ending {
  /** Null if a signal ended the process. */
  code: number | null;
  signal: NodeJS.Signals | null;
  /** The last lines of standard error that `onErrorLine` did not take. */
  lastLines: string[];
}

export interface ChildOptions extends Pick<SpawnOptions, "cwd" | "env"> {
  /** Ends the process with SIGTERM. */
  signal: AbortSignal;
  /** A pipe, a file descriptor or another child's pipe. Closed by default. */
  stdin?: "pipe" | number | NodeJS.ReadableStream;
  stdout?: "pipe" | number;
  /** Sees each line of standard error, and returns true to keep it out of `lastLines`. */
  onErrorLine?: (line: string) => boolean;
}

export interface Child {
  process: ChildProcess;
  /** Settles once the process is gone and its pipes are drained. Rejects only if it could not start. */
  ended: Promise<Ending>;
}

/** Starts a program, without a shell. */
export function startChild(command: string, args: string[], options: ChildOptions): Child {
  const { signal, stdin = "ignore", stdout = "ignore", onErrorLine, cwd, env } = options;
  signal.throwIfAborted();
  const child = spawn(command, args, { cwd, env, stdio: [stdin as "pipe", stdout, "pipe"] });
  const stop = (): void => void child.kill();
  signal.addEventListener("abort", stop);
  const lastLines: string[] = [];
  if (child.stderr) {
    createInterface({ input: child.stderr }).on("line", (line: string): void => {
      if (!onErrorLine?.(line) && lastLines.push(line) > KEPT_LINES) lastLines.shift();
    });
  }
  const ended = new Promise<Ending>((resolve, reject): void => {
    child.on("error", (error: Error): void => {
      const reason = codeOf(error) === "ENOENT" ? "it is not installed, or not on PATH" : error.message;
      reject(new CcfError(Exit.failed, `cannot start ${command}: ${reason}.`, { cause: error }));
    });
    child.on("close", (code, by): void => resolve({ code, signal: by, lastLines }));
  }).finally((): void => signal.removeEventListener("abort", stop));
  // The caller may first await the child's output; the failure reaches it when it awaits this.
  ended.catch((): void => {});
  return { process: child, ended };
}

/** `exit 2` or `SIGKILL`. */
export function describeEnding({ code, signal }: Ending): string {
  return signal ?? `exit ${code}`;
}
