// A command reads its files as it listed them, or fails. Otherwise it could mix the parts of two outputs, or take the
// start of a file for all of it.
import { closeSync, fstatSync, openSync, type Stats, statSync } from "node:fs";
import { attempt, CcfError, codeOf, Exit, messageOf } from "../../lib/base/errors";
import { isOnHdfs, isRemote } from "../base/locations";
import type { Context } from "../base/log";
import { statFiles } from "../storage/hadoop/listing";
import { openStore } from "../storage/open";
import type { StoredFile } from "../storage/store";
import { describeUnreadable, type InputFile, nameOf } from "./files";

function describeChange(path: string, cause?: unknown): CcfError {
  const remedy = /\/generations\/\d{6,}(\/|$)/.test(path)
    ? "Run again; a refresh with a higher --keep leaves readers more time."
    : "Run again when nothing writes to it.";
  const message = `${nameOf(path)} was changed, replaced or removed while ccf was reading. ${remedy}`;
  return new CcfError(Exit.failed, message, { cause });
}

function hasSameContent({ bytes, modified }: InputFile, stats: Stats): boolean {
  return stats.size === bytes && stats.mtimeMs === modified;
}

/** The ctime tells of another file with the same size and time. */
function isSameFile(file: InputFile, stats: Stats | undefined): boolean {
  return stats !== undefined && hasSameContent(file, stats) && (file.changed ?? stats.ctimeMs) === stats.ctimeMs;
}

/** Opens a file on the local disk, if it is still the one that was listed. */
export function openListed(file: InputFile): number {
  let descriptor: number;
  try {
    descriptor = openSync(file.path, "r");
  } catch (error) {
    throw codeOf(error) === "ENOENT" ? describeChange(file.path, error) : describeUnreadable(file.path, error);
  }
  if (isSameFile(file, fstatSync(descriptor))) return descriptor;
  closeSync(descriptor);
  throw describeChange(file.path);
}

/** Throws if a file from `openListed` has been written to. One that has only lost its name is still whole. */
export function confirmOpen(file: InputFile, descriptor: number): void {
  if (!hasSameContent(file, fstatSync(descriptor))) throw describeChange(file.path);
}

async function findChangedRemote(files: StoredFile[], { signal }: Context): Promise<StoredFile | undefined> {
  if (files.length === 0) return undefined;
  const found = await statFiles(
    files.map(({ path }) => path),
    signal,
  );
  return files.find(({ path, bytes, modified }: StoredFile, i: number): boolean => {
    // An object store may give milliseconds in a listing, and only seconds for a single file.
    const tick = (time = Number.NaN): number => (isOnHdfs(path) ? time : Math.floor(time / 1000));
    return found[i]?.bytes !== bytes || tick(found[i]?.modified) !== tick(modified);
  });
}

/** Lists files again, after they were read by their names, and throws unless all are as they were. */
export async function confirmListed(files: InputFile[], context: Context): Promise<void> {
  const stored = files.filter(({ isStream }) => !isStream);
  const isChangedOnDisk = (file: InputFile): boolean =>
    !isRemote(file.path) &&
    !isSameFile(
      file,
      attempt(() => statSync(file.path)),
    );
  const remote = stored.filter(({ path }) => isRemote(path));
  const changed = stored.find(isChangedOnDisk) ?? (await findChangedRemote(remote, context));
  if (changed) throw describeChange(changed.path);
}

/** Throws for a failure to read some files: that one has changed, if so, and otherwise the error itself. */
export async function blameChange(error: unknown, files: InputFile[], context: Context): Promise<never> {
  context.signal.throwIfAborted();
  await confirmListed(files, context);
  throw error;
}

/** What `read` makes of some files that it opens by their names, unless one of them changes meanwhile. */
export async function whileUnchanged<T>(files: InputFile[], context: Context, read: () => Promise<T>): Promise<T> {
  const result = await read().catch((error: unknown) => blameChange(error, files, context));
  await confirmListed(files, context);
  return result;
}

/** What `read` makes of a folder that exists. If it fails because the folder has gone or was swapped, the error says so. */
export async function whileInPlace<T>(folder: string, context: Context, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    context.signal.throwIfAborted();
    const isFileGone = /no such file or directory/i.test(messageOf(error));
    if (!isFileGone && (await (await openStore(folder, context)).names(folder)) !== undefined) throw error;
    throw describeChange(folder, error);
  }
}
