// The faults that show only once every edge is in.

import { countOf } from "../../../lib/base/text";
import type { Order } from "../../../lib/ids/order";
import { type Evidence, NONE } from "./evidence";
import { createIsBefore } from "./id-order";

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

/** A component's label where its nodes do not agree. */
const MIXED = -2;

/** By each component's root: its smallest ID, and the label of its nodes. */
interface Components {
  smallest: Int32Array;
  label: Int32Array;
}

function surveyComponents(evidence: Evidence, order: Order): Components {
  const { ids, truth } = evidence;
  const isBefore = createIsBefore(ids, order);
  const smallest = new Int32Array(ids.count).fill(NONE);
  const label = new Int32Array(ids.count).fill(NONE);
  for (let node = 0; node < ids.count; node++) {
    if (!truth.has(node)) continue;
    const root = truth.rootOf(node);
    if (smallest[root] === NONE || isBefore(node, smallest[root])) smallest[root] = node;
    const own = evidence.labelOf(node);
    if (own !== NONE) label[root] = label[root] === NONE || label[root] === own ? own : MIXED;
  }
  return { smallest, label };
}

function findRowFaults(evidence: Evidence, { smallest, label }: Components, { omitRoots }: Rules): void {
  const { ids, truth, faults } = evidence;
  for (let id = 0; id < ids.count; id++) {
    if (!truth.has(id)) {
      if (evidence.hasRow(id)) faults.add("unknown node", (): string => ids.quote(id));
    } else if (evidence.labelOf(id) === NONE) {
      const root = truth.rootOf(id);
      const isOmittedRoot = omitRoots && smallest[root] === id && label[root] === NONE;
      if (!isOmittedRoot) faults.add("missing row", (): string => ids.quote(id));
    }
  }
}

/** Returns, by root, whether the component shares a label with another. */
function findMerges(evidence: Evidence): Uint8Array {
  const { ids, truth, faults } = evidence;
  const firstBearer = new Int32Array(ids.count).fill(NONE);
  const isMerged = new Uint8Array(ids.count);
  for (let node = 0; node < ids.count; node++) {
    const label = evidence.labelOf(node);
    if (label === NONE || !truth.has(node)) continue;
    // A label that is a node with that very label belongs to that node's component, whichever row came first.
    if (firstBearer[label] === NONE) {
      firstBearer[label] = truth.has(label) && evidence.labelOf(label) === label ? label : node;
    }
    const other = firstBearer[label];
    const root = truth.rootOf(node);
    if (root === truth.rootOf(other) || isMerged[root] === 1) continue;
    isMerged[root] = 1;
    faults.add(
      "merge",
      (): string => `${ids.quote(node)} and ${ids.quote(other)} are both labelled ${ids.quote(label)}`,
    );
  }
  return isMerged;
}

export function judgeComponents(evidence: Evidence, rules: Rules): Totals {
  const { ids, truth, faults } = evidence;
  const components = surveyComponents(evidence, rules.order);
  findRowFaults(evidence, components, rules);
  const isMerged = findMerges(evidence);
  const totals: Totals = { nodes: 0, components: 0 };
  for (let root = 0; root < ids.count; root++) {
    const smallest = components.smallest[root];
    if (smallest === NONE) continue;
    totals.nodes += truth.sizeOf(root);
    totals.components++;
    const label = components.label[root];
    // A component that is split, merged or without rows has been reported as that.
    if (label === smallest || label === NONE || label === MIXED || isMerged[root] === 1) continue;
    // With no self rows, a label that is no node would leave the grouping right but a root too many in the rows.
    if (rules.partitionOnly && !(rules.omitRoots && !truth.has(label))) continue;
    faults.add("wrong label", (): string => {
      const size = countOf(truth.sizeOf(root), "node");
      return `${ids.quote(label)} should be ${ids.quote(smallest)} (${size})`;
    });
  }
  return totals;
}
