import { cpSync, createReadStream, lstatSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { MiB } from "../../lib/base/bytes";
import { codeOf } from "../../lib/base/errors";
import type { Store, StoredFile } from "./store";

function listFiles(path: string): StoredFile[] {
  const stats = statSync(path);
  if (!stats.isDirectory()) return [{ path, bytes: stats.size, modified: stats.mtimeMs }];
  return readdirSync(path)
    .sort()
    .flatMap((name) => listFiles(join(path, name)));
}

function exists(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

function move(from: string, to: string): void {
  try {
    renameSync(from, to);
  } catch (error) {
    if (codeOf(error) !== "EXDEV") throw error;
    cpSync(from, to, { recursive: true });
    rmSync(from, { recursive: true });
  }
}

/** The local disk. It expands no globs. */
export const localStore: Store = {
  async names(path: string): Promise<string[] | undefined> {
    if (!exists(path)) return undefined;
    return statSync(path, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(path).sort() : [basename(path)];
  },

  async files(path: string): Promise<StoredFile[] | undefined> {
    return exists(path) ? listFiles(path) : undefined;
  },

  async *read(paths: string[]): AsyncIterable<Buffer> {
    for (const path of paths) yield* createReadStream(path, { highWaterMark: MiB / 4 });
  },

  async write(path: string, content: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<void> {
    mkdirSync(dirname(path), { recursive: true });
    const { writeFile } = await import("node:fs/promises");
    await writeFile(path, content);
  },

  async import(localPaths: string[], path: string): Promise<void> {
    const isInto = exists(path);
    for (const from of localPaths) move(from, isInto ? join(path, basename(from)) : path);
  },

  async makeFolder(path: string, { isPrivate }: { isPrivate?: boolean } = {}): Promise<void> {
    mkdirSync(dirname(path), { recursive: true });
    mkdirSync(path, { recursive: true, mode: isPrivate ? 0o700 : 0o777 });
  },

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

  async remove(paths: string[]): Promise<void> {
    for (const path of paths) rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  },
};
