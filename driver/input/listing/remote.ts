// Lists files, folders and patterns at Hadoop URIs.
import { parentOf } from "../../base/locations";
import { expandGlobs, findKinds, listTree } from "../../storage/hadoop/listing";
import { isWantedName, type Lister, type Listing, splitNames } from "./names";

/** Whether a path that was found for `uri` is read. The names that were spelled out are never skipped. */
function isWanted(path: string, uri: string): boolean {
  const typed = splitNames(uri);
  return splitNames(path).every((name: string, i: number): boolean => isWantedName(name, typed.slice(i, i + 1)));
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
  };
}

export function createRemoteLister(signal: AbortSignal): Lister {
  return {
    list: (_: string, uri: string): Promise<Listing | undefined> => list(uri, signal),

    async findExisting(paths: string[]): Promise<string[]> {
      const kinds = await findKinds(paths, signal, { mayBeDenied: true });
      return paths.filter((_: string, i: number): boolean => kinds[i] !== undefined);
    },

    match: async (patterns: string[]): Promise<string[]> =>
      (await expandGlobs(patterns, signal, { mayBeDenied: true })).filter((path) =>
        patterns.some((pattern) => isWanted(path, pattern)),
      ),
  };
}
