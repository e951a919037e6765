// What `--max-component-size` says when it fails: which component, what holds it together, and what to do.
import { CcfError, Exit } from "../../lib/base/errors";
import { formatCount, quote } from "../../lib/base/text";
import type { Labelled } from "../../lib/features/feature";
import { findMostLinked } from "../../lib/features/most-linked";
import type { CensusResult } from "../../lib/graph/census";
import type { RunConfig } from "../base/config";
import type { Context } from "../base/log";
import type { Hub } from "../base/summary";
import { listUnchecked } from "../input/listing/list";
import type { RunEngine } from "../solve/engine";
import { describeHub, listHubs } from "./hub-names";

const NAMED = 5;
const BY_EXPLAIN = "`ccf explain` shows what joins two of its IDs.";

export function hasGiant({ largest }: CensusResult, { maxComponentSize }: RunConfig): boolean {
  return maxComponentSize !== undefined && largest[0]?.size > maxComponentSize;
}

/** The IDs or values with the most links in the largest component. Undefined if the edges came from a pipe, and are gone. */
export async function listMostLinked(
  engine: RunEngine,
  labelled: Labelled,
  config: RunConfig,
  context: Context,
): Promise<Hub[] | undefined> {
  const paths = [...config.inputs, config.nodes ?? [], config.exclude ?? []].flat();
  const isReadAgain = labelled.edges.some(({ origin }) => origin === engine.input.origin);
  if (isReadAgain && (await listUnchecked(paths, context)).some(({ isStream }) => isStream)) return undefined;
  const census = await findMostLinked(engine, labelled, labelled.census.largest[0].label, config.linkOn !== undefined);
  return listHubs(census, config).largest.slice(0, NAMED);
}

function advise(hubs: Hub[] | undefined, config: RunConfig): string {
  if (hubs === undefined)
    return "Give the input as a file, which can be read twice, to be told what has the most links in it.";
  if (hubs.length === 0) return "";
  const what = config.linkOn === undefined ? "IDs with the most links" : "values that the most records share";
  const byDegree = config.format === "cliques" ? "" : ", or cut all such with --max-degree";
  const remedy =
    hubs[0].degree > 2
      ? `List those that should link nothing in a file for --exclude${byDegree}.`
      : `None is a hub${config.score === undefined ? "" : ", so a higher score may be needed"}.`;
  return `The ${what} in it: ${hubs.map(describeHub).join(", ")}. ${remedy}`;
}

/** Fails if a labelling has a component that is too large. Thresholds are labelled from the highest down. */
export async function refuseGiant(
  engine: RunEngine,
  labelled: Labelled,
  threshold: number | undefined,
  config: RunConfig,
  context: Context,
): Promise<void> {
  if (!hasGiant(labelled.census, config)) return;
  const [{ label, size }] = labelled.census.largest;
  // The failure is the size, whatever else goes wrong.
  const hubs = await listMostLinked(engine, labelled, config, context).catch((): Hub[] => {
    context.signal.throwIfAborted();
    return [];
  });
  const where = threshold === undefined ? "" : `at the threshold ${threshold}, `;
  const sizes = `${formatCount(size)} ${config.linkOn === undefined ? "nodes" : "records"}, more than --max-component-size ${config.maxComponentSize}`;
  const problem = `${where}the component of ${quote(Buffer.from(label, "latin1"))} has ${sizes}, so nothing was written.`;
  throw new CcfError(Exit.checkFailed, [problem, advise(hubs, config), BY_EXPLAIN].filter(Boolean).join(" "));
}
