import {
  accessSync,
  closeSync,
  constants,
  cpSync,
  createReadStream,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { open, writeFile } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { MiB } from "../../lib/base/bytes";
import { codeOf, usageError } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";
import { shellWords } from "../base/shell";
import { copyAccess, restrict } from "./local-access";
import { isStream, replaceFile } from "./replace-file";
import { isClosedFolder, type Store, type StoredFile } from "./store";

/** Flushes that overlap share a commit of the file system's journal. */
const FLUSHES_AT_ONCE = 16;

function listFiles(path: string, skips?: (name: string) => boolean): StoredFile[] {
  const stats = statSync(path);
  if (!stats.isDirectory()) return [{ path, bytes: stats.size, modified: stats.mtimeMs }];
  return readdirSync(path)
    .filter((name) => !skips?.(name))
    .sort()
    .flatMap((name) => listFiles(join(path, name), skips));
}

function exists(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

/** Also to another file system. */
export function moveFile(from: string, to: string): void {
  try {
    renameSync(from, to);
  } catch (error) {
    if (codeOf(error) !== "EXDEV") throw error;
    cpSync(from, to, { recursive: true });
    rmSync(from, { recursive: true });
  }
}

/** For the error of a flush. Some file systems cannot flush, or not folders. */
export function allowUnsupported(error: unknown): void {
  if (codeOf(error) !== "EINVAL" && codeOf(error) !== "ENOTSUP") throw error;
}

async function flushOne(path: string): Promise<void> {
  const handle = await open(path);
  try {
    await handle.sync().catch(allowUnsupported);
  } finally {
    await handle.close();
  }
}

/** Fails if a local path cannot be made, before any work is done for it. */
export function checkWritable(path: string): void {
  if (isStream(path)) return;
  let above = dirname(path);
  while (!existsSync(above)) above = dirname(above);
  const problem = `${path} cannot be made, as ${above} is a file. Choose another path.`;
  if (!statSync(above).isDirectory()) throw usageError(escapeControls(problem));
  accessSync(`${above}/.`, constants.W_OK);
}

function followLinks(path: string): string {
  if (!existsSync(`${dirname(path)}/.`) || !lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  // This throws for a circle of links.
  const leadsSomewhere = statSync(path, { throwIfNoEntry: false }) !== undefined;
  return leadsSomewhere ? realpathSync(path) : followLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

export async function fillFolder<T>(path: string, names: string[], fill: (fds: number[]) => Promise<T>): Promise<T> {
  const fds: number[] = [];
  mkdirSync(path);
  try {
    for (const name of names) fds.push(openSync(join(path, name), "wx"));
    return await fill(fds);
  } finally {
    for (const fd of fds) closeSync(fd);
  }
}

/** The local disk. It expands no globs. */
export const localStore: Store = {
  isLocal: true,
  bytesWorthRemoving: 0,
  bytesWorthChecking: 16 * MiB,
  holds: isAbsolute,

  async names(path: string): Promise<string[] | undefined> {
    if (!exists(path)) return undefined;
    return statSync(path, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(path).sort() : [basename(path)];
  },

  async files(path: string): Promise<StoredFile[] | undefined> {
    return exists(path) ? listFiles(path, isClosedFolder) : undefined;
  },

  async *read(paths: string[]): AsyncIterable<Buffer> {
    for (const path of paths) yield* createReadStream(path, { highWaterMark: MiB / 4 });
  },

  async write(path: string, content: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<void> {
    mkdirSync(dirname(path), { recursive: true });
    await writeFile(path, content);
  },

  fillFolder,

  async replace(path: string, text: string, { isShared }: { isShared?: boolean } = {}): Promise<void> {
    replaceFile(path, text, isShared ? undefined : ".tmp");
  },

  async makeFolder(path: string, { isPrivate }: { isPrivate?: boolean } = {}): Promise<void> {
    mkdirSync(dirname(path), { recursive: true });
    mkdirSync(path, { recursive: true, mode: isPrivate ? 0o700 : 0o777 });
  },

  async restrict(paths: string[], { letsPass = false }: { letsPass?: boolean } = {}): Promise<void> {
    for (const path of paths) restrict(path, letsPass);
  },

  copyAccess: async (from: string, to: string): Promise<void> => copyAccess(from, to),

  async rename(from: string, to: string): Promise<boolean> {
    if (exists(to)) return false;
    try {
      renameSync(from, to);
      return true;
    } catch (error) {
      if (codeOf(error) === "ENOTEMPTY" || codeOf(error) === "EEXIST") return false;
      throw error;
    }
  },

  async remove(paths: string[], { by }: { by?: string } = {}): Promise<void> {
    if (by) {
      mkdirSync(by, { recursive: true });
      for (const path of paths.filter(exists)) renameSync(path, join(by, basename(path)));
    }
    for (const path of by ? [by] : paths) rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  },

  link(path: string, target: string, draft: string): void {
    const text = relative(dirname(path), target);
    if (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() && readlinkSync(path) === text) return;
    mkdirSync(dirname(draft), { recursive: true });
    symlinkSync(text, draft);
    renameSync(draft, path);
  },

  async flush(path: string, { isShallow }: { isShallow?: boolean } = {}): Promise<void> {
    const files = isShallow ? [] : listFiles(path).map((file) => file.path);
    const waiting = [...new Set([...files, ...files.map(dirname), path])];
    while (waiting.length > 0) await Promise.all(waiting.splice(0, FLUSHES_AT_ONCE).map(flushOne));
  },

  checkWritable,
  async probe(): Promise<void> {},
  followLinks,
  renamesWhole: (): boolean => true,
  describeMove: (paths: string[], folder: string): string => shellWords(["mv", ...paths, folder]),
  describeWrite: (command: string, path: string): string =>
    `${shellWords(["mkdir", "-p", dirname(path)])}\n${command} > ${shellWords([path])}`,
};
