// Proves right labels right by counting, in one pass that misses no cache. What it cannot prove goes to diagnose.ts.
//
// If every node has one label and no edge joins two labels, each component has one label. The grouping is then right
// if there are as many labels as components. If as many nodes are their own label, each label lies in its component,
// and it is the smallest ID there unless a row's node comes before its label.
import { type LabelledGraph, type LabelRules, NONE } from "./labelled-graph";

export function proveLabels(graph: LabelledGraph, { omitRoots, partitionOnly }: LabelRules): boolean {
  const { ids, partition, faults } = graph;
  if (faults.total > 0 || (graph.hasNodeBeforeLabel && !partitionOnly)) return false;
  const isUsed = new Uint8Array(partitionOnly ? ids.count : 0);
  let labels = 0;
  for (let id = 0; id < ids.count; id++) {
    const label = graph.labelOf(id);
    if (!partition.has(id)) {
      if (label !== NONE) return false;
    } else if (label === NONE) {
      if (!omitRoots || partition.sizeOf(id) !== 1) return false;
      labels++;
    } else if (partitionOnly) {
      labels += 1 - isUsed[label];
      isUsed[label] = 1;
    } else if (label === id) labels++;
  }
  return labels === partition.components;
}
