// What a summary and the log say of hubs and thresholds.

import { countOf, formatCount } from "../../lib/base/text";
import type { CensusResult } from "../../lib/graph/census";
import { countComponents } from "../../lib/graph/census";
import type { RunConfig } from "../base/config";
import type { InputOptions } from "../base/input-options";
import type { Log } from "../base/log";
import type { Summary, ThresholdCounts } from "../base/summary";
import type { Counts, Solution } from "../solve/solution";
import { describeHub, listHubs } from "./hub-names";

type LinkSummary = Pick<Summary, "hubs" | "thresholds">;

const NAMED = 3;
const GIANT = { least: 50, timesTheNext: 10 };

export function summarizeLinks(
  { hubs, byThreshold }: Pick<Solution, "hubs" | "byThreshold">,
  options: InputOptions,
): LinkSummary {
  const describe = ({ census: { histogram, largest }, hubs }: Counts, column: number): ThresholdCounts => ({
    threshold: (options.thresholds as number[])[column],
    components: countComponents({ histogram }),
    largestComponent: largest[0]?.size ?? 0,
    singletons: histogram.find(([size]) => size === 1)?.[1] ?? 0,
    ...(hubs && { hubs: listHubs(hubs, options).count }),
  });
  return {
    ...(hubs && { hubs: listHubs(hubs, options) }),
    ...(byThreshold && { thresholds: byThreshold.map(describe) }),
  };
}

/** A giant is usual in a network, but not among records or scored matches. */
export function noteGiant({ largest: [first, second] }: CensusResult, config: RunConfig, log: Log): void {
  const { linkOn, score, thresholds, maxComponentSize } = config;
  if ((linkOn ?? score) === undefined || (thresholds ?? maxComponentSize) !== undefined) return;
  if (second === undefined || first.size < Math.max(GIANT.least, GIANT.timesTheNext * second.size)) return;
  const sizes = `${countOf(first.size, linkOn ? "record" : "node")}, and the next ${formatCount(second.size)}`;
  log.notice(`the largest component has ${sizes}. To be told what joins it, give --max-component-size ${second.size}.`);
}

export function noteLinks({ hubs, thresholds = [] }: LinkSummary, log: Log): void {
  if (hubs?.count) {
    const named = [...hubs.largest.slice(0, NAMED).map(describeHub), ...(hubs.count > NAMED ? ["..."] : [])];
    log.notice(`--max-degree cut ${countOf(hubs.count, "hub")}: ${named.join(", ")}`);
  }
  for (const { threshold, components, largestComponent } of thresholds)
    log.notice(`at ${threshold}: ${countOf(components, "component")}, largest ${formatCount(largestComponent)}`);
}
