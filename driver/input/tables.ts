// Which files of records are parts of one table, and which kind each file's records have. Only paths decide.
import { basename } from "node:path";
import { usageError } from "../../lib/base/errors";
import { countOf } from "../../lib/base/text";
import type { FileTable } from "../../lib/formats/common/linking";
import { isSourceName } from "../../lib/formats/common/suspects";
import { toByteString } from "../../lib/formats/text/layout";
import type { InputSettings, InputTables } from "./detect/evidence";
import type { InputFile } from "./files";

/** A name that says only which part of a table something is: `part-0`, `band_3`, `day2`, `2024-05-17`, `xab`. */
const PART_NAME =
  /^((part|band|bucket|chunk|shard|split|batch|day)([-_\d].*)?|\d[\d_:.TZ-]*|(\d{6}|(?=.*\d)[\da-f]{8})([\da-f]*[-_].*|[\da-f]*)|x[a-z]{2})$/i;
const NUMBERING = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}|[\da-f]{16,}|\d+/gi;

/** From the first extension of a format or a compression on. Other dots are part of a name, as in `dbo.leads.csv`. */
const EXTENSIONS =
  /(?<=.)\.([ctp]sv|txt|tab|dat|(nd)?jsonl?|parquet|parq|pq|gz|bz2|xz|zstd?|lz4|snappy|deflate|br|c\d+)(\..*)?$/is;

const stemOf = (name: string): string => name.replace(EXTENSIONS, "");

/** A name without its numbers, unless it is one such as `table2` or `source_1`. */
function dropNumbers(stem: string): string {
  const [, word] = /^(\D+)\d$/.exec(stem) ?? [];
  return word !== undefined && isSourceName(word) ? stem : stem.replace(NUMBERING, "").replace(/\.+$/, "");
}

/** A path without what tells the parts of a table apart. Within an input, that is also any number in a name. */
function nameTable({ path, depth = 0 }: Pick<InputFile, "path" | "depth">): string {
  const names = path.split("/");
  const telling = names.flatMap((name: string, at: number): string[] => {
    if (at < names.length - 1 && name.includes("=")) return isSourceName(name.split("=")[0]) ? [name] : [];
    if (name === "" || PART_NAME.test(stemOf(name))) return [];
    return [at >= names.length - depth ? dropNumbers(stemOf(name)) : name];
  });
  return telling.join("/");
}

/**
 * Whether some files are of tables that differ by more than numbers, or than the names of files in one folder. Those
 * are too usual among a day's batches to make a refresh read all files again.
 */
export function hasSeveralPlaces(files: InputFile[]): boolean {
  const places = files.map(({ path, depth }: InputFile): string =>
    depth ? path.slice(0, path.lastIndexOf("/") + 1) : path,
  );
  return new Set(places.map((path: string): string => nameTable({ path, depth: Number.POSITIVE_INFINITY }))).size > 1;
}

/** The settings for reading these files, which the arguments `inputs` have given. */
export function withTables(settings: InputSettings, inputs: string[], files: InputFile[]): InputSettings {
  const { linking, inputKinds, checked } = settings;
  if (inputKinds && inputKinds.length !== inputs.length) {
    const counts = `it has ${countOf(inputKinds.length, "kind")} for ${countOf(inputs.length, "input")}`;
    throw usageError(
      `with --id, --kinds takes a kind for each input, and ${counts}. Quote a pattern to make it one input.`,
    );
  }
  if (linking?.mode !== "records") return settings;
  const firsts = new Map<string, InputFile>();
  for (const file of files) if (!firsts.has(nameTable(file))) firsts.set(nameTable(file), file);
  const numbers = new Map([...firsts.keys()].map((name: string, number: number) => [name, number]));
  const areSampled = firsts.size > 1 && !linking.kinds && checked.includes("numbering");
  return { ...settings, tables: { inputs, firsts: [...firsts.values()], numbers, areSampled } };
}

export function findTable(file: InputFile, { inputKinds, tables }: InputSettings): FileTable {
  return {
    kind: inputKinds?.[file.input ?? 0],
    number: tables?.areSampled ? tables.numbers.get(nameTable(file)) : undefined,
  };
}

/** The files of each table, the largest table first. Files of edges are all one. */
export function groupByTable(files: InputFile[], { inputKinds, tables }: InputSettings): InputFile[][] {
  const groups = new Map<string, InputFile[]>();
  for (const file of files) {
    const key = tables ? `${inputKinds?.[file.input ?? 0]} ${nameTable(file)}` : "";
    if (!groups.get(key)?.push(file)) groups.set(key, [file]);
  }
  const bytesOf = (group: InputFile[]): number => group.reduce((sum: number, { bytes }): number => sum + bytes, 0);
  return [...groups.values()].sort((a, b): number => bytesOf(b) - bytesOf(a));
}

/** Kinds for some paths, from their names if those differ. As latin1. */
function suggestKinds(paths: string[]): string {
  const names = paths.map((path: string): string => {
    const fixed = path.replace(/\/[^/]*[*?[{].*/s, "");
    return stemOf(basename(fixed))
      .replace(/[^\p{L}\p{N}_]+/gu, "_")
      .replace(/^_|_$/g, "");
  });
  const areFit = new Set(names).size === names.length && !names.includes("");
  return toByteString((areFit ? names : names.map((_, at: number): string => `t${at + 1}`)).join());
}

/** How to keep the records of two tables apart: the value of `--kinds`, and whether the inputs must be named anew. */
export function adviseKinds(
  { inputs, firsts }: InputTables,
  pair: number[],
): { kinds: string; areInOneInput: boolean } {
  const [a, b] = pair.map((number: number) => firsts[number]);
  const source = a.path
    .split("/")
    .find((name) => name.includes("=") && isSourceName(name.split("=")[0]) && !b.path.includes(`/${name}/`));
  if (source) return { kinds: toByteString(`@${source.split("=")[0]}`), areInOneInput: false };
  const areInOneInput = a.input === b.input;
  return { kinds: suggestKinds(areInOneInput ? firsts.map((file) => nameTable(file)) : inputs), areInOneInput };
}
