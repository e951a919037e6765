// What `hadoop fs` reaches.

import { rm } from "node:fs/promises";
import { basename } from "node:path";
import type { Readable, Writable } from "node:stream";
import { pathToFileURL } from "node:url";
import { childOf } from "../../base/locations";
import type { Context } from "../../base/log";
import type { Store, StoredFile } from "../store";
import { callFs, inBatches, nameCall } from "./fs-shell";
import { expandGlob, listEntries, listFiles } from "./listing";
import { pathToRead, pathToWrite } from "./paths";
import { isNoise, startTool, tidySignal, toolFailure } from "./tools";

type Content = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

async function* readFiles(paths: string[], signal: AbortSignal): AsyncIterable<Buffer> {
  for (const batch of inBatches(paths.map(pathToRead))) {
    const args = ["fs", "-cat", ...batch];
    const child = startTool("hadoop", args, { signal, stdout: "pipe", onErrorLine: isNoise });
    try {
      yield* child.process.stdout as Readable;
      const ending = await child.ended;
      signal.throwIfAborted();
      if (ending.code !== 0) throw toolFailure(nameCall(args), ending);
    } finally {
      child.process.kill();
    }
  }
}

async function writeFile(path: string, content: Content, signal: AbortSignal): Promise<void> {
  const args = ["fs", "-put", "-f", "-", pathToWrite(path)];
  const child = startTool("hadoop", args, { signal, stdin: "pipe", onErrorLine: isNoise });
  // A broken pipe means that the command failed, and its ending says why.
  const stdin = (child.process.stdin as Writable).on("error", (): void => {});
  try {
    for await (const chunk of content) if (await new Promise((resolve) => stdin.write(chunk, resolve))) break;
  } catch (error) {
    // The end of its input would make the command keep half a file.
    child.process.kill();
    await child.ended;
    throw error;
  }
  stdin.end();
  const ending = await child.ended;
  signal.throwIfAborted();
  if (ending.code !== 0) throw toolFailure(nameCall(args), ending);
}

/** `-mv` onto a folder moves into it and reports success, so this looks before and, for a folder, after. */
async function rename(from: string, to: string, signal: AbortSignal): Promise<boolean> {
  const target = pathToWrite(to);
  const [source, existing] = await listEntries([from, to], signal);
  if (existing) return false;
  try {
    await callFs(["-mv", pathToRead(from), target], signal);
  } catch (error) {
    const [stillThere, winner] = await listEntries([from, to], signal);
    if (stillThere && winner) return false;
    throw error;
  }
  if (!source?.isFolder || source.entries.some((entry) => entry.name === basename(from))) return true;
  const inside = childOf(to, basename(from));
  const [misplaced] = await listEntries([inside], signal);
  if (misplaced) await callFs(["-mv", pathToRead(inside), pathToWrite(from)], signal);
  return !misplaced;
}

export function createHadoopStore(context: Context): Store {
  const signal = (): AbortSignal => tidySignal(context.signal);
  return {
    async names(path: string): Promise<string[] | undefined> {
      const [listing] = await listEntries([path], signal());
      return listing?.entries.map((entry) => entry.name).sort();
    },

    async files(path: string, { glob }: { glob?: boolean } = {}): Promise<StoredFile[] | undefined> {
      return listFiles(glob && /[\\*?[{]/.test(path) ? await expandGlob(path, signal()) : [path], signal());
    },

    read: (paths: string[]): AsyncIterable<Buffer> => readFiles(paths, signal()),
    write: (path: string, content: Content): Promise<void> => writeFile(path, content, signal()),
    replace: (path: string, text: string): Promise<void> => writeFile(path, [Buffer.from(text)], signal()),

    async import(localPaths: string[], path: string): Promise<void> {
      // Unlike every other path, a local source is a real URI, with percent escapes, and no glob.
      for (const batch of inBatches(localPaths.map((local) => pathToFileURL(local).href))) {
        await callFs(["-put", ...batch, pathToWrite(path)], signal());
      }
      for (const local of localPaths) await rm(local, { recursive: true });
    },

    async makeFolder(path: string, options: { isPrivate?: boolean } = {}): Promise<void> {
      const mode = options.isPrivate ? ["-D", "fs.permissions.umask-mode=077"] : [];
      await callFs([...mode, "-mkdir", "-p", pathToWrite(path)], signal());
    },

    rename: (from: string, to: string): Promise<boolean> => rename(from, to, signal()),

    async remove(paths: string[]): Promise<void> {
      for (const batch of inBatches(paths.map(pathToRead))) {
        await callFs(["-rm", "-r", "-f", "-skipTrash", ...batch], signal());
      }
    },

    // A file that is closed is in the hands of the cluster.
    async flush(): Promise<void> {},
    checkWritable: (path: string): void => void pathToWrite(path),
    renamesWhole: (path: string): boolean => /^(hdfs|viewfs|s?webhdfs):/i.test(path),
  };
}
