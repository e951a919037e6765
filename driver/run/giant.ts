// What a run says of a giant component, and `--max-component-size` when it fails: what holds it together, and what to do.
import { CcfError, Exit } from "../../lib/base/errors";
import { countOf, formatCount, quote } from "../../lib/base/text";
import type { Labelled } from "../../lib/features/feature";
import { findMostLinked } from "../../lib/features/most-linked";
import type { CensusResult } from "../../lib/graph/census";
import type { RunConfig } from "../base/config";
import type { Context, Log } from "../base/log";
import type { Hub } from "../base/summary";
import { listUnchecked } from "../input/listing/list";
import type { RunEngine } from "../solve/engine";
import { describeHub, listHubs } from "./hub-names";

const NAMED = 5;
/** A component is suspicious from these sizes on, if it is so many times as large as others. */
const SUSPICIOUS = { nodes: 50, records: 20, times: 10 };
/** Among records, it is held against the tenth largest, since each of several bad values may have made a giant. */
const USUAL_RANK = 9;
const BY_EXPLAIN = "`ccf explain` shows what joins two of its IDs.";

export function hasGiant({ largest }: CensusResult, { maxComponentSize }: RunConfig): boolean {
  return maxComponentSize !== undefined && largest[0]?.size > maxComponentSize;
}

/** A giant is usual in a network, but not among records or scored matches. */
function isSuspicious({ largest }: CensusResult, { linkOn, score, thresholds, maxComponentSize }: RunConfig): boolean {
  if ((linkOn ?? score) === undefined || (thresholds ?? maxComponentSize) !== undefined) return false;
  const [least, usual] = linkOn
    ? [SUSPICIOUS.records, largest[USUAL_RANK]?.size ?? 1]
    : [SUSPICIOUS.nodes, largest[1]?.size];
  return usual !== undefined && largest[0]?.size >= Math.max(least, SUSPICIOUS.times * usual);
}

/** The IDs or values with the most links in the largest component. Undefined if the edges came from a pipe, and are gone. */
export async function listMostLinked(
  engine: RunEngine,
  labelled: Labelled,
  config: RunConfig,
  context: Context,
): Promise<Hub[] | undefined> {
  try {
    const paths = [...config.inputs, config.nodes ?? [], config.exclude ?? []].flat();
    const isReadAgain = labelled.edges.some(({ origin }) => origin === engine.input.origin);
    if (isReadAgain && (await listUnchecked(paths, context)).some(({ isStream }) => isStream)) return undefined;
    const census = await findMostLinked(engine, labelled);
    return listHubs(census, config).largest.slice(0, NAMED);
  } catch {
    // The names are only advice, so the run's outcome does not depend on them.
    context.signal.throwIfAborted();
    return [];
  }
}

export function advise(hubs: Hub[] | undefined, config: RunConfig): string {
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

/** Tells of a suspicious component. Without `advice`, it says how to learn more. */
export function noteGiant(census: CensusResult, config: RunConfig, log: Log, advice?: string): void {
  if (!isSuspicious(census, config)) return;
  const [first, second] = census.largest;
  const next = second ? `, and the next ${formatCount(second.size)}` : "";
  const more = `To be told what joins it, give --max-component-size ${Math.min(second?.size ?? 1, first.size - 1)}.`;
  log.notice(
    `the largest component has ${countOf(first.size, config.linkOn ? "record" : "node")}${next}. ${advice || more}`,
  );
}

/**
 * The same, with the values that join it. That reads the input again, so it is left out where `--max-degree` has said
 * how many records may share a value.
 */
export async function nameGiant(
  engine: RunEngine,
  labelled: Labelled,
  config: RunConfig,
  context: Context,
): Promise<void> {
  const { census } = labelled;
  const isNamed = config.linkOn !== undefined && config.maxDegree === undefined && isSuspicious(census, config);
  const advice = isNamed ? advise(await listMostLinked(engine, labelled, config, context), config) : undefined;
  noteGiant(census, config, context.log, advice);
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
  const hubs = await listMostLinked(engine, labelled, config, context);
  const where = threshold === undefined ? "" : `at the threshold ${threshold}, `;
  const sizes = `${formatCount(size)} ${config.linkOn === undefined ? "nodes" : "records"}, more than --max-component-size ${config.maxComponentSize}`;
  const problem = `${where}the component of ${quote(Buffer.from(label, "latin1"))} has ${sizes}, so nothing was written.`;
  throw new CcfError(Exit.checkFailed, [problem, advise(hubs, config), BY_EXPLAIN].filter(Boolean).join(" "));
}
