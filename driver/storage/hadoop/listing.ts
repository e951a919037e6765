// Listings come from `-stat`, as `-ls` gives times only to the minute, which would hide a rewritten file.
import { childOf } from "../../base/locations";
import { isClosedFolder, type StoredFile } from "../store";
import { inBatches, type ListOptions, listFs, unreadableListing } from "./fs-shell";
import { pathToRead } from "./paths";

/** The JVM and a site's scripts may print lines of their own, so ours are marked. */
const MARK = "ccf-stat/";
const FORMAT = `${MARK}%F/%b/%Y/%n/`;
const LINE: RegExp = new RegExp(`${MARK}([a-z ]+)/(\\d+)/(-?\\d+)/([^\\x00-\\x1f]*)/$`);

interface Entry extends StoredFile {
  name: string;
  isFolder: boolean;
}

/** What each glob matches, in one call for many. `-stat` prints only names, so the nameless root parts the answers. */
async function statGlobs(
  globs: string[],
  signal: AbortSignal,
  options?: ListOptions,
): Promise<Omit<Entry, "path">[][]> {
  const answers: Omit<Entry, "path">[][] = [];
  for (const batch of inBatches(globs)) {
    const args = batch.flatMap((glob) => [glob.replace(/^([^/]*\/\/[^/]*).*/s, "$1/"), glob]);
    const before = answers.length;
    for (const line of (await listFs(["-stat", FORMAT, ...args], signal, options)).lines) {
      if (!line.includes(MARK)) continue;
      const [, kind, bytes, modified, name] = LINE.exec(line) ?? [];
      if (name === undefined) throw unreadableListing(batch[0], line);
      if (name === "") answers.push([]);
      else
        answers
          .at(-1)
          ?.push({ name, isFolder: kind === "directory", bytes: Number(bytes), modified: Number(modified) });
    }
    if (answers.length !== before + batch.length) throw unreadableListing(batch[0], "its end");
  }
  return answers;
}

function isRoot(path: string): boolean {
  return /^[^/]*\/\/[^/]*\/?$/.test(path);
}

/** For each path: whether it is a folder, and its entries (a file's is itself). Undefined where there is none. */
async function listEntries(
  paths: string[],
  signal: AbortSignal,
): Promise<({ isFolder: boolean; entries: Entry[] } | undefined)[]> {
  const globs = paths.flatMap((path) => [...(isRoot(path) ? [] : [pathToRead(path)]), childOf(pathToRead(path), "*")]);
  const answers = await statGlobs(globs, signal);
  let next = 0;
  return paths.map((path) => {
    const [self] = isRoot(path) ? [{ name: "", isFolder: true, bytes: 0, modified: 0 }] : answers[next++];
    const children = answers[next++].map((child) => ({ ...child, path: childOf(path, child.name) }));
    return self && { isFolder: self.isFolder, entries: self.isFolder ? children : [{ ...self, path }] };
  });
}

/** What is at each path, in one call. */
export async function findKinds(
  paths: string[],
  signal: AbortSignal,
  options?: ListOptions,
): Promise<("folder" | "file" | undefined)[]> {
  return (await statGlobs(paths.map(pathToRead), signal, options)).map(
    ([found]) => found && (found.isFolder ? "folder" : "file"),
  );
}

function isUri(line: string): boolean {
  return /^[\w+.-]+:\//.test(line);
}

/** By `-ls`, since a glob fails on any name in the folder that holds a colon. */
export async function listNames(path: string, signal: AbortSignal): Promise<string[] | undefined> {
  const { lines, isAnyAbsent } = await listFs(["-ls", "-C", pathToRead(path)], signal);
  const names = lines.filter(isUri).map((line) => line.slice(line.lastIndexOf("/") + 1));
  return isAnyAbsent && names.length === 0 ? undefined : names.sort();
}

/** The files and the folders at or below some paths, with one call for each level. Undefined if none of the paths exists. */
export async function listTree(
  paths: string[],
  signal: AbortSignal,
): Promise<{ files: StoredFile[]; folders: string[] } | undefined> {
  const listings = await listEntries(paths, signal);
  if (!listings.some(Boolean)) return undefined;
  const entries = listings.flatMap((listing) => listing?.entries ?? []);
  const folders = entries.filter((entry) => entry.isFolder && !isClosedFolder(entry.name)).map((entry) => entry.path);
  const files = entries
    .filter((entry) => !entry.isFolder)
    .map(({ path, bytes, modified }) => ({ path, bytes, modified }));
  const below = await listTree(folders, signal);
  return {
    files: files.concat(below?.files ?? []).sort((a, b) => (a.path < b.path ? -1 : 1)),
    folders: folders.concat(below?.folders ?? []),
  };
}

/** The size and time of each file, or undefined where there is none. */
export async function statFiles(
  paths: string[],
  signal: AbortSignal,
): Promise<(Omit<StoredFile, "path"> | undefined)[]> {
  return (await statGlobs(paths.map(pathToRead), signal)).map(([found]) => found);
}

/** The paths that a user's globs match. */
export async function expandGlobs(globs: string[], signal: AbortSignal, options?: ListOptions): Promise<string[]> {
  const paths: string[][] = [];
  for (const batch of inBatches(globs))
    paths.push((await listFs(["-ls", "-d", "-C", ...batch], signal, options)).lines.filter(isUri));
  return paths.flat();
}
