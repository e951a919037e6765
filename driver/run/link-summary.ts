// What a summary and the log say of hubs, rules and thresholds.

import { countOf, escapeControls, formatCount } from "../../lib/base/text";
import { numberOfRule } from "../../lib/formats/common/rule-settings";
import { countComponents } from "../../lib/graph/census";
import type { InputOptions } from "../base/input-options";
import type { Log } from "../base/log";
import type { RuleCuts, Summary, ThresholdCounts } from "../base/summary";
import { parseRules } from "../input/rule-options";
import type { Counts, Solution } from "../solve/solution";
import { decode, describeHub, listHubs } from "./hub-names";

type LinkSummary = Pick<Summary, "hubs" | "cuts" | "notableComponents" | "thresholds">;

const NAMED = 3;

function listCuts(options: InputOptions, cutsByRule: number[] = []): RuleCuts[] {
  const settings = parseRules(options);
  if (settings === undefined) return [];
  const ofNames = settings.atMostOne.map(
    ({ name }, rule): RuleCuts => ({ rule: "at-most-one", name: decode(name), links: cutsByRule[rule] ?? 0 }),
  );
  const given = { apart: options.apart, "split-above": options.splitAbove };
  const others = (["apart", "split-above"] as const)
    .filter((rule): boolean => given[rule] !== undefined)
    .map((rule): RuleCuts => ({ rule, links: cutsByRule[numberOfRule(settings, rule)] ?? 0 }));
  // A name may stand for both a column and a kind.
  const merged = new Map<string | undefined, RuleCuts>();
  for (const cuts of ofNames)
    merged.set(cuts.name, { ...cuts, links: cuts.links + (merged.get(cuts.name)?.links ?? 0) });
  return [...merged.values(), ...others];
}

export function summarizeLinks(
  { hubs, cutsByRule, details, byThreshold }: Omit<Solution, "census" | "totals" | "iterations" | "jobs">,
  options: InputOptions,
): LinkSummary {
  const describe = ({ census: { histogram, largest }, hubs }: Counts, column: number): ThresholdCounts => ({
    threshold: (options.thresholds as number[])[column],
    components: countComponents({ histogram }),
    largestComponent: largest[0]?.size ?? 0,
    singletons: histogram.find(([size]) => size === 1)?.[1] ?? 0,
    ...(hubs && { hubs: listHubs(hubs, options).count }),
  });
  const cuts = listCuts(options, cutsByRule);
  return {
    ...(hubs && { hubs: listHubs(hubs, options) }),
    ...(cuts.length > 0 && { cuts }),
    ...(details && { notableComponents: details.notable.map((each) => ({ ...each, label: decode(each.label) })) }),
    ...(byThreshold && { thresholds: byThreshold.map(describe) }),
  };
}

export function noteLinks({ hubs, cuts = [], thresholds = [] }: LinkSummary, log: Log): void {
  if (hubs?.count) {
    const named = [...hubs.largest.slice(0, NAMED).map(describeHub), ...(hubs.count > NAMED ? ["..."] : [])];
    log.notice(`--max-degree cut ${countOf(hubs.count, "hub")}: ${named.join(", ")}`);
  }
  for (const { rule, name, links } of cuts)
    if (links > 0) log.notice(`--${rule}${name ? ` ${escapeControls(name)}` : ""} cut ${countOf(links, "link")}.`);
  for (const { threshold, components, largestComponent } of thresholds)
    log.notice(`at ${threshold}: ${countOf(components, "component")}, largest ${formatCount(largestComponent)}`);
}
