// The way of a run through the features that its options turn on.
import { Graph } from "../blocks/kinds";
import { type Engine, only, type Records, through } from "../steps/engine";
import { DETAILS } from "./details";
import type { FeatureOptions, Label, Labelled, LinkFeature } from "./feature";
import { groups } from "./groups";
import { HUBS } from "./hubs";
import { LABEL_BY } from "./label-by";
import { omitRoots } from "./omit-roots";
import { LINKS, RULES } from "./rules/rules";
import { labelAtThresholds } from "./thresholds";

/** Each one gets the edges that those before it have left. */
const LINK_FEATURES: LinkFeature[] = [LINKS, DETAILS, LABEL_BY, HUBS, RULES];

/** Returns the flag of a feature that needs all edges, and not earlier labels, if the options have one. */
export function findSplittingFlag(options: FeatureOptions): string | undefined {
  return LINK_FEATURES.map((feature) => (feature.canSplit ? feature.findFlag(options) : undefined)).find(Boolean);
}

export interface Plan extends FeatureOptions {
  /** Whether the labels are needed for more than their rows, as in a refresh. */
  keepsLabels: boolean;
  keepsValues: boolean;
  /** Called after each labelling, before any more work is done. It may throw. */
  check(labelled: Labelled, threshold?: number): Promise<void>;
}

export interface Components {
  /** The labelling, or one for each threshold in the order given. */
  found: Labelled[];
  /** What to write: each record as a row or, for groups, what `joinGroups` makes of them. */
  rows: Records;
}

export async function findComponents(engine: Engine, input: Records, plan: Plan): Promise<Components> {
  const { thresholds, keepsLabels, keepsValues, check } = plan;
  const label = LINK_FEATURES.filter((feature) => feature.findFlag(plan)).reduceRight<Label>(
    (rest, feature) => feature.wrap(engine, plan, rest),
    async (edges, use) => ({ ...(await engine.label(edges, use)), edges }),
  );
  if (thresholds) {
    const isCumulative = findSplittingFlag(plan) === undefined;
    return labelAtThresholds(engine, input, {
      thresholds,
      label,
      isCumulative,
      keepsScores: plan.rules !== undefined,
      check,
    });
  }
  const isGrouped = plan.outputFormat === "groups";
  const labelled = await label([input], {
    after: plan.omitRoots ? [omitRoots()] : [],
    rowsOf: keepsLabels || isGrouped ? undefined : Graph.label,
    keepsValues,
  });
  await check(labelled);
  const labels = keepsValues ? through(labelled.labels, only([Graph.label])) : labelled.labels;
  return { found: [labelled], rows: isGrouped ? (await engine.run(groups(), [labels])).output : labels };
}
