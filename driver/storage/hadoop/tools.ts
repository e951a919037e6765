// Finds and starts Hadoop's own commands.
import { accessSync, constants, readFileSync, realpathSync, statSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { KiB } from "../../../lib/base/bytes";
import { attempt, CcfError, Exit } from "../../../lib/base/errors";
import { checkArguments, findUtf8Locale, UTF8_JVM } from "../../../lib/base/java-locale";
import { escapeControls } from "../../../lib/base/text";
import { type Child, type ChildOptions, describeEnding, type Ending, startChild } from "../../base/child";
import { confPath } from "../../base/paths";

export type Tool = "hadoop" | "mapred" | "yarn";

export interface ToolOptions extends Omit<ChildOptions, "env"> {
  /** The command mostly waits, so a JVM that starts fast serves it better than one that runs fast. */
  isBrief?: boolean;
}

export interface ToolResult extends Ending {
  output: string;
}

/** Tidying up after an interrupt gets this long. */
const TIDY_MS = 60_000;

/** Keeps the JVM's own log, such as that of -verbose:gc, out of the data. Java 8 has no -Xlog, and ignores it. */
const QUIET_JVM = "-XX:+IgnoreUnrecognizedVMOptions -XX:+DisplayVMOutputToStderr -Xlog:all=off:stdout";

/** Failures of any Hadoop command that have one known remedy. */
const REMEDIES: [RegExp, string][] = [
  [
    /No valid credentials provided|Failed to find any Kerberos tgt|cannot authenticate via:.*KERBEROS|Ticket expired/,
    "There is no valid Kerberos ticket. Get one with kinit; under cron, set KRB5CCNAME and renew it from a keytab.",
  ],
  [
    /SIMPLE authentication is not enabled/,
    "The cluster wants Kerberos, and this client is not set up for it. Set HADOOP_CONF_DIR, and get a ticket with kinit.",
  ],
  [
    /Invalid UID, could not determine|invalid null input/,
    "Hadoop cannot log in, as this user ID has no name. Add it to /etc/passwd, or give it one with nss_wrapper.",
  ],
];

function isProgram(path: string): boolean {
  return attempt(() => accessSync(path, constants.X_OK) ?? statSync(path).isFile()) === true;
}

/** JavaScript's package manager has the name of Hadoop's command. */
function isJavaScriptYarn(path: string): boolean {
  if (/\.[cm]?js$/.test(realpathSync(path))) return true;
  return statSync(path).size < 64 * KiB && /^#!.*\bnode\b|\byarn\.c?js\b/.test(readFileSync(path, "latin1"));
}

/** A command's path: from PATH or below HADOOP_HOME, but for `yarn` and `mapred` first from beside `hadoop`. */
export function findTool(tool: Tool): string | undefined {
  const { PATH = "", HADOOP_HOME } = process.env;
  const home = HADOOP_HOME ? [join(HADOOP_HOME, "bin")] : [];
  const hadoop = tool === "hadoop" ? undefined : findTool("hadoop");
  const beside = hadoop ? [dirname(realpathSync(hadoop)), dirname(hadoop)] : [];
  return [...beside, ...PATH.split(delimiter).filter(Boolean), ...home]
    .map((folder) => resolve(folder, tool))
    .find((path) => isProgram(path) && !(tool === "yarn" && isJavaScriptYarn(path)));
}

export function requireTool(tool: Tool): string {
  const path = findTool(tool);
  if (path) return path;
  throw new CcfError(Exit.failed, `cannot find the ${tool} command. Put it on PATH, or set HADOOP_HOME.`);
}

function makeEnvironment(isBrief: boolean): NodeJS.ProcessEnv {
  const { PATH, HADOOP_CLIENT_OPTS = "", _JAVA_OPTIONS = "" } = process.env;
  const logSettings = pathToFileURL(confPath("client-log4j.properties")).href.replaceAll("'", "%27");
  const logging = ["-Dhadoop.root.logger=INFO,console", `-Dlog4j.configuration=${logSettings}`];
  return {
    ...process.env,
    LC_ALL: findUtf8Locale(),
    // Local mode's tasks look for `node` here, and cron's PATH seldom has it.
    PATH: [PATH, dirname(process.execPath)].filter(Boolean).join(delimiter),
    // A job's ID and counters are log lines. Java reads this variable last, so hadoop-env.sh cannot overrule it.
    _JAVA_OPTIONS: [_JAVA_OPTIONS, ...logging, ...UTF8_JVM].join(" ").trim(),
    YARN_ROOT_LOGGER: undefined,
    HADOOP_CLIENT_OPTS: [isBrief ? "-XX:TieredStopAtLevel=1" : "", HADOOP_CLIENT_OPTS, QUIET_JVM].join(" ").trim(),
  };
}

export function startTool(tool: Tool, args: string[], { isBrief = false, ...options }: ToolOptions): Child {
  const env = makeEnvironment(isBrief);
  if (tool === "hadoop") checkArguments(args, [requireTool(tool), "fs"], env);
  return startChild(requireTool(tool), args, { ...options, env });
}

/** Runs a brief command to its end, whatever its exit code, and returns what it printed. */
export async function askTool(tool: Tool, args: string[], options: ToolOptions): Promise<ToolResult> {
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
  return /^\s*(at |\.\.\. \d+ more|$)|^[\d/:, -]*(INFO|DEBUG) |NativeCodeLoader|^SLF4J|^Picked up _JAVA_OPTIONS|deprecated num\.key\.fields/.test(
    line,
  );
}

/** The error for a command that failed, with its last words. */
export function toolFailure(what: string, ending: Ending): CcfError {
  const [cause, remedy] = REMEDIES.find(([pattern]) => ending.lastLines.some((line) => pattern.test(line))) ?? [];
  // Hadoop repeats itself for each path and each try.
  const lines = cause ? ending.lastLines.filter((line) => cause.test(line)).slice(-1) : ending.lastLines;
  const words = lines.map((line) => `\n  ${escapeControls(line)}`).join("") + (remedy ? `\n${remedy}` : "");
  return new CcfError(Exit.failed, `${what} failed (${describeEnding(ending)})${words ? `:${words}` : "."}`);
}
