// Which of the wanted columns come from a file's `key=value` folders, or from the log of its table. Text is latin1.

import { InputError } from "../../lib/base/errors";
import { addedCellsOf, type FileLayout, isTextLayout } from "../../lib/formats";
import { type AddedCell, type AddedCells, withoutAddedSlots } from "../../lib/formats/added-cells";
import { findSidedPairs, isIndexName, isMeasureName } from "../../lib/formats/common/column-names";
import { type FolderValues, readFolderValues } from "../../lib/formats/common/folder-values";
import { TWO_ENDS } from "../../lib/formats/common/linking";
import { findSuspects } from "../../lib/formats/common/suspects";
import { toByteString } from "../../lib/formats/text/layout";
import type { InputSettings } from "./detect/evidence";
import { findName } from "./detect/names";
import { show, showFlags } from "./detect/readings";
import { type InputFile, nameOf, TABLE_COLUMNS } from "./files";
import type { OpenRequest } from "./opened";

/** A header may stand below so many other lines, comments aside. */
const HEADER_LINES = 12;

function findSpelling(names: Iterable<string>, wanted: string | undefined): string | undefined {
  const all = [...names];
  return wanted === undefined ? undefined : all[findName(all, wanted)];
}

/** What all the folders of a file give, or the innermost `count`; and what its table's log says, which counts first. */
function readValues({ path, partition = {} }: InputFile, count?: number): FolderValues {
  const values = readFolderValues(path, count);
  for (const [name, value] of Object.entries(partition))
    values.set(toByteString(name), value ? toByteString(value) : null);
  return values;
}

/** The names that the options give, slot by slot, and then the score's. */
function listAsked({ linking, columns, score }: InputSettings): (string | undefined)[] {
  return [...(linking?.columns.map(({ name }) => name) ?? columns ?? [undefined, undefined]), score];
}

/** The values of the columns that the options name. A column that a table gained after the file was written is null. */
export function findAskedValues(file: InputFile, settings: InputSettings): FolderValues {
  const values = readValues(file);
  const later = file[TABLE_COLUMNS]?.map(toByteString) ?? [];
  return new Map(
    listAsked(settings).flatMap((asked): [string, string | null][] => {
      const name = findSpelling(values.keys(), asked) ?? findSpelling(later, asked);
      return name === undefined ? [] : [[name, values.get(name) ?? null]];
    }),
  );
}

/**
 * The settings as if --columns had named a folder and a stored column, where those are the only pair of names, as
 * `src=7/` and `dst` are. Folders above the input are never taken by guess.
 */
export function guessFolderEnd(file: InputFile, stored: string[], settings: InputSettings): InputSettings {
  if (settings.columns || settings.format === "cliques") return settings;
  const taken = listAsked(settings).map((name) => name?.toLowerCase());
  const isFree = (name: string): boolean => !taken.includes(name.toLowerCase());
  const folders = [...readValues(file, file.depth ?? 0).keys()].filter((name) => !findSpelling(stored, name));
  if (folders.length === 0) return settings;
  const names = [...stored, ...folders].filter(isFree);
  const [pair] = findSidedPairs(names).map(({ columns }): string[] => columns.map((column: number) => names[column]));
  const own = stored.filter(isFree);
  if (pair?.filter((name: string): boolean => own.includes(name)).length !== 1) return settings;
  if (findSidedPairs(own).length > 0) return settings;
  const [end, folder] = own.includes(pair[0]) ? pair : pair.toReversed();
  const rival = own.find((name: string): boolean => name !== end && !isMeasureName(name) && !isIndexName(name));
  if (rival === undefined && !settings.linking) return { ...settings, columns: pair };
  const flag = (ends: string[]): string => showFlags(["--columns", ends.join()]);
  const cause = `its column ${show(end)} may be linked with the folders' ${show(folder)}`;
  const fault =
    rival === undefined
      ? { cause, remedy: `Give ${flag(pair)}, with the two names in the order of --kinds.` }
      : { cause: `${cause}, or with its own ${show(rival)}`, remedy: `Give ${flag(pair)}, or ${flag([end, rival])}.` };
  throw new InputError({ file: nameOf(file.path), ...fault });
}

/** Refuses a file below a folder such as `label=0`, as a column with that value is refused. */
export function refuseVerdictFolder(file: InputFile, settings: InputSettings): void {
  const { score, linking, checked } = settings;
  const values = readValues(file, file.depth ?? 0);
  const names = [...values.keys()].filter((name: string): boolean => /^(0|false|no)$/i.test(values.get(name) ?? ""));
  const unused = names.filter(
    (name: string): boolean => !listAsked(settings).some((asked) => findSpelling([name], asked)),
  );
  const [found] =
    findSuspects({ names: unused, columns: [], hasScore: score !== undefined, linking, checked })?.columns ?? [];
  if (!found) return;
  const cause = `its folder's ${show(found.name)} says that there is no match, but every row would link`;
  const flags = showFlags(["--score", found.name, "--min-score", "1"]);
  const remedy = `To link only the matches, give ${flags}. If every row links, give --accept verdicts.`;
  throw new InputError({ file: nameOf(file.path), cause, remedy });
}

/** The keys of a head of JSON Lines, or the cells of each line that may be a header, from the first that is no comment. */
function listPossibleNames(head: Buffer): string[][] {
  const text = head.toString("latin1");
  if (/^\s*\{/.test(text)) return [[...new Set(Array.from(text.matchAll(/"([^"]*)"\s*:/g), ([, key]) => key))]];
  const lines = text.split(/[\r\n]+/);
  const first = lines.findIndex((line: string): boolean => /^\s*[^#%\s]/.test(line));
  return [...lines.slice(first, first + HEADER_LINES), ...lines.slice(Math.max(0, first - 1), first)].map((line) =>
    line
      .split(/[,;|\t\x01]/.test(line) ? /[,;|\t\x01]/ : " ")
      .map((cell: string): string => cell.replace(/^[\s"#%]+|[\s"]+$/g, "")),
  );
}

/**
 * For text and JSON Lines: the settings by which to detect the stored columns alone, and the cells to add to their rows.
 * A column that the file has is never taken from a folder.
 */
export function takeFolderCells(
  { file, role, settings: given }: OpenRequest,
  head: Buffer,
): { settings: InputSettings; folderCells?: AddedCells } {
  if (role !== "edges" || readValues(file).size === 0) return { settings: given };
  const lines = given.header === false ? [] : listPossibleNames(head);
  const settings = guessFolderEnd(file, lines[0] ?? [], given);
  const values = [...findAskedValues(file, settings)].filter(([name]) => !findSpelling(lines.flat(), name));
  const asked = listAsked(settings);
  const cells = asked.flatMap((wanted, slot: number): AddedCell[] =>
    values
      .filter(([name]) => findSpelling([name], wanted))
      .slice(0, 1)
      .map(([folder, value]) => ({ slot, folder, value })),
  );
  if (cells.length === 0) return { settings: given };
  const { linking = { ...TWO_ENDS, columns: TWO_ENDS.columns.map((end, slot) => ({ ...end, name: asked[slot] })) } } =
    settings;
  const folderCells = { linking, cells };
  const stored = withoutAddedSlots(folderCells);
  if (stored.columns.length === 0) {
    const cause = "every column that is asked for is one of its folders";
    throw new InputError({ file: nameOf(file.path), cause, remedy: "Name at least one column of the file itself." });
  }
  const score = cells.some(({ slot }: AddedCell): boolean => slot === asked.length - 1) ? undefined : settings.score;
  if (linking.mode === "edges" && stored.idSlots === 2)
    return { settings: { ...settings, linking: stored, score }, folderCells };
  // To detection, one end of an edge is a table's column like any other.
  const table = { ...stored, mode: "records" as const, idSlots: 1, kinds: undefined, keys: stored.keys ?? [] };
  const columns = stored.columns.map(({ name }) => name as string);
  return { settings: { ...settings, linking: table, columns, score }, folderCells };
}

/** The names of a layout's columns that its folders give. */
export function listFolderNames(layout: FileLayout): string[] {
  if (isTextLayout(layout) || layout.format === "jsonl")
    return addedCellsOf(layout)?.cells.flatMap(({ folder }) => folder ?? []) ?? [];
  return layout.columns.flatMap(({ name, constant, isLacking }): string[] =>
    constant === undefined || isLacking ? [] : [name],
  );
}

/** Whether a mapper, which knows only a file's path, would find the right values for some columns. */
export function isToldByPath(file: InputFile, names: string[]): boolean {
  if (names.length === 0) return true;
  const [inPath, values] = [readFolderValues(file.path), readValues(file)];
  return names.every((name) => (values.has(name) ? inPath.get(name) === values.get(name) : TABLE_COLUMNS in file));
}
