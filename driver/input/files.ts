// From what the user typed to the files to read.

import { existsSync, fstatSync, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative } from "node:path";
import { attempt, CcfError, codeOf, Exit, messageOf, usageError } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";
import { isRemote, resolvePath } from "../base/locations";
import { type Context, silence } from "../base/log";
import { openStore } from "../storage/open";
import type { StoredFile } from "../storage/store";
import { type OwnFormat, readOwnFormat, summaryBeside } from "./own-output";

export const STDIN = "-";

export interface InputFile extends StoredFile {
  /** Standard input, a FIFO or a device: it has no size, and can be read only once. */
  isStream?: boolean;
  /** The ctime of a file on the local disk. It also moves when new content keeps the old size and time, as by `cp -p`. */
  changed?: number;
  /** Set for a part of an output of ccf. */
  own?: OwnFormat;
}

const GLOB = /[*?[{]/;
/** The folders in which Delta Lake and Hudi say which of a table's files still count. */
const TABLE_LOGS: string[] = ["_delta_log", ".hoodie"];

/** Files, folders, globs, URIs and `-`, as files in reading order. A file that is named twice is read once. */
export async function listInputFiles(inputs: string[], context: Context): Promise<InputFile[]> {
  const files = new Map<string, InputFile>();
  for (const input of inputs) {
    for (const file of await listInput(input, context)) if (!files.has(file.path)) files.set(file.path, file);
  }
  return [...files.values()];
}

/** The first of an input's files that can be read only once. A URI has none, and is not listed. */
export async function findStream(input: string, context: Context): Promise<InputFile | undefined> {
  return isRemote(input) ? undefined : (await listInput(input, silence(context))).find(({ isStream }) => isStream);
}

/** Whether a file can be opened again, and read at any place, for next to nothing. */
export function isOnDisk({ path, isStream }: InputFile): boolean {
  return !isStream && !isRemote(path);
}

/** A file's name for a message: short, and safe to print. */
export function nameOf(path: string): string {
  if (path === STDIN) return "(standard input)";
  const short = isAbsolute(path) ? relative(".", path) : path;
  return escapeControls(short.startsWith("..") ? path : short);
}

/** The error for a local file that cannot be listed or opened. */
export function describeUnreadable(path: string, error: unknown): CcfError {
  const code = codeOf(error);
  const isMissing = code === "ENOENT" || code === "ENOTDIR";
  const reason = code === "EACCES" ? "permission denied" : escapeControls(messageOf(error));
  const message = `${nameOf(path)}: ${isMissing ? "no such file or folder" : `cannot be read: ${reason}`}.`;
  return new CcfError(Exit.badInput, message, { cause: error });
}

async function listInput(input: string, context: Context): Promise<InputFile[]> {
  if (input === STDIN || input === "/dev/stdin") return [{ path: STDIN, bytes: 0, modified: 0, isStream: true }];
  if (input === "") throw usageError("an input's name is empty.");
  const path = resolvePath(input);
  const files = isRemote(input) ? await listRemote(path, context) : await listLocal(input, path, context);
  if (!files) {
    const cause = GLOB.test(input) ? "no file matches this pattern" : "no such file or folder";
    throw new CcfError(Exit.badInput, `${escapeControls(input)}: ${cause}.`);
  }
  if (files.length === 0)
    context.log.warn(`${nameOf(path)} holds no input file (names that start with . or _ are skipped).`);
  const labels = findLabels(files, path);
  if (labels !== undefined) {
    const remedy = "Move it, or start its name with _, if that is not meant.";
    context.log.warn(`${nameOf(labels)} is an output of ccf, and its labels are read as edges. ${remedy}`);
  }
  return files;
}

/** A folder of earlier labels below an input. They would keep components joined after their edges have gone. */
function findLabels(files: InputFile[], input: string): string | undefined {
  const part = files.find((file: InputFile) => file.own && dirname(file.path).startsWith(`${input}/`));
  return part && dirname(part.path);
}

/** A local folder that holds a table's log, and some of the files beside that or in `key=value` folders. */
function findTable(files: InputFile[]): string | undefined {
  const parts = files.filter(({ path }: InputFile): boolean => path.endsWith(".parquet"));
  const folders = new Set(parts.map(({ path }: InputFile): string => dirname(path).replace(/(\/[^/]+=[^/]*)+$/, "")));
  return [...folders].find((folder: string): boolean => TABLE_LOGS.some((name) => existsSync(join(folder, name))));
}

function warnOfTable(folder: string, { log }: Context): void {
  const cause =
    "is a Delta Lake or Hudi table, and its log is not read, so rows that were deleted or replaced may link too";
  log.warn(`${nameOf(folder)} ${cause}. Write its current rows to a plain folder of Parquet.`);
}

async function markOwnParts(
  files: InputFile[],
  exists: (path: string) => boolean,
  context: Context,
): Promise<InputFile[]> {
  const formats = new Map<string, OwnFormat | undefined>();
  for (const file of files) {
    const summary = summaryBeside(file.path);
    if (summary === undefined) continue;
    if (!formats.has(summary))
      formats.set(summary, exists(summary) ? await readOwnFormat(summary, context) : undefined);
    file.own = formats.get(summary);
  }
  return files;
}

/** Markers, checksums and files still being written, as Hadoop and Spark name them. */
export function isSkipped(name: string): boolean {
  return /^[._]|\._COPYING_$|_\$folder\$$/.test(name) && !/^_[^=]+=/.test(name);
}

async function listRemote(uri: string, context: Context): Promise<InputFile[] | undefined> {
  const store = await openStore(uri, context);
  const files = await store.files(uri, { glob: true });
  // Parts of the URI that were spelled out are never skipped.
  const countParts = (path: string): string[] =>
    path
      .replace(/^[^/]*\/\/[^/]*/, "")
      .split("/")
      .filter(Boolean);
  const typed = countParts(uri);
  const isWanted = ({ path }: StoredFile): boolean =>
    countParts(path).every((name: string, i: number): boolean => name === typed[i] || !isSkipped(name));
  const paths = new Set(files?.map(({ path }: StoredFile): string => path));
  for (const name of TABLE_LOGS) {
    const entry = files?.find(({ path }: StoredFile): boolean => path.includes(`/${name}/`));
    if (entry) warnOfTable(entry.path.slice(0, entry.path.indexOf(`/${name}/`)), context);
  }
  return files && markOwnParts(files.filter(isWanted), (path: string): boolean => paths.has(path), context);
}

async function listLocal(input: string, path: string, context: Context): Promise<InputFile[] | undefined> {
  const files = await expand(input, path);
  const table = files && files[0]?.path !== path ? findTable(files) : undefined;
  if (table !== undefined) warnOfTable(table, context);
  return files && markOwnParts(files, existsSync, context);
}

async function expand(input: string, path: string): Promise<InputFile[] | undefined> {
  if (!GLOB.test(input) || existsSync(path)) return walk(path, []);
  const { glob } = await import("tinyglobby");
  // Not the resolved path: the current folder's own name is no pattern.
  const pattern = /^file:/i.test(input) ? path : input;
  const matches = await glob(pattern, { absolute: true, onlyFiles: false, expandDirectories: false });
  const typed = path.split("/");
  const wanted = matches
    .map((match: string): string => match.replace(/\/$/, ""))
    .filter((match: string): boolean => !match.split("/").some((name) => isSkipped(name) && !isTyped(name, typed)));
  return wanted.length === 0 ? undefined : wanted.sort().flatMap((match: string): InputFile[] => walk(match, []));
}

/** Whether a pattern asks for a name that is otherwise skipped: `_old/*` and `_part*` do. */
function isTyped(name: string, patternParts: string[]): boolean {
  return patternParts.some((part: string): boolean => part === name || (GLOB.test(part) && part[0] === name[0]));
}

let ownStreams: (Stats | undefined)[] | undefined;

/** Whether the shell sends standard output or error to this file, as in `ccf pairs . > pairs.tsv`. */
function isOwnStream(path: string, { dev, ino, size }: Stats): boolean {
  ownStreams ??= [1, 2].map((descriptor: number) => attempt(() => fstatSync(descriptor)));
  const [isOutput, isLog] = ownStreams.map((stream): boolean => stream?.dev === dev && stream.ino === ino && ino !== 0);
  if (isLog || !isOutput || size === 0) return isLog || isOutput;
  throw usageError(`${nameOf(path)} is both an input and standard output. Write to another file.`);
}

/** `above` holds the real paths of the folders on the way here, since a link may lead back to one. */
function walk(path: string, above: string[]): InputFile[] {
  try {
    const stats = statSync(path);
    const { size: bytes, mtimeMs: modified, ctimeMs: changed } = stats;
    if (stats.isFile()) return isOwnStream(path, stats) ? [] : [{ path, bytes, modified, changed }];
    if (!stats.isDirectory()) return [{ path, bytes: 0, modified, isStream: true }];
    const real = realpathSync(path);
    if (above.includes(real)) return [];
    const names = readdirSync(path).filter((name: string): boolean => !isSkipped(name));
    return names.sort().flatMap((name: string): InputFile[] => walk(join(path, name), [...above, real]));
  } catch (error) {
    throw error instanceof CcfError ? error : describeUnreadable(path, error);
  }
}
