// The processes of a local job: its tasks, and `sort`.
import { KiB } from "../../../lib/base/bytes";
import { CcfError, Exit } from "../../../lib/base/errors";
import { escapeControls } from "../../../lib/base/text";
import { COUNTER_GROUP, TASK_ERROR_PREFIX, type TaskReporter } from "../../../lib/task/counters";
import { listTaskFlags } from "../../../lib/task/memory";
import { type Child, type ChildOptions, describeEnding, type Ending, startChild } from "../../base/child";
import { bundlePath } from "../../base/paths";

const COUNTER: RegExp = new RegExp(`^reporter:counter:${COUNTER_GROUP},(\\w+),(\\d+)$`);

/** Settings that were meant for a task run by hand, and certificates, whose loading doubles Node's start-up time. */
const NOT_INHERITED: RegExp = /^(CCF_|NODE_EXTRA_CA_CERTS$)/;

function inheritEnv(): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name)));
}

/** Starts a task of dist/, and passes on what it counts. */
export function startTask(name: string, count: TaskReporter["count"], options: ChildOptions): Child {
  const onErrorLine = (line: string): boolean => {
    const [, counter, amount] = COUNTER.exec(line) ?? [];
    if (counter) count(counter, Number(amount));
    return line.startsWith("reporter:");
  };
  const env = { ...inheritEnv(), ...options.env };
  return startChild(process.execPath, [...listTaskFlags(), bundlePath(name)], { ...options, env, onErrorLine });
}

export interface SortOptions {
  bytes: number;
  threads: number;
  scratch: string;
  signal: AbortSignal;
}

/** Sorts a file by bytes, onto a pipe. GNU and BSD `sort` share these flags; only GNU's reads the number of threads. */
export function startSort(file: string, { bytes, threads, scratch, signal }: SortOptions): Child {
  const env = { ...process.env, LC_ALL: "C", OMP_NUM_THREADS: String(threads) };
  return startChild("sort", ["-S", `${Math.ceil(bytes / KiB)}K`, "-T", scratch, file], { env, signal, stdout: "pipe" });
}

/** Fails unless a process of a job ended well, and quotes its own words. */
export function checkEnding(job: string, name: string, ending: Ending): void {
  if (ending.code === 0) return;
  const own = ending.lastLines.findLast((line) => line.startsWith(TASK_ERROR_PREFIX))?.slice(TASK_ERROR_PREFIX.length);
  const said = own ?? ending.lastLines.map(escapeControls).join("\n  ");
  const hint = /ENOSPC|No space left/.test(said)
    ? " The disk is full. Free some space, or choose another disk with --work-dir."
    : ending.signal === "SIGKILL"
      ? " If the system ran out of memory, lower --memory."
      : "";
  throw new CcfError(
    Exit.failed,
    `job ${job}: ${name} failed (${describeEnding(ending)})${said ? `: ${said}` : "."}${hint}`,
  );
}
