// Calls of `hadoop fs`. Each starts a JVM and takes about a second, so each takes as many paths as it can.
import { KiB } from "../../../lib/base/bytes";
import { CcfError, Exit } from "../../../lib/base/errors";
import { quote } from "../../../lib/base/text";
import { UnlistableFolder } from "../store";
import { askTool, isNoise, toolFailure } from "./tools";

/** Well below any system's limit on a command's arguments. */
const BATCH_BYTES: number = 128 * KiB;

/** Paths in runs that each fit one command. */
export function* inBatches(paths: string[], batchBytes: number = BATCH_BYTES): Iterable<string[]> {
  let batch: string[] = [];
  let bytes = 0;
  for (const path of paths) {
    batch.push(path);
    bytes += Buffer.byteLength(path);
    if (bytes < batchBytes) continue;
    yield batch;
    batch = [];
    bytes = 0;
  }
  if (batch.length > 0) yield batch;
}

export function nameCall(args: string[]): string {
  return `hadoop fs ${args.find((arg) => /^-[a-z]/.test(arg))} ${quote(args.at(-1) ?? "")}`;
}

/** Some errors are followed by the whole usage, which would push them out of the message. */
function isFsNoise(line: string): boolean {
  return isNoise(line) || /^(\t\[-|Usage: hadoop fs|Generic options |-\w+ <|The general command|command \[)/.test(line);
}

export async function callFs(args: string[], signal: AbortSignal): Promise<void> {
  const answer = await askTool("hadoop", ["fs", ...args], { signal, onErrorLine: isFsNoise });
  if (answer.code !== 0) throw toolFailure(nameCall(args), answer);
}

export interface ListOptions {
  /** Whether a path that this user may not look at counts as absent, as one above their own prefix of an object store. */
  mayBeDenied?: boolean;
}

const DENIED = /^(stat|ls): .*(Permission denied|Access ?Denied|Forbidden|not authorized|\b403\b)/i;

/** The lines that a call prints. Paths that do not exist give none; any other failure throws. */
export async function listFs(
  args: string[],
  signal: AbortSignal,
  { mayBeDenied = false }: ListOptions = {},
): Promise<{ lines: string[]; isAnyAbsent: boolean }> {
  let isAnyAbsent = false;
  const onErrorLine = (line: string): boolean => {
    const isAbsent = /^\w+: `.*': No such file or directory$/.test(line) || (mayBeDenied && DENIED.test(line));
    isAnyAbsent ||= isAbsent;
    return isAbsent || isFsNoise(line);
  };
  const answer = await askTool("hadoop", ["fs", ...args], { signal, onErrorLine });
  const [, name] =
    /(?:Relative path in absolute URI|in scheme name at index \d+): (.*)/.exec(answer.lastLines.join("\n")) ?? [];
  if (name !== undefined) {
    const cause = `Hadoop cannot list a folder in which a name holds a colon, as ${quote(name)} does`;
    throw new UnlistableFolder(Exit.failed, `${nameCall(args)} failed: ${cause}. Rename it.`);
  }
  // The exit code is 1 for "absent" and for errors alike; only the words tell them apart.
  const hasError = answer.lastLines.some((line) => /^(-?(ls|stat|getfacl|chmod): |Exception)/.test(line));
  if (answer.code !== 0 && (answer.code !== 1 || !isAnyAbsent || hasError)) throw toolFailure(nameCall(args), answer);
  return { lines: answer.output.split("\n"), isAnyAbsent };
}

export function unreadableListing(path: string, line: string): CcfError {
  const cause = `cannot read Hadoop's listing of ${quote(path)} at ${quote(line)}`;
  return new CcfError(Exit.failed, `${cause}. Rename any file there whose name holds a control character.`);
}
