// The files that hold a Delta Lake table's rows, unless the table has a feature that ccf would misread.
import { attempt, CcfError, Exit } from "../../../lib/base/errors";
import { quote } from "../../../lib/base/text";
import { childOf, namesBetween, resolvePath } from "../../base/locations";
import type { Context } from "../../base/log";
import { type InputFile, nameOf, TABLE_COLUMNS } from "../files";
import { type DeltaSnapshot, decodePath, readDeltaLog } from "./delta-log";
import { describeSparkExport } from "./names";

const NEWEST_READER = 3;
/** The features that change nothing in a file's rows, or of which `findUnsupported` looks for each use. */
const KNOWN_FEATURES =
  /^(columnMapping|deletionVectors|timestampNtz|typeWidening|v2Checkpoint|vacuumProtocolCheck|variantType|variantShredding)(-preview)?$/;

export interface DeltaTable {
  version: number;
  /** What the log says of each file that counts, by its path. */
  files: Map<string, Pick<InputFile, "partition" | typeof TABLE_COLUMNS>>;
}

function findUnsupported({ protocol, metaData, files }: DeltaSnapshot): string | undefined {
  if (protocol.minReaderVersion > NEWEST_READER) return `version ${Number(protocol.minReaderVersion)} of the protocol`;
  const feature = protocol.readerFeatures?.find((name: string): boolean => !KNOWN_FEATURES.test(name));
  if (feature !== undefined) return `the feature ${quote(feature)}`;
  if ((metaData.configuration?.["delta.columnMapping.mode"] ?? "none").toLowerCase() !== "none")
    return "column mapping";
  if (files.some(({ deletionVector }): boolean => Boolean(deletionVector?.storageType))) return "deletion vectors";
  // Older files keep the narrower type, and only an integer is spelled alike in both.
  return /"toType"\s*:\s*"(?!(short|integer|long)")/.test(metaData.schemaString) ? "type widening" : undefined;
}

function refuse(table: string, feature: string): never {
  const cause = `${nameOf(table) || "."} is a Delta Lake table with ${feature}, which ccf does not read`;
  throw new CcfError(Exit.badInput, `${cause}. ${describeSparkExport(table, "delta")}.`);
}

function locate(table: string, uri: string): string {
  const path = decodePath(uri);
  if (!/^([a-z][a-z\d+.-]*:)?\//i.test(uri)) return resolvePath(childOf(table, path));
  const names = namesBetween(table, resolvePath(path));
  return names ? childOf(table, names.join("/")) : refuse(table, "files outside its folder, as in a shallow clone");
}

export async function readDeltaTable(table: string, context: Context): Promise<DeltaTable> {
  const snapshot = await readDeltaLog(table, context);
  const unsupported = findUnsupported(snapshot);
  if (unsupported !== undefined) refuse(table, unsupported);
  const fields: { name: string }[] = attempt(() => JSON.parse(snapshot.metaData.schemaString).fields) ?? [];
  const columns = fields.map(({ name }): string => name);
  const files: DeltaTable["files"] = new Map();
  for (const { path, partitionValues } of snapshot.files)
    files.set(locate(table, path), { partition: partitionValues ?? {}, [TABLE_COLUMNS]: columns });
  return { version: snapshot.version, files };
}
