// The names that mean something to a listing, on the local disk and at URIs alike.
import type { InputFile } from "../files";

export const GLOB: RegExp = /[*?[{]/;
/** The folder in which Hadoop and Spark gather a job's parts, until they move them up and remove it. */
export const TEMPORARY = "_temporary";
/** The folders in which Delta Lake and Hudi say which of a table's files still count. */
export const TABLE_LOGS: string[] = ["_delta_log", ".hoodie"];

/** What one argument stands for. */
export interface Listing {
  /** The argument's own path, or the paths that its pattern matches. */
  named: string[];
  /** Those at and below the named paths, in reading order. */
  files: InputFile[];
  /** The paths that were passed over for their names, in the folders that are read. */
  skipped: string[];
  /** The folders of Delta Lake and Hudi tables among them. */
  tables: string[];
}

/** The local disk, or what `hadoop fs` reaches. */
export interface Lister {
  /** Undefined if nothing is there. `path` is `input`, resolved. */
  list(input: string, path: string): Promise<Listing | undefined>;
  /** Those of some paths at which something is. */
  findExisting(paths: string[]): Promise<string[]>;
  /** The paths that some patterns match. */
  match(patterns: string[]): Promise<string[]>;
}

/** Markers, checksums and files still being written, as Hadoop and Spark name them. */
export function isSkipped(name: string): boolean {
  return /^[._]|\._COPYING_$|_\$folder\$$/.test(name) && !/^_[^=]+=/.test(name);
}
