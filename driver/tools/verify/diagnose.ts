// Finds the faults that show only once every edge is in.
import { countOf } from "../../../lib/base/text";
import { createIsBefore } from "./id-order";
import { type LabelledGraph, type LabelRules, NONE } from "./labelled-graph";

/** A component's label where its nodes do not agree. */
const MIXED = -2;

/** By root. */
interface Components {
  smallest: Int32Array;
  labels: Int32Array;
  /** Whether it shares a label with another. */
  isMerged: Uint8Array;
}

function describeComponents(graph: LabelledGraph, { order }: LabelRules): Components {
  const { ids, partition, faults } = graph;
  const isBefore = createIsBefore(order);
  const createColumn = (): Int32Array => new Int32Array(ids.count).fill(NONE);
  const [smallest, labels] = [createColumn(), createColumn()];
  const isMerged = new Uint8Array(ids.count);
  /** By label, the first node that has it, or the label itself if that is such a node. */
  const owners = createColumn();
  for (let node = 0; node < ids.count; node++) {
    if (!partition.has(node)) continue;
    const root = partition.rootOf(node);
    if (smallest[root] === NONE || isBefore(ids, node, smallest[root])) smallest[root] = node;
    const label = graph.labelOf(node);
    if (label === NONE || label === labels[root]) continue;
    labels[root] = labels[root] === NONE ? label : MIXED;
    if (owners[label] === NONE) owners[label] = partition.has(label) && graph.labelOf(label) === label ? label : node;
    if (root === partition.rootOf(owners[label]) || isMerged[root] === 1) continue;
    isMerged[root] = 1;
    faults.add(
      "merge",
      () => `${ids.quote(node)} and ${ids.quote(owners[label])} are both labelled ${ids.quote(label)}`,
    );
  }
  return { smallest, labels, isMerged };
}

function findRowFaults(graph: LabelledGraph, { smallest, labels }: Components, { omitRoots }: LabelRules): void {
  const { ids, partition, faults } = graph;
  for (let id = 0; id < ids.count; id++) {
    if (!partition.has(id)) {
      if (graph.hasRow(id)) faults.add("unknown node", (): string => ids.quote(id));
    } else if (graph.labelOf(id) === NONE) {
      const root = partition.rootOf(id);
      const isOmittedRoot = omitRoots && smallest[root] === id && labels[root] === NONE;
      if (!isOmittedRoot) faults.add("missing row", (): string => ids.quote(id));
    }
  }
}

function findWrongLabels({ ids, partition, faults }: LabelledGraph, components: Components, rules: LabelRules): void {
  for (let root = 0; root < ids.count; root++) {
    const smallest = components.smallest[root];
    const label = components.labels[root];
    // A component that is split, merged or without rows has been reported as that.
    if (label === smallest || label === NONE || label === MIXED || components.isMerged[root] === 1) continue;
    // With no self rows, a label that is no node would leave the grouping right but a root too many in the rows.
    if (rules.partitionOnly && !(rules.omitRoots && !partition.has(label))) continue;
    faults.add("wrong label", (): string => {
      const size = countOf(partition.sizeOf(root), "node");
      return `${ids.quote(label)} should be ${ids.quote(smallest)} (${size})`;
    });
  }
}

export function diagnoseLabels(graph: LabelledGraph, rules: LabelRules): void {
  const components = describeComponents(graph, rules);
  findRowFaults(graph, components, rules);
  findWrongLabels(graph, components, rules);
}
