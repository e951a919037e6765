// What a summary and the log say of hubs and thresholds.

import { countOf, formatCount } from "../../lib/base/text";
import { countComponents } from "../../lib/graph/census";
import type { InputOptions } from "../base/input-options";
import type { Log } from "../base/log";
import type { Summary, ThresholdCounts } from "../base/summary";
import type { Counts, Solution } from "../solve/solution";
import { describeHub, listHubs } from "./hub-names";

type LinkSummary = Pick<Summary, "hubs" | "thresholds">;

const NAMED = 3;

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

export function noteLinks({ hubs, thresholds = [] }: LinkSummary, log: Log): void {
  if (hubs?.count) {
    const named = [...hubs.largest.slice(0, NAMED).map(describeHub), ...(hubs.count > NAMED ? ["..."] : [])];
    log.notice(`--max-degree cut ${countOf(hubs.count, "hub")}: ${named.join(", ")}`);
  }
  for (const { threshold, components, largestComponent } of thresholds)
    log.notice(`at ${threshold}: ${countOf(components, "component")}, largest ${formatCount(largestComponent)}`);
}
