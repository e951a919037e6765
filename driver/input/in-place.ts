// What Hadoop cannot hand to mappers as lines. The driver stages such input, unless only a mapper finds out.

import { CcfError, Exit } from "../../lib/base/errors";
import { quote } from "../../lib/base/text";
import type { Log } from "../base/log";
import type { Compression } from "./bytes/decompress";
import { nameOf } from "./files";
import type { OpenInput } from "./opened";

const OTHERWISE = "or read it with --runner local, or give a local copy.";

/** Hadoop picks its codec by a name's ending. */
const ENDINGS: Record<Compression, string | undefined> = {
  gzip: ".gz",
  deflate: ".deflate",
  bzip2: ".bz2",
  zstd: ".zst",
  xz: undefined,
};

/** The input can be read, but not by mappers. */
export class NotInPlace extends CcfError {
  constructor(
    /** The file, and what Hadoop cannot do with it. */
    readonly finding: string,
    remedy: string,
  ) {
    super(Exit.badInput, `${finding}. ${remedy}, ${OTHERWISE}`);
  }
}

function refuse(place: string, what: string, remedy: string): never {
  throw new NotInPlace(`${place}: Hadoop cannot read ${what} in place`, remedy);
}

/** The result of planning for mappers, or undefined after a notice that the driver must stage the input. */
export function unlessStaged<Plan>(planning: Promise<Plan>, log: Log): Promise<Plan | undefined> {
  return planning.catch((error: unknown): undefined => {
    if (!(error instanceof NotInPlace)) throw error;
    log.notice(`${error.finding}, so the driver reads the input.`);
  });
}

export function refuseByName(path: string): void {
  if (/\.xz$/i.test(path)) refuse(nameOf(path), "an xz file", "Compress it with gzip or bzip2");
  const kind = /\.(orc|avro|xlsx?|zip)$/i.exec(path)?.[1];
  if (kind)
    throw new CcfError(
      Exit.badInput,
      `${nameOf(path)}: ccf does not read ${kind} files. Export the two ID columns as CSV or TSV.`,
    );
}

export function refuseCompressedParquet(path: string, compressions: Compression[]): void {
  if (compressions.length > 0) refuse(nameOf(path), `a Parquet file inside ${compressions[0]}`, "Decompress it");
  if (/\.(gz|deflate|bz2|zst|snappy|lz4|lzo|lzo_deflate)$/.test(path))
    refuse(nameOf(path), "Parquet under the name of a compressed file", "Rename it to end in .parquet");
}

export function refuseByContent({
  path,
  compressions,
  transcodedFrom,
}: Pick<OpenInput, "path" | "compressions" | "transcodedFrom">): void {
  const name = nameOf(path);
  if (transcodedFrom) refuse(name, `${transcodedFrom} text`, "Convert it to UTF-8");
  if (compressions.length > 1) refuse(name, "a file that is compressed twice", "Decompress it once");
  const [compression] = compressions;
  const ending = compression && ENDINGS[compression];
  if (compression && !ending) refuse(name, `an ${compression} file`, "Compress it with gzip or bzip2");
  if (ending && !path.endsWith(ending))
    refuse(name, `a ${compression} file whose name does not end in ${ending}`, "Rename it");
  if (!compression && /\.(gz|deflate|bz2|zst)$/.test(path)) refuseMisnamed(path);
}

export function refuseMisnamed(path: string): never {
  refuse(nameOf(path), "a file that is not compressed as its name says", "Rename it");
}

/** Hadoop's own block formats have no end mark, so it cannot tell a file that is cut short from a whole one. */
export function refuseUnmarkedEnd(path: string): void {
  const ending = /\.(snappy|lz4|lzo|lzo_deflate)$/i.exec(path)?.[0];
  if (!ending) return;
  const cause = `ccf does not read text in ${ending} files, as it cannot be seen whether they are whole`;
  throw new CcfError(Exit.badInput, `${nameOf(path)}: ${cause}. Unpack it with hadoop fs -text.`);
}

export function refuseLineBreak(place: string, text: string): never {
  refuse(
    place,
    `a line break inside quotes${text === "" ? "" : ` (${quote(text)})`}`,
    "Give --no-quotes if quotes are only text",
  );
}
