// Keeps what ccf writes out of what it reads. A line of metrics, for one, would pass for an edge.

import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { CcfError, Exit, usageError } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";
import { listOptionPaths } from "../base/input-options";
import { isRemote, namesBetween, resolvePath } from "../base/locations";
import type { Context } from "../base/log";
import type { RunOptions } from "../base/run-options";
import { STDIN } from "../input/files";
import { listUnchecked } from "../input/listing/list";
import { isSkipped } from "../input/listing/names";
import { isStream } from "../storage/replace-file";
import type { StoredFile } from "../storage/store";

/** What ccf writes, by the flag that names it. */
type OwnPaths = Record<string, string | undefined>;

/** A path with its links resolved, as far as it exists. */
function realPathOf(given: string): string {
  const path = resolvePath(given);
  if (isRemote(path)) return path;
  return existsSync(path) ? realpathSync.native(path) : join(realPathOf(dirname(path)), basename(path));
}

function refuseOverlap(input: string, flag: string, path: string): CcfError {
  const cause = escapeControls(`the input ${input} overlaps ${flag} ${path}`);
  return usageError(`${cause}, so ccf would read its own files as edges. Keep the two apart.`);
}

/** Refuses each path that is an input or lies where the listing of one would find it. */
export function checkApart(options: RunOptions, paths: OwnPaths): void {
  for (const [flag, path] of Object.entries(paths)) {
    if (!path || isStream(path)) continue;
    for (const input of [...options.inputs, ...listOptionPaths(options)]) {
      if (!input || input === STDIN) continue;
      const names = namesBetween(realPathOf(input), realPathOf(path));
      if (names && !names.some(isSkipped)) throw refuseOverlap(input, flag, path);
    }
  }
}

/** A pattern or a link may lead to ccf's own files, which only a listing shows. */
export function checkListed(files: StoredFile[], paths: OwnPaths): void {
  const found = files.map(({ path }) => realPathOf(path));
  for (const [flag, path] of Object.entries(paths)) {
    if (!path || isStream(path)) continue;
    const own = realPathOf(path);
    const index = found.findIndex((file) => namesBetween(own, file));
    if (index >= 0) throw refuseOverlap(files[index].path, flag, path);
  }
}

/** Whether a listing of the input could find files of `path`. At a URI a listing is slow, and there are no links. */
function mayReach(input: string, path: string): boolean {
  if (!isRemote(input) || !isRemote(path)) return isRemote(input) === isRemote(path);
  const [fixed, own] = [resolvePath(input).replace(/\/[^/]*[\\*?[{].*/s, "/"), resolvePath(path)];
  return Boolean(namesBetween(fixed, own) ?? namesBetween(own, fixed));
}

/** The checks of `ccf run`. What it writes at the end does no harm among the input until it exists. */
export async function checkRunApart(options: RunOptions, context: Context): Promise<void> {
  const { inputs, output, overwrite, summary, metrics, workDir } = options;
  for (const [flag, path] of Object.entries({ "--work-dir": workDir, "--summary": summary, "--metrics": metrics })) {
    if (!output || !path || !namesBetween(realPathOf(output), realPathOf(path))) continue;
    throw usageError(`${flag} lies in the output folder, which appears only at the end. Keep the two apart.`);
  }
  const ifFile = (path: string | undefined): string | undefined =>
    path && existsSync(resolvePath(path)) && statSync(resolvePath(path)).isFile() ? path : undefined;
  const isReplacing = overwrite && output && (isRemote(output) || existsSync(resolvePath(output)));
  const earlier = {
    "-o": isReplacing ? output : undefined,
    "--summary": ifFile(summary),
    "--metrics": ifFile(metrics),
  };
  checkApart(options, { ...earlier, "--work-dir": workDir });
  const own = Object.values(earlier).flatMap((path) => path || []);
  for (const input of [...inputs, ...listOptionPaths(options)]) {
    if (!input || input === STDIN || !own.some((path) => mayReach(input, path))) continue;
    // The reader lists the input again, and says what is wrong with it.
    const files = await listUnchecked([input], context).catch((error: unknown): StoredFile[] => {
      if (error instanceof CcfError && error.exitCode === Exit.badInput) return [];
      throw error;
    });
    checkListed(files, earlier);
  }
}
