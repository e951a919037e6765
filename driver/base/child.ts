import type { ChildProcess, SpawnOptions } from "node:child_process";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import type { Options, Result } from "execa";
import { CcfError, codeOf, Exit, messageOf } from "../../lib/base/errors";
import { bundlePath } from "./paths";

const KEPT_LINES = 20;

/** Callers read the output as it comes and judge the exit code, and only the `ccf` command may handle signals. */
const PLAIN: Options = { buffer: false, reject: false, cleanup: false, extendEnv: false, forceKillAfterDelay: false };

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

/** Starts a program, without a shell. Start to read a piped output before any `await`, or execa discards it. */
export function startChild(command: string, args: string[], options: ChildOptions): Child {
  const { signal, stdin = "ignore", stdout = "ignore", onErrorLine, cwd, env = process.env } = options;
  signal.throwIfAborted();
  const { execa }: typeof import("execa") = require(bundlePath("execa"));
  const child = execa(command, args, { ...PLAIN, cwd, env, stdin, stdout, cancelSignal: signal } as Options);
  const lastLines: string[] = [];
  createInterface({ input: child.stderr as Readable }).on("line", (line: string): void => {
    if (!onErrorLine?.(line) && lastLines.push(line) > KEPT_LINES) lastLines.shift();
  });
  const ended = child.then(({ exitCode, signal: by, cause }: Result): Ending => {
    if (child.pid !== undefined) return { code: exitCode ?? null, signal: by ?? null, lastLines };
    const reason = codeOf(cause) === "ENOENT" ? "it is not installed, or not on PATH" : messageOf(cause);
    throw new CcfError(Exit.failed, `cannot start ${command}: ${reason}.`, { cause });
  });
  // The caller may first await the child's output; the failure reaches it when it awaits this.
  ended.catch((): void => {});
  return { process: child, ended };
}

/** `exit 2` or `SIGKILL`. */
export function describeEnding({ code, signal }: Ending): string {
  return signal ?? `exit ${code}`;
}
