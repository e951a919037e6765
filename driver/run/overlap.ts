// Keeps what ccf writes out of what it reads. A line of metrics, for one, would pass for an edge.
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { CcfError, Exit } from "../../lib/errors";
import { escapeControls } from "../../lib/text";
import { isSkipped, STDIN } from "../input/files";
import { resolvePath } from "../stores/open";
import { isRemote } from "../stores/store";
import { isStream } from "../work/replace-file";
import type { RunOptions } from "./options";

/** A path with its links resolved, as far as it exists. */
export function realPathOf(given: string): string {
  const path = resolvePath(given);
  if (isRemote(path)) return path;
  return existsSync(path) ? realpathSync.native(path) : join(realPathOf(dirname(path)), basename(path));
}

export function refuseOverlap(input: string, flag: string, path: string): CcfError {
  const cause = escapeControls(`the input ${input} overlaps ${flag} ${path}`);
  return new CcfError(Exit.usage, `${cause}, so ccf would read its own files as edges. Keep the two apart.`);
}

/** Refuses each path, given by its flag, that is an input or lies where the listing of one would find it. */
export function checkApart({ inputs, nodes, exclude }: RunOptions, paths: Record<string, string | undefined>): void {
  for (const [flag, path] of Object.entries(paths)) {
    if (!path || isStream(path)) continue;
    const own = `${realPathOf(path)}/`;
    for (const input of [...inputs, nodes, exclude]) {
      if (!input || input === STDIN) continue;
      const folder = realPathOf(input).replace(/\/?$/, "/");
      const isFound = own.startsWith(folder) && !own.slice(folder.length).split("/").some(isSkipped);
      if (isFound) throw refuseOverlap(input, flag, path);
    }
  }
}
