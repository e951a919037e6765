// A folder that Hadoop or Spark is still writing holds only some of its parts, and a file that is being copied only
// some of its rows.
import { basename } from "node:path";
import { CcfError, Exit } from "../../../lib/base/errors";
import { countOf } from "../../../lib/base/text";
import { childOf, parentOf, resolvePath } from "../../base/locations";
import type { Log } from "../../base/log";
import { nameOf } from "../files";
import { GLOB, isLeftover, type Listing, TEMPORARY } from "./names";

/** A job's part, or one of the `key=value` folders that it makes below the folder with its `_temporary`. */
const JOB_OUTPUT = /^part-|=/;

/** Where a `_temporary` would be that a listing has not come by, in the folders above the paths that it names. */
export function listTemporaryPaths(input: string, { named }: Listing): string[] {
  const paths: string[] = [];
  for (const start of named) {
    const isMatch = start !== resolvePath(input);
    for (let path = start; (isMatch && path === start) || JOB_OUTPUT.test(basename(path)); path = parentOf(path))
      paths.push(childOf(parentOf(path), TEMPORARY));
  }
  return paths;
}

/**
 * The same for a pattern that spans folders, of which one may have no part yet: a pattern for the `_temporary` of
 * the last folder before the first wildcard, and one for each level of folders after it.
 */
export function listTemporaryPatterns(input: string): string[] {
  const start = input.lastIndexOf("/", input.search(GLOB)) + 1;
  if (!GLOB.test(input) || !input.includes("/", start)) return [];
  // A slash inside braces ends no folder of the pattern.
  const ends = [...input.slice(start).matchAll(/\/(?![^{]*\})/g)].map(({ index }): number => start + index + 1);
  return [start, ...ends].map((end: number): string => input.slice(0, end) + TEMPORARY);
}

/** Throws if one of some paths that exist is a `_temporary`. */
export function refuseUnfinished(paths: string[]): void {
  const found = paths.find((path: string): boolean => basename(path) === TEMPORARY);
  if (found === undefined) return;
  const cause = `${nameOf(parentOf(found)) || "."} holds ${TEMPORARY}, so Spark or Hadoop is still writing it, or failed to, and rows may be missing`;
  const remedy = "Run again when the job has finished, or give --accept unfinished to read the files that are there.";
  throw new CcfError(Exit.badInput, `${cause}. ${remedy}`);
}

/** A shell's `*` names the files that a listing would skip. One of those alone, or with its like, is meant. */
export function refuseNamedLeftover(listings: Listing[]): void {
  const named = listings.flatMap(({ named, files }: Listing): string[] => (files.length > 0 ? named : []));
  const isLeft = (path: string): boolean => isLeftover(basename(path));
  const ordinary = new Set(named.filter((path: string): boolean => !isLeft(path)).map(parentOf));
  const found = named.find((path: string): boolean => isLeft(path) && ordinary.has(parentOf(path)));
  if (found === undefined) return;
  const cause = `${nameOf(found)} is named as an unfinished file or an old copy is, unlike the inputs beside it`;
  throw new CcfError(
    Exit.badInput,
    `${cause}. Name their folder, which skips it, or give --accept unfinished to read it.`,
  );
}

/** Names the leftovers that the input at `path` passed over, and refuses it if it has nothing else. */
export function tellOfSkipped(path: string, { files, skipped, isOutdated }: Listing, log: Log): void {
  const [first, ...others] = skipped.filter(
    (each: string): boolean => /^[^._]/.test(basename(each)) && isLeftover(basename(each)),
  );
  if (first === undefined) {
    if (files.length === 0 && !isOutdated)
      log.warn(`${nameOf(path)} holds no input file (names that start with . or _ are skipped).`);
    return;
  }
  const names = nameOf(first) + (others.length > 0 ? ` and ${countOf(others.length, "other")}` : "");
  const found = `${names}, named as unfinished files and old copies are`;
  if (files.length === 0) {
    const remedy = "Run again when the files are whole, or name them one by one.";
    throw new CcfError(Exit.badInput, `${nameOf(path) || "."} holds only ${found}. ${remedy}`);
  }
  log.notice(`skipping ${found}.`);
}
