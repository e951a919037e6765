// Lists files, folders and patterns on the local disk.
import { existsSync, fstatSync, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { attempt, CcfError, usageError } from "../../../lib/base/errors";
import { resolvePath } from "../../base/locations";
import { describeUnreadable, type InputFile, nameOf } from "../files";
import { GLOB, isSkipped, type Lister, type Listing, TABLE_LOGS } from "./names";

/** The folders that hold a table's log, and some of the files beside that or in `key=value` folders. */
function findTables(files: InputFile[]): string[] {
  const parts = files.filter(({ path }: InputFile): boolean => path.endsWith(".parquet"));
  const folders = new Set(parts.map(({ path }: InputFile): string => dirname(path).replace(/(\/[^/]+=[^/]*)+$/, "")));
  return [...folders].filter((folder: string): boolean => TABLE_LOGS.some((name) => existsSync(join(folder, name))));
}

async function list(input: string, path: string): Promise<Listing | undefined> {
  const named = !GLOB.test(input) || existsSync(path) ? [path] : await expand(input);
  if (named.length === 0) return undefined;
  const skipped: string[] = [];
  const files = named.flatMap((match: string): InputFile[] => walk(match, [], skipped));
  return { named, files, skipped, tables: files[0]?.path === path ? [] : findTables(files) };
}

async function expand(input: string): Promise<string[]> {
  const { glob } = await import("tinyglobby");
  const path = resolvePath(input);
  // Not the resolved path: the current folder's own name is no pattern.
  const pattern = /^file:/i.test(input) ? path : input;
  const matches = await glob(pattern, { absolute: true, onlyFiles: false, expandDirectories: false });
  const typed = path.split("/");
  return matches
    .map((match: string): string => match.replace(/\/$/, ""))
    .filter((match: string): boolean => !match.split("/").some((name) => isSkipped(name) && !isTyped(name, typed)))
    .sort();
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

/** `above` holds the real paths of the folders on the way here, since a link may lead back to one. It adds to `skipped`. */
function walk(path: string, above: string[], skipped: string[]): InputFile[] {
  try {
    const stats = statSync(path);
    const { size: bytes, mtimeMs: modified, ctimeMs: changed } = stats;
    if (stats.isFile()) return isOwnStream(path, stats) ? [] : [{ path, bytes, modified, changed }];
    if (!stats.isDirectory()) return [{ path, bytes: 0, modified, isStream: true }];
    const real = realpathSync(path);
    if (above.includes(real)) return [];
    const names = readdirSync(path).sort();
    for (const name of names.filter(isSkipped)) skipped.push(join(path, name));
    return names.flatMap((name) => (isSkipped(name) ? [] : walk(join(path, name), [...above, real], skipped)));
  } catch (error) {
    throw error instanceof CcfError ? error : describeUnreadable(path, error);
  }
}

export const localLister: Lister = {
  list,
  findExisting: async (paths: string[]): Promise<string[]> => paths.filter((path) => existsSync(path)),
  match: async (patterns: string[]): Promise<string[]> => (await Promise.all(patterns.map(expand))).flat(),
};
