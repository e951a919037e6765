import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** Writes a local file by rename, so that a reader sees the old text or the new, and makes the folders above it. */
export function replaceFile(path: string, text: string): void {
  const draft = `${path}.ccf-${process.pid}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(draft, text);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
