// Finds and starts Hadoop's own commands.
import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { CcfError, Exit } from "../../../lib/base/errors";
import { escapeControls } from "../../../lib/base/text";
import { type Child, type ChildOptions, describeEnding, type Ending, startChild } from "../../base/child";

export type Tool = "hadoop" | "mapred" | "yarn";

export interface ToolOptions extends Omit<ChildOptions, "env"> {
  /** The command mostly waits, so a JVM that starts fast serves it better than one that runs fast. */
  isBrief?: boolean;
}

export interface Answer extends Ending {
  output: string;
}

/** Tidying up after an interrupt gets this long. */
const TIDY_MS = 60_000;

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A command's path: from PATH, below HADOOP_HOME, or beside `hadoop`. */
export function findTool(tool: Tool): string | undefined {
  const { PATH = "", HADOOP_HOME } = process.env;
  const folders = [...PATH.split(delimiter).filter(Boolean), ...(HADOOP_HOME ? [join(HADOOP_HOME, "bin")] : [])];
  const hadoop = tool === "hadoop" ? undefined : findTool("hadoop");
  if (hadoop) folders.push(dirname(realpathSync(hadoop)));
  return folders.map((folder) => resolve(folder, tool)).find(isProgram);
}

export function requireTool(tool: Tool): string {
  const path = findTool(tool);
  if (path) return path;
  throw new CcfError(Exit.failed, `cannot find the ${tool} command. Put it on PATH, or set HADOOP_HOME.`);
}

function makeEnvironment(isBrief: boolean): NodeJS.ProcessEnv {
  const { PATH, LC_ALL, LC_CTYPE, LANG, HADOOP_CLIENT_OPTS = "" } = process.env;
  const isUtf8 = /utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || "");
  return {
    ...process.env,
    // Under cron's locale Java would garble every path that is not ASCII.
    ...(isUtf8 ? {} : { LC_ALL: process.platform === "darwin" ? "en_US.UTF-8" : "C.UTF-8" }),
    // Local mode's tasks look for `node` here, and cron's PATH seldom has it.
    PATH: [PATH, dirname(process.execPath)].filter(Boolean).join(delimiter),
    // A job's ID and counters are log lines of this level.
    HADOOP_ROOT_LOGGER: "INFO,console",
    YARN_ROOT_LOGGER: undefined,
    HADOOP_CLIENT_OPTS: isBrief ? `-XX:TieredStopAtLevel=1 ${HADOOP_CLIENT_OPTS}` : HADOOP_CLIENT_OPTS,
  };
}

export function startTool(tool: Tool, args: string[], { isBrief = false, ...options }: ToolOptions): Child {
  return startChild(requireTool(tool), args, { ...options, env: makeEnvironment(isBrief) });
}

/** Runs a brief command to its end, whatever its exit code, and returns what it printed. */
export async function askTool(tool: Tool, args: string[], options: ToolOptions): Promise<Answer> {
  const child = startTool(tool, args, { isBrief: true, ...options, stdout: "pipe" });
  const chunks: Buffer[] = [];
  child.process.stdout?.on("data", (chunk: Buffer): void => void chunks.push(chunk));
  const ending = await child.ended;
  options.signal.throwIfAborted();
  return { ...ending, output: Buffer.concat(chunks).toString() };
}

/** The signal for work that must also be done after an interrupt. */
export function tidySignal(signal: AbortSignal): AbortSignal {
  return signal.aborted ? AbortSignal.timeout(TIDY_MS) : signal;
}

/** Whether a line of Hadoop's standard error tells a user nothing: a stack frame, a routine log line or a blank. */
export function isNoise(line: string): boolean {
  return /^\s*(at |\.\.\. \d+ more|$)|^[\d/:, -]*(INFO|DEBUG) |NativeCodeLoader|^SLF4J/.test(line);
}

/** The error for a command that failed, with its last words. */
export function toolFailure(what: string, ending: Ending): CcfError {
  const words = ending.lastLines.map((line) => `\n  ${escapeControls(line)}`).join("");
  return new CcfError(Exit.failed, `${what} failed (${describeEnding(ending)})${words ? `:${words}` : "."}`);
}
