// Folders in which a log says which files count. Delta Lake's is followed, and the others are refused. Such a folder may
// lie at, below or above an input.
import { realpathSync } from "node:fs";
import { basename } from "node:path";
import { attempt, CcfError, Exit } from "../../../lib/base/errors";
import { countOf } from "../../../lib/base/text";
import { childOf, isRemote, parentOf, resolvePath } from "../../base/locations";
import type { Context } from "../../base/log";
import { type InputFile, nameOf } from "../files";
import { type DeltaTable, readDeltaTable } from "./delta";
import { DELTA_LOG, describeSparkExport, type Listing, splitNames } from "./names";

const ICEBERG_LOG = "metadata";
const ICEBERG_FILE = /\/metadata\/[^/]*\.metadata\.json(\.gz)?$/;
/** Hive pads the numbers of its transactions with zeros, which tells them from dates. */
const HIVE_FOLDER = /\/(base_0\d{6,}|(delete_)?delta_0\d{6,}_\d{7,}(_\d{4})?)(_v\d+)?\//;
/** Any other file that is named within a table's folder, such as a CSV file, is no part of the table. */
const TABLE_FILE = /\.(parquet|orc|avro|bin|crc)$|\/part-[^/]*$/;

/** The tables that are refused, by the name of their log's folder. */
const FOREIGN: Record<string, { kind: string; describeExport(table: string, file: string): string }> = {
  [ICEBERG_LOG]: {
    kind: "an Iceberg table",
    describeExport: () => 'Export its rows, as with spark.table("NAME").write.parquet("export") in PySpark',
  },
  ".hoodie": { kind: "a Hudi table", describeExport: (table) => describeSparkExport(table, "hudi") },
  _spark_metadata: {
    kind: "the output of Spark's structured streaming",
    describeExport: (table, file) =>
      describeSparkExport(table, /\.(csv|json|orc)(\.\w+)?$/.exec(file)?.[1] ?? "parquet"),
  },
};
const LOGS: string[] = [...Object.keys(FOREIGN), DELTA_LOG];

/** The folders that hold a path, from the inside out. */
function* foldersAbove(path: string): Generator<string> {
  let folder = path;
  for (let left = splitNames(path).length; left > 0; left--) {
    folder = left > 1 ? folder.slice(0, folder.lastIndexOf("/")) : parentOf(folder);
    yield folder;
  }
}

/** The ways to spell a path. A link may lead into a table, and Hadoop prints `hdfs:///t` as `hdfs:/t`. */
function listSpellings(path: string): string[] {
  return isRemote(path) ? [resolvePath(path)] : [path, attempt(() => realpathSync.native(path)) ?? path];
}

function listNamed(listings: Listing[]): Set<string> {
  return new Set(listings.flatMap(({ named }: Listing): string[] => named.flatMap(listSpellings)));
}

/** Where the logs would be of tables above the named paths. The listings themselves come by all others. */
export function listLogPaths(listings: Listing[]): string[] {
  const folders = new Set<string>();
  for (const path of listNamed(listings)) {
    for (const folder of foldersAbove(path)) {
      if (folders.has(folder)) break;
      folders.add(folder);
    }
  }
  return [...folders].flatMap((folder: string): string[] => LOGS.map((name: string) => childOf(folder, name)));
}

/** Many a folder has the name of Iceberg's log, so it counts only if one of these patterns has a match. */
export function listIcebergPatterns(existing: string[]): string[] {
  return existing
    .filter((path: string): boolean => basename(path) === ICEBERG_LOG)
    .map(
      (path: string): string =>
        `${path.replace(isRemote(path) ? /[\\*?[\]{}]/g : /[\\*?[\]{}()!]/g, "\\$&")}/*.metadata.json*`,
    );
}

/** A file's table, and the file's path by way of that. */
interface Membership {
  table: string;
  log: string;
  path: string;
}

export class Tables {
  /** The name of each table's log. Delta's counts only where there is no other. */
  private readonly logs = new Map<string, string>();
  private readonly deltas = new Map<string, DeltaTable>();

  /** `existing` are the paths that the listings passed over, and those found by `listLogPaths` and `listIcebergPatterns`. */
  constructor(
    listings: Listing[],
    existing: string[],
    private readonly acceptsFiles: boolean,
  ) {
    for (const path of [...existing, ...listings.flatMap(({ files }) => files.map(({ path }) => path))]) {
      const name = basename(path);
      if (ICEBERG_FILE.test(path)) this.add(parentOf(parentOf(path)), ICEBERG_LOG);
      else if (name !== ICEBERG_LOG && LOGS.includes(name)) this.add(parentOf(path), name);
    }
  }

  /** Refuses the tables that cannot be read, and reads the logs of the others. */
  async open(listings: Listing[], context: Context): Promise<void> {
    for (const listing of listings) {
      const files = this.assign(listing);
      // A table whose files have all gone may still have a log that lists them.
      const whole = listing.skipped.filter((path: string): boolean => basename(path) === DELTA_LOG).map(parentOf);
      const tables = new Set(whole.filter((table: string): boolean => this.logs.get(table) === DELTA_LOG));
      for (const [{ path }, member] of files) {
        if (!this.acceptsFiles) refuseForeign(path, member);
        if (member?.log === DELTA_LOG) tables.add(member.table);
      }
      for (const table of tables)
        if (!this.deltas.has(table)) this.deltas.set(table, await readDeltaTable(table, context));
    }
  }

  /** Whether a log has files that the listings lack. They may have been committed since the listings were made. */
  isAhead(listings: Listing[]): boolean {
    if (this.deltas.size === 0) return false;
    const listed = this.listMembers(listings);
    return [...this.deltas.values()].some(({ files }) => [...files.keys()].some((path) => !listed.has(path)));
  }

  /** The same listings with only the files that count. Throws if one of those is missing from a folder that is read. */
  keepLive(listings: Listing[], { log }: Context): Listing[] {
    if (this.logs.size === 0) return listings;
    const listed = this.listMembers(listings);
    const named = listNamed(listings);
    for (const [table, { version, files }] of this.deltas) {
      const name = nameOf(table) || ".";
      const unlisted = [...files.keys()].filter((path: string): boolean => !listed.has(path));
      const lost = unlisted.find((path: string): boolean => [...foldersAbove(path)].some((above) => named.has(above)));
      if (lost !== undefined) {
        const cause = `${name} is a Delta Lake table, and ${nameOf(lost)}, which its log lists, is not there`;
        throw new CcfError(Exit.badInput, `${cause}. Restore the file, or run again if the table is being copied.`);
      }
      const count = files.size - unlisted.length;
      if (count === 0 && ![table, ...foldersAbove(table)].some((folder: string): boolean => named.has(folder))) {
        const cause = `${name} is a Delta Lake table, and its log lists none of the files that are named in it`;
        throw new CcfError(Exit.badInput, `${cause}. Name the table itself, or copy the files to a folder outside it.`);
      }
      const share = count < files.size ? `${count} of the ` : "the ";
      log.notice(
        `${name} is a Delta Lake table: reading ${share}${countOf(files.size, "file")} of version ${version}.`,
      );
    }
    return listings.map((listing: Listing): Listing => {
      const files = this.assign(listing).flatMap(([file, member]): InputFile[] => {
        if (!member) return [file];
        if (member.log !== DELTA_LOG)
          return member.path.startsWith(`${childOf(member.table, member.log)}/`) ? [] : [file];
        const entry = this.deltas.get(member.table)?.files.get(member.path);
        return entry ? [{ ...file, ...entry }] : [];
      });
      return { ...listing, files, isOutdated: files.length < listing.files.length };
    });
  }

  private add(table: string, log: string): void {
    if (log !== DELTA_LOG || !this.logs.has(table)) this.logs.set(table, log);
  }

  private listMembers(listings: Listing[]): Set<string | undefined> {
    return new Set(listings.flatMap((listing: Listing) => this.assign(listing).map(([, member]) => member?.path)));
  }

  /** Each file with the nearest table above it. */
  private assign(listing: Listing): [InputFile, Membership | undefined][] {
    if (this.logs.size === 0) return listing.files.map((file: InputFile) => [file, undefined]);
    const named = listNamed([listing]);
    const find = (path: string): Membership[] => {
      const table = [...foldersAbove(path)].find((folder: string): boolean => this.logs.has(folder));
      if (table === undefined) return [];
      const log = this.logs.get(table) as string;
      const isReadWhole = [table, ...foldersAbove(table)].some((folder: string): boolean => named.has(folder));
      const isInOwnFolder = [log, "data"].some((name: string): boolean => path.startsWith(`${childOf(table, name)}/`));
      return isReadWhole || isInOwnFolder || TABLE_FILE.test(path) ? [{ table, log, path }] : [];
    };
    return listing.files.map((file) => [file, file.isStream ? undefined : listSpellings(file.path).flatMap(find)[0]]);
  }
}

function refuseForeign(path: string, member: Membership | undefined): void {
  const hive = HIVE_FOLDER.exec(path);
  const foreign = member && FOREIGN[member.log];
  if (!hive && !foreign) return;
  const [table, kind, remedy] = foreign
    ? [member.table, foreign.kind, foreign.describeExport(member.table, path)]
    : [
        path.slice(0, hive?.index).replace(/(\/[^/]+=[^/]*)+$/, ""),
        "a Hive ACID table",
        "Export its rows, as with CREATE EXTERNAL TABLE export STORED AS PARQUET AS SELECT * FROM name in Hive",
      ];
  const cause = `${nameOf(table) || "."} is ${kind}, whose files also hold rows that were deleted, replaced or never committed`;
  throw new CcfError(Exit.badInput, `${cause}. ${remedy}, or give --accept table-files to read all the files.`);
}
