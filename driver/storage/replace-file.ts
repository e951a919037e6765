import { existsSync, lstatSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";

/** A device, a FIFO or one of the process's own descriptors, whatever that is open on. */
export function isStream(path: string): boolean {
  const stats = existsSync(path) ? statSync(path) : undefined;
  const isSpecial = stats !== undefined && !stats.isFile() && !stats.isDirectory();
  return isSpecial || /^\/(dev\/(std|fd\/)|proc\/)/.test(resolve(path));
}

/**
 * Writes a local file by rename, so that a reader sees the old text or the new, and makes the folders above it.
 * Streams and links are written through, and stay what they are.
 */
export function replaceFile(path: string, text: string, draftSuffix: string = `.ccf-${process.pid}.tmp`): void {
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  if (isStream(path) || (isLink && !existsSync(path))) {
    writeFileSync(path, text, { flag: "a" });
    return;
  }
  const target = isLink ? realpathSync(path) : path;
  const draft = target + draftSuffix;
  mkdirSync(dirname(target), { recursive: true });
  try {
    writeFileSync(draft, text);
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}
