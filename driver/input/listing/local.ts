// Lists files, folders and patterns on the local disk.
import { existsSync, fstatSync, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { attempt, CcfError, usageError } from "../../../lib/base/errors";
import { resolvePath } from "../../base/locations";
import { describeUnreadable, type InputFile, nameOf } from "../files";
import { GLOB, isSkipped, isWantedName, type Lister, type Listing } from "./names";

async function list(input: string, path: string): Promise<Listing | undefined> {
  const matches = !GLOB.test(input) || existsSync(path) ? [path] : await expand(input);
  const named = matches.filter((match: string): boolean => isWanted(match, input));
  if (named.length === 0) return undefined;
  const skipped = matches.filter((match) => !isWanted(match, input) && isWanted(dirname(match), input));
  const files = named.flatMap((match: string): InputFile[] => walk(match, [], skipped));
  return { named, files, skipped };
}

async function expand(input: string): Promise<string[]> {
  const { glob } = await import("tinyglobby");
  // Not the resolved path: the current folder's own name is no pattern.
  const pattern = /^file:/i.test(input) ? resolvePath(input) : input;
  const matches = await glob(pattern, { absolute: true, onlyFiles: false, expandDirectories: false });
  return matches.map((match: string): string => match.replace(/\/$/, "")).sort();
}

function isWanted(match: string, input: string): boolean {
  const typed = resolvePath(input).split("/");
  return match.split("/").every((name: string): boolean => isWantedName(name, typed));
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
  match: async (patterns: string[]): Promise<string[]> =>
    (await Promise.all(patterns.map(expand))).flatMap((matches: string[], i: number): string[] =>
      matches.filter((match) => isWanted(match, patterns[i])),
    ),
};
