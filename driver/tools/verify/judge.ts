// The faults that show only once every edge is in.

import { countOf } from "../../../lib/base/text";
import type { Order } from "../../../lib/ids/order";
import { type Evidence, NONE } from "./evidence";
import { MIXED, Survey } from "./survey";

export interface Rules {
  order: Order;
  omitRoots?: boolean;
  /** Labels are arbitrary names, and only the grouping counts. */
  partitionOnly?: boolean;
}

export interface Totals {
  nodes: number;
  components: number;
}

function findRowFaults(evidence: Evidence, survey: Survey, { omitRoots }: Rules): void {
  const { ids, truth, faults } = evidence;
  for (let id = 0; id < ids.count; id++) {
    if (!truth.has(id)) {
      if (evidence.hasRow(id)) faults.add("unknown node", (): string => ids.quote(id));
    } else if (evidence.labelOf(id) === NONE) {
      const root = truth.rootOf(id);
      const isOmittedRoot = omitRoots && survey.smallestOf(root) === id && survey.labelOf(root) === NONE;
      if (!isOmittedRoot) faults.add("missing row", (): string => ids.quote(id));
    }
  }
}

export function judgeComponents(evidence: Evidence, rules: Rules): Totals {
  const { ids, truth, faults } = evidence;
  const survey = new Survey(evidence, rules.order);
  findRowFaults(evidence, survey, rules);
  const totals: Totals = { nodes: 0, components: 0 };
  for (let root = 0; root < ids.count; root++) {
    const smallest = survey.smallestOf(root);
    if (smallest === NONE) continue;
    totals.nodes += truth.sizeOf(root);
    totals.components++;
    const label = survey.labelOf(root);
    // A component that is split, merged or without rows has been reported as that.
    if (label === smallest || label === NONE || label === MIXED || survey.isMerged[root] === 1) continue;
    // With no self rows, a label that is no node would leave the grouping right but a root too many in the rows.
    if (rules.partitionOnly && !(rules.omitRoots && !truth.has(label))) continue;
    faults.add("wrong label", (): string => {
      const size = countOf(truth.sizeOf(root), "node");
      return `${ids.quote(label)} should be ${ids.quote(smallest)} (${size})`;
    });
  }
  return totals;
}
