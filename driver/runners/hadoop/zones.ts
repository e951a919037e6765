// Finds HDFS's encryption zones. Below /.reserved/raw, any user who may read a path sees whether it is the top of a zone
// or an encrypted file, and one call of `hadoop fs` takes many paths as a glob.
import { CcfError, Exit } from "../../../lib/base/errors";
import { childOf, isOnHdfs, namesBetween, parentOf, resolvePath } from "../../base/locations";
import type { Context } from "../../base/log";
import { inBatches } from "../../storage/hadoop/fs-shell";
import { askTool, isNoise, toolFailure } from "../../storage/hadoop/tools";
import type { Settings } from "../settings";
import { askConfiguration } from "./configuration";

const RAW = "/.reserved/raw";
/** Linux takes an argument of up to 128 KiB. */
const GLOB_BYTES = 96_000;

/** A URI's file system, and the path on it. */
function splitUri(uri: string): [string, string] {
  const [, fileSystem, path] = /^([^/]*\/\/[^/]*)(.*)$/s.exec(uri) ?? [];
  return [fileSystem, path || "/"];
}

function isView(uri: string): boolean {
  return /^viewfs:/i.test(uri);
}

/** Where a path of viewfs really lies, by the longest link of its mount table. */
export function followMounts(uri: string, settings: Settings): string {
  if (!isView(uri)) return uri;
  const [fileSystem, path] = splitUri(uri);
  const tableOf = (text = ""): string | undefined => /^viewfs:\/\/([^/:]+)/i.exec(text)?.[1];
  const table = `fs.viewfs.mounttable.${tableOf(fileSystem) ?? tableOf(settings["fs.defaultFS"]) ?? "default"}`;
  for (let end = path.length; end > 0; end = path.lastIndexOf("/", end - 1)) {
    const target = settings[`${table}.link.${path.slice(0, end)}`];
    if (target !== undefined) return resolvePath(target + path.slice(end));
  }
  const fallback = settings[`${table}.linkFallback`] ?? settings[`${table}.linkMergeSlash`];
  return fallback === undefined ? uri : resolvePath(childOf(fallback, path));
}

function refuseUnknown(detail: string): never {
  const remedy = "If it is in none, or its IDs may lie unencrypted in work files, give --accept unencrypted.";
  throw new CcfError(Exit.failed, `cannot tell whether the input is in an encryption zone: ${detail}\n${remedy}`);
}

/** The tops of zones among some paths of one file system, and the folders of the encrypted files among them. */
async function askZones(fileSystem: string, paths: string[], { signal }: Context): Promise<string[]> {
  // Hadoop loses escapes within braces, so `?` stands for each special character. The answer names the real paths.
  const glob = `${fileSystem}${RAW}{${paths.map((path) => path.replace(/[\\*?[\]{},:]/g, "?")).join(",")}}`;
  const answer = await askTool("hadoop", ["fs", "-getfattr", "-d", "-e", "hex", glob], {
    signal,
    onErrorLine: isNoise,
  });
  const entries = answer.output.split(/^# file: /m).slice(1);
  // A folder that this user may enter but not read gives an error of its own. The file below it still tells.
  const hasFailed =
    answer.code !== 0 && answer.lastLines.findLast((line) => line.includes("access=READ")) === undefined;
  if (entries.length === 0 || hasFailed) refuseUnknown(toolFailure("hadoop fs -getfattr", answer).message);
  return entries.flatMap((entry: string): string[] => {
    const path = resolvePath(fileSystem + entry.slice(entry.indexOf(RAW) + RAW.length, entry.indexOf("\n")));
    if (entry.includes("\nraw.hdfs.crypto.encryption.zone=")) return [path];
    return entry.includes("\nraw.hdfs.crypto.file.encryption.info=") ? [parentOf(path)] : [];
  });
}

/** By file system: one of the paths in each folder, and all folders above them. */
function listQuestions(uris: string[]): Map<string, Set<string>> {
  const questions = new Map<string, Set<string>>();
  for (const uri of new Map(uris.map((uri: string) => [parentOf(uri), uri])).values()) {
    const [fileSystem, path] = splitUri(uri);
    const paths = questions.get(fileSystem) ?? new Set(["/"]);
    for (let end = path.length; end > 0; end = path.lastIndexOf("/", end - 1)) paths.add(path.slice(0, end));
    questions.set(fileSystem, paths);
  }
  return questions;
}

/** The top of a zone that holds one of the paths, or the highest folder known to be in one. Paths need not exist. */
export async function findZone(paths: string[], context: Context): Promise<string | undefined> {
  const settings = paths.some(isView) ? await askConfiguration(context) : {};
  const uris = paths.filter(isOnHdfs).map((uri: string): string => followMounts(uri, settings));
  if (uris.some(isView)) refuseUnknown("core-site.xml has no plain link for its path on viewfs.");
  for (const [fileSystem, asked] of listQuestions(uris.filter(isOnHdfs))) {
    for (const batch of inBatches([...asked], GLOB_BYTES)) {
      const zones = await askZones(fileSystem, batch, context);
      const zone = zones.find((folder: string): boolean => uris.some((uri) => namesBetween(folder, uri)));
      if (zone !== undefined) return zone;
    }
  }
  return undefined;
}
