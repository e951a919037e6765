// Keeps `--overwrite` from replacing rows with none, as it would while the input's disk is not mounted.
import { json } from "node:stream/consumers";
import { type CensusResult, countComponents, countNodes } from "../../lib/graph/census";
import { accepts } from "../base/accept";
import type { RunConfig } from "../base/config";
import { childOf } from "../base/locations";
import type { Context } from "../base/log";
import { SUMMARY_FILE, type Summary } from "../base/summary";
import { refuseEmptying, type Target } from "../storage/publish";
import type { Store } from "../storage/store";

function countRows({ nodes, components, omitRoots }: Pick<Summary, "nodes" | "components" | "omitRoots">): number {
  return omitRoots ? nodes - components : nodes;
}

/** An output whose summary cannot be read may have some. */
async function hasRows(store: Store, folder: string): Promise<boolean> {
  const summary = await json(store.read([childOf(folder, SUMMARY_FILE)])).catch((): undefined => undefined);
  return !summary || countRows(summary as Summary) !== 0;
}

export async function checkNotEmptied(
  target: Target,
  census: CensusResult,
  config: RunConfig,
  context: Context,
): Promise<void> {
  const { omitRoots } = config;
  const rows = countRows({ nodes: countNodes(census), components: countComponents(census), omitRoots });
  if (rows === 0 && !accepts(config, "loss")) await refuseEmptying(target, hasRows, context);
}
