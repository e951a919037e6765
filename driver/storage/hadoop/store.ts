// What `hadoop fs` reaches.

import { basename } from "node:path";
import type { Writable } from "node:stream";
import { messageOf } from "../../../lib/base/errors";
import { childOf, isOnHdfs, isRemote, parentOf } from "../../base/locations";
import type { Context } from "../../base/log";
import { shellWords } from "../../base/shell";
import { drawId } from "../owner";
import type { Store, StoredFile } from "../store";
import { copyAccess, restrict } from "./access";
import { callFs, inBatches, nameCall } from "./fs-shell";
import { findKinds, listNames, listTree } from "./listing";
import { pathToRead, pathToWrite } from "./paths";
import { readFiles } from "./read";
import { isNoise, startTool, tidySignal, toolFailure } from "./tools";

type Content = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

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
async function rename(from: string, to: string, signal: () => AbortSignal): Promise<boolean> {
  const target = pathToWrite(to);
  const inside = childOf(to, basename(from));
  const [source, existing, namesake] = await findKinds([from, to, childOf(from, basename(from))], signal());
  if (existing) return false;
  try {
    await callFs(["-mv", pathToRead(from), target], signal());
  } catch (error) {
    // A client that fails or is stopped may have done its work all the same.
    const [left, arrived] = await findKinds([from, to], signal()).catch((): [] => []);
    if (arrived && left && messageOf(error).includes("File exists")) return false;
    if (!arrived || left) throw error;
  }
  if (source !== "folder" || namesake) return true;
  // The rename is done, so a failure to look is no reason to report otherwise.
  const [misplaced] = await findKinds([inside], signal()).catch((): [] => []);
  if (misplaced) await callFs(["-mv", pathToRead(inside), pathToWrite(from)], signal());
  return !misplaced;
}

async function makeFolder(path: string, isPrivate: boolean, signal: AbortSignal): Promise<void> {
  if (!isPrivate) return callFs(["-mkdir", "-p", pathToWrite(path)], signal);
  // With -p, the folders above would be private too.
  const make = (): Promise<void> =>
    callFs(["-D", "fs.permissions.umask-mode=077", "-mkdir", pathToWrite(path)], signal);
  await make().catch(async (error: unknown): Promise<void> => {
    if (messageOf(error).includes("File exists")) return;
    if (!messageOf(error).includes("No such file or directory")) throw error;
    await makeFolder(parentOf(path), false, signal);
    await make();
  });
  // Under a default ACL, HDFS ignores the umask.
  if (isOnHdfs(path)) await restrict([path], false, signal);
}

/** `-put` would give the file the access of a new one, so on HDFS it is written in a private folder, and moved in. */
async function replaceShared(path: string, content: Content, signal: () => AbortSignal): Promise<void> {
  if (!isOnHdfs(path) || (await findKinds([path], signal()))[0] !== "file") return writeFile(path, content, signal());
  const folder = childOf(parentOf(path), `_ccf-draft-${drawId(12)}`);
  const [draft, aside] = ["draft", "old"].map((name) => childOf(folder, name));
  const move = (from: string, to: string): Promise<void> =>
    callFs(["-mv", pathToRead(from), pathToWrite(to)], signal());
  try {
    await makeFolder(folder, true, signal());
    await writeFile(draft, content, signal());
    await copyAccess(path, draft, signal());
    await move(path, aside);
    await move(draft, path);
  } catch (error) {
    // A move that failed may have taken effect, so this looks.
    if ((await findKinds([path], signal()))[0] === undefined) await move(aside, path);
    await remove([folder], signal());
    throw error;
  }
  await remove([folder], signal());
}

async function remove(paths: string[], signal: AbortSignal): Promise<void> {
  for (const batch of inBatches(paths.map(pathToRead)))
    await callFs(["-rm", "-r", "-f", "-skipTrash", ...batch], signal);
}

export function createHadoopStore(context: Context): Store {
  const signal = (): AbortSignal => tidySignal(context.signal);
  return {
    isLocal: false,
    // Each call starts a JVM.
    bytesWorthRemoving: 2 ** 28,
    bytesWorthChecking: 0,
    holds: isRemote,
    names: (path: string): Promise<string[] | undefined> => listNames(path, signal()),
    files: async (path: string): Promise<StoredFile[] | undefined> => (await listTree([path], signal()))?.files,
    read: (paths: string[]): AsyncIterable<Buffer> => readFiles(paths, signal()),
    write: (path: string, content: Content): Promise<void> => writeFile(path, content, signal()),

    replace(path: string, text: string, { isShared }: { isShared?: boolean } = {}): Promise<void> {
      const content = [Buffer.from(text)];
      return isShared ? replaceShared(path, content, signal) : writeFile(path, content, signal());
    },

    restrict: (paths: string[], { letsPass = false } = {}): Promise<void> => restrict(paths, letsPass, signal()),

    // An object store's files have no access of their own that Hadoop could tell.
    async copyAccess(from: string, to: string): Promise<void> {
      if (isOnHdfs(to)) await copyAccess(from, to, signal());
    },

    makeFolder: (path: string, { isPrivate = false } = {}): Promise<void> => makeFolder(path, isPrivate, signal()),
    rename: (from: string, to: string): Promise<boolean> => rename(from, to, signal),
    remove: (paths: string[]): Promise<void> => remove(paths, signal()),

    async probe(folder: string): Promise<void> {
      const path = childOf(folder, `_ccf-probe-${drawId(12)}`);
      await makeFolder(path, false, signal()).finally(() => remove([path], signal()).catch((): void => {}));
    },

    // A file that is closed is in the hands of the cluster.
    async flush(): Promise<void> {},
    checkWritable: (path: string): void => void pathToWrite(path),
    followLinks: (path: string): string => path,
    renamesWhole: isOnHdfs,
    describeMove: (paths: string[], folder: string): string => shellWords(["hadoop", "fs", "-mv", ...paths, folder]),
    describeWrite: (command: string, path: string): string =>
      `${command} \\\n  | hadoop fs -put - ${shellWords([path])}`,
  };
}
