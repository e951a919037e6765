// The names that mean something to a listing, on the local disk and at URIs alike.
import { escapeControls } from "../../../lib/base/text";
import type { InputFile } from "../files";

export const GLOB: RegExp = /[*?[{]/;
/** The folder in which Hadoop and Spark gather a job's parts, until they move them up and remove it. */
export const TEMPORARY = "_temporary";
/** The folder in which Delta Lake says which of a table's files still count. */
export const DELTA_LOG = "_delta_log";

/** What one argument stands for. */
export interface Listing {
  /** The argument's own path, or the paths that its pattern matches. */
  named: string[];
  /** Those at and below the named paths, in reading order. */
  files: InputFile[];
  /** The paths that were passed over for their names, in the folders that are read. */
  skipped: string[];
  /** Whether it has files that a table's log no longer counts, which are left out. */
  isOutdated?: boolean;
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

/** Markers and checksums, as Hadoop and Spark name them. */
function isHidden(name: string): boolean {
  return /^[._]|_\$folder\$$/.test(name) && !/^_[^=]+=/.test(name);
}

/**
 * Whether a name says "not yet" or "not any more", as those of uploads, downloads, editors and backups do. Dask calls its
 * finished parts `0.part`, and a folder's value may end in anything.
 */
export function isLeftover(name: string): boolean {
  const endings =
    /\.(_COPYING_|te?mp|part|partial|filepart|crdownload|download|in-?progress|incomplete|pending|bak|backup|old|orig|swp)$/i;
  return (endings.test(name) || /~$|^~\$|^#.*#$/.test(name)) && !/^\d+\.part$|^[^.]+=/.test(name);
}

export function isSkipped(name: string): boolean {
  return isHidden(name) || isLeftover(name);
}

/** Whether a name is read, given the names in the input that found it. `_old/*`, `_part*` and `*.bak` ask for skipped ones. */
export function isWantedName(name: string, typed: string[]): boolean {
  const asksFor = (part: string): boolean =>
    part.split(/[{,}]/).includes(name) || (isHidden(name) ? part[0] === name[0] : isLeftover(part));
  return !isSkipped(name) || typed.some((part: string): boolean => part === name || (GLOB.test(part) && asksFor(part)));
}

/** The remedy for a table that Spark can read in some format, and ccf cannot. */
export function describeSparkExport(table: string, format: string): string {
  const read = `spark.read.format("${format}").load(${escapeControls(JSON.stringify(table))})`;
  return `Export its rows, as with ${read}.write.parquet("export") in PySpark`;
}

/** The names of a path or a URI, without its scheme and host. */
export function splitNames(uri: string): string[] {
  return uri
    .replace(/^[^/]*\/(\/[^/]*)?/, "")
    .split("/")
    .filter(Boolean);
}
