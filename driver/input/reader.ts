import { usageError } from "../../lib/base/errors";
import { listOptionPaths } from "../base/input-options";
import type { Context } from "../base/log";
import { type InputEntry, Reader } from "./blocks";
import { type InputFile, STDIN } from "./files";
import { listInputFiles, listUnchecked } from "./listing/list";
import type { ReadOptions } from "./read-options";
import { checkOptions } from "./settings";
import { listNodeItems, loadSetup, withRole } from "./setup";
import { applyStrict } from "./strict";
import { withTables } from "./tables";

/** `plainFiles` hold plain `a TAB b` rows (earlier labels): read first, with nothing detected, and not counted as edges. */
export async function openReader(
  inputs: string[],
  options: ReadOptions,
  given: Context,
  plainFiles: string[] = [],
): Promise<Reader> {
  const context = applyStrict(given, options);
  const checked = await checkOptions(options);
  if ([...new Set(inputs), ...listOptionPaths(options)].filter((path) => path === STDIN).length > 1) {
    throw usageError("standard input can serve only one of the input, --nodes, --exclude, --apart and --together.");
  }
  const known = new Set(options.known);
  const edges = (options.listed ?? (await listInputFiles(inputs, options, context))).map(
    (file: InputFile): InputEntry => ({ ...file, role: "edges", isKnown: known.has(file.path) }),
  );
  const settings = withTables(checked, inputs, edges);
  const items = [
    ...withRole(options.listedByRole?.plain ?? (await listUnchecked(plainFiles, context)), "plain"),
    ...edges.slice(0, edges.findLastIndex((item: InputEntry): boolean => !item.isKnown) + 1),
    ...(await listNodeItems(options, context)),
  ];
  const setup = await loadSetup(options, settings, context);
  return new Reader(items, setup, settings, context, { precedents: options.precedents, isPartial: known.size > 0 });
}
