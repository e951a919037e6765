// Finds the faults that show only once every edge is in. With no split edge, the labels are right if every node has a
// row, every row a node, no two components one label, and every component its smallest ID for a label.
import { prefetch } from "../../../lib/base/prefetch";
import { countOf } from "../../../lib/base/text";
import { NONE } from "../numbering/listed-ids";
import { forEachBelow } from "../numbering/turns";
import { createCompare } from "./id-order";
import type { LabelledGraph } from "./labelled-graph";

/** A component's label where its nodes do not agree. */
const MIXED = -2;
/** For `warmComponents`. */
const WARMED: Int32Array = new Int32Array(256);

/** What is known of each component, at the number of its root. */
interface Components {
  /** Its smallest ID, or the record that `--label-by` chooses. */
  smallest: Int32Array;
  labels: Int32Array;
  /** 1 if it shares a label with another. */
  isMerged: Uint8Array;
}

/** Reads what is known of the next nodes' components, so that the cache misses overlap. No result depends on it. */
function warmComponents({ ids, forest }: LabelledGraph, known: Omit<Components, "isMerged">, first: number): void {
  const count = Math.min(WARMED.length, ids.count - first);
  for (let i = 0; i < count; i++) WARMED[i] = forest.parentOf(first + i);
  for (let i = 0; i < count; i++) WARMED[i] = forest.parentOf(WARMED[i]);
  prefetch(known.labels, WARMED, count);
  for (let i = 0; i < count; i++) WARMED[i] = Math.max(0, known.smallest[WARMED[i]]);
  ids.warmIds(WARMED, count);
}

/** Also notes the merges. */
async function describeComponents(graph: LabelledGraph, signal: AbortSignal): Promise<Components> {
  const { ids, forest, faults } = graph;
  const compare = createCompare(ids, graph.rules.order);
  const isBefore = (a: number, b: number): boolean => (graph.compareRecords?.(a, b) || compare(a, b)) < 0;
  const createColumn = (): Int32Array => new Int32Array(ids.count).fill(NONE);
  const [smallest, labels] = [createColumn(), createColumn()];
  const isMerged = new Uint8Array(ids.count);
  /** For each label, the first node that has it, or the label itself if that is such a node. */
  const owners = createColumn();
  await forEachBelow(ids.count, signal, (node: number): void => {
    if (node % WARMED.length === 0) warmComponents(graph, { smallest, labels }, node);
    if (!forest.has(node)) return;
    const root = forest.rootOf(node);
    if (smallest[root] === NONE || isBefore(node, smallest[root])) smallest[root] = node;
    const label = graph.labelOf(node);
    if (label === NONE || label === labels[root]) return;
    labels[root] = labels[root] === NONE ? label : MIXED;
    if (owners[label] === NONE) owners[label] = forest.has(label) && graph.labelOf(label) === label ? label : node;
    if (root === forest.rootOf(owners[label]) || isMerged[root] === 1) return;
    isMerged[root] = 1;
    faults.add(
      "merge",
      () => `${ids.quote(node)} and ${ids.quote(owners[label])} are both labelled ${ids.quote(label)}`,
    );
  });
  return { smallest, labels, isMerged };
}

/** For each label, whether one row has it, or two or more. */
async function countRows(graph: LabelledGraph, signal: AbortSignal): Promise<Uint8Array> {
  const counts = new Uint8Array(graph.ids.count);
  await forEachBelow(counts.length, signal, (id: number): void => {
    if (graph.hasRow(id) && counts[graph.labelOf(id)] < 2) counts[graph.labelOf(id)]++;
  });
  return counts;
}

function checkRow(graph: LabelledGraph, { smallest, labels }: Components, id: number, rowCounts?: Uint8Array): void {
  const { ids, forest, faults, rules } = graph;
  if (!forest.has(id)) {
    if (graph.hasRow(id) && rowCounts?.[graph.labelOf(id)] !== 1)
      faults.add("unknown node", (): string => ids.quote(id));
  } else if (graph.labelOf(id) === NONE) {
    const root = forest.rootOf(id);
    const isOmittedRoot = rules.omitRoots && smallest[root] === id && labels[root] === NONE;
    if (!isOmittedRoot) faults.add("missing row", (): string => ids.quote(id));
  }
}

function checkLabel(graph: LabelledGraph, components: Components, root: number): void {
  const { ids, forest, faults, rules } = graph;
  const smallest = components.smallest[root];
  const label = components.labels[root];
  // An ID that is no root has no label here. A component that is split, merged or without rows is reported as that.
  if (label === smallest || label === NONE || label === MIXED || components.isMerged[root] === 1) return;
  // With no self rows, a label that is no node would leave the grouping right but a root too many in the rows.
  if (rules.partitionOnly && !(rules.omitRoots && !forest.has(label))) return;
  faults.add(graph.compareRecords ? "wrong choice" : "wrong label", (): string => {
    const size = countOf(forest.sizeOf(root), "node");
    return `${ids.quote(label)} should be ${ids.quote(smallest)} (${size})`;
  });
}

export async function diagnoseLabels(graph: LabelledGraph, signal: AbortSignal): Promise<void> {
  graph.makeRoom();
  const components = await describeComponents(graph, signal);
  const rowCounts = graph.mayHaveLoneRows ? await countRows(graph, signal) : undefined;
  await forEachBelow(graph.ids.count, signal, (id: number): void => {
    checkRow(graph, components, id, rowCounts);
    checkLabel(graph, components, id);
  });
}
