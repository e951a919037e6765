// Whether files that an earlier run has read would be read in the same way beside new ones.
import type { Context } from "../base/log";
import type { Precedent } from "./detect/evidence";
import { type InputFile, isOnDisk } from "./files";
import { inspectFile } from "./inspect";
import type { ReadOptions } from "./read-options";
import { checkOptions } from "./settings";

/**
 * False if a new file may change how one of `options.known` is read, or the header of `--nodes`. A file depends only on
 * the precedent before it, so a known one is opened only where that has changed.
 */
export async function canSkipKnown(files: InputFile[], options: ReadOptions, context: Context): Promise<boolean> {
  const known = new Set(options.known);
  const isKnown = (file: InputFile): boolean => known.has(file.path);
  const upToLastKnown = files.slice(0, files.findLastIndex(isKnown) + 1);
  // At URIs, a look at each file would take longer than reading them all.
  if (!files.every(isOnDisk)) return upToLastKnown.every(isKnown);
  if (options.nodes === undefined && upToLastKnown.every(isKnown)) return true;

  const settings = await checkOptions(options);
  const read = async (file: InputFile, previous?: Precedent): Promise<{ precedent?: Precedent; reading: string }> => {
    const { precedent, detection } = await inspectFile(file, settings, context, { previous });
    return { precedent, reading: JSON.stringify([precedent, detection.layout, detection.preamble.length]) };
  };
  let before: Precedent | undefined;
  let now: Precedent | undefined;
  for (const file of options.nodes === undefined ? upToLastKnown : files) {
    if (!isKnown(file)) {
      now = (await read(file, now)).precedent ?? now;
      continue;
    }
    let precedent = options.precedents?.get(file.path);
    const isChanged = JSON.stringify(before) !== JSON.stringify(now);
    if (precedent === undefined || isChanged) {
      const old = await read(file, before);
      if (isChanged && old.reading !== (await read(file, now)).reading) return false;
      precedent = old.precedent ?? null;
      options.precedents?.set(file.path, precedent);
    }
    if (precedent) before = now = precedent;
  }
  return options.nodes === undefined || before?.names?.join("\n") === now?.names?.join("\n");
}
