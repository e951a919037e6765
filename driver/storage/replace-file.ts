import { existsSync, lstatSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { copyAccess } from "./local-access";

/** A device, a FIFO or one of the process's own descriptors, whatever that is open on. */
export function isStream(path: string): boolean {
  const stats = existsSync(path) ? statSync(path) : undefined;
  const isSpecial = stats !== undefined && !stats.isFile() && !stats.isDirectory();
  return isSpecial || /^\/(dev\/(std|fd\/)|proc\/)/.test(resolve(path));
}

/**
 * Writes a local file by rename, so that a reader sees the old text or the new, and makes the folders above it.
 * The file keeps its owner, group, mode and ACL. Streams and links are written through, and stay what they are.
 */
export function replaceFile(path: string, text: string, draftSuffix: string = `.ccf-${process.pid}.tmp`): void {
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  if (isStream(path) || (isLink && !existsSync(path))) {
    writeFileSync(path, text, { flag: "a" });
    return;
  }
  const target = isLink ? realpathSync(path) : path;
  // Nobody else can open the draft in this folder, while it has yet to get its access.
  const folder = target + draftSuffix;
  const draft = join(folder, "draft");
  const clear = (): void => rmSync(folder, { recursive: true, force: true });
  mkdirSync(dirname(target), { recursive: true });
  if (existsSync(folder)) clear();
  mkdirSync(folder, { mode: 0o700 });
  try {
    writeFileSync(draft, text);
    if (statSync(target, { throwIfNoEntry: false })?.isFile()) copyAccess(target, draft);
    renameSync(draft, target);
  } finally {
    clear();
  }
}
