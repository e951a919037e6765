import { isRemote } from "../base/locations";
import type { Context } from "../base/log";
import { type InputFile, listInputFiles } from "./files";
import { inspectFiles } from "./inspect";
import type { ReadOptions } from "./read-options";
import { checkOptions } from "./settings";

/** False if a new file comes before one of `options.known` and may change how that one is read. */
export async function canSkipKnown(inputs: string[], options: ReadOptions, context: Context): Promise<boolean> {
  const known = new Set(options.known);
  const isKnown = (file: InputFile): boolean => known.has(file.path);
  const all = options.listed ?? (await listInputFiles(inputs, context));
  const upToLastKnown = all.slice(0, all.findLastIndex(isKnown) + 1);
  if (upToLastKnown.every(isKnown)) return true;
  // At URIs, a look at each file would take longer than reading them all.
  if (upToLastKnown.some((file: InputFile): boolean => isRemote(file.path))) return false;
  const settings = await checkOptions(options);
  const describeKnown = async (files: InputFile[]): Promise<string> => {
    const readings: unknown[] = [];
    for await (const { path, detection } of inspectFiles(files, settings, context)) {
      if (known.has(path)) readings.push([detection.layout, detection.preamble.length]);
    }
    return JSON.stringify(readings);
  };
  return (await describeKnown(upToLastKnown)) === (await describeKnown(upToLastKnown.filter(isKnown)));
}
