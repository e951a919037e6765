// Lists files, folders and patterns at Hadoop URIs.
import { basename } from "node:path";
import { parentOf } from "../../base/locations";
import { expandGlobs, findKinds, listTree } from "../../storage/hadoop/listing";
import { isSkipped, type Lister, type Listing, TABLE_LOGS } from "./names";

function splitNames(uri: string): string[] {
  return uri
    .replace(/^[^/]*\/(\/[^/]*)?/, "")
    .split("/")
    .filter(Boolean);
}

/** Whether a path that was found for `uri` is read. The names that were spelled out are never skipped. */
function isWanted(path: string, uri: string): boolean {
  const typed = splitNames(uri);
  return splitNames(path).every((name: string, i: number): boolean => name === typed[i] || !isSkipped(name));
}

async function list(uri: string, signal: AbortSignal): Promise<Listing | undefined> {
  const matches = /[\\*?[{]/.test(uri) ? await expandGlobs([uri], signal) : [uri];
  const tree = await listTree(matches, signal);
  if (tree === undefined) return undefined;
  const skipped = [...matches, ...tree.folders, ...tree.files.map(({ path }) => path)].filter(
    (path: string): boolean => !isWanted(path, uri) && isWanted(parentOf(path), uri),
  );
  return {
    named: matches.filter((path: string): boolean => isWanted(path, uri)),
    files: tree.files.filter(({ path }): boolean => isWanted(path, uri)),
    skipped,
    tables: skipped.filter((path: string): boolean => TABLE_LOGS.includes(basename(path))).map(parentOf),
  };
}

export function createRemoteLister(signal: AbortSignal): Lister {
  return {
    list: (_: string, uri: string): Promise<Listing | undefined> => list(uri, signal),

    async findExisting(paths: string[]): Promise<string[]> {
      const kinds = await findKinds(paths, signal);
      return paths.filter((_: string, i: number): boolean => kinds[i] !== undefined);
    },

    match: async (patterns: string[]): Promise<string[]> =>
      (await expandGlobs(patterns, signal)).filter((path) => patterns.some((pattern) => isWanted(path, pattern))),
  };
}
