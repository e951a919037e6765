// Turns a forest into labels in place, with no further memory. Afterwards the word of a component's smallest ID is
// minus the component's size, and the word of each other member is that node plus one.

import type { Order } from "../ids/order";
import { Census, type CensusResult } from "./census";
import { NodeOrder } from "./node-order";
import type { NodeTable } from "./node-table";

/** Points each node at its root, and each root forward at its component's smallest ID. Parents come first. */
function findSmallest(heap: Int32Array, nodes: Int32Array, order: NodeOrder): void {
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    const parent = heap[node] - 1;
    if (parent === node) continue;
    const root = Math.min(parent, heap[parent] - 1);
    heap[node] = root + 1;
    if (order.isSmaller(node, heap[root] - 1)) heap[root] = node + 1;
  }
}

function assignLabels(heap: Int32Array, nodes: Int32Array): void {
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    const next = heap[node] - 1;
    if (next >= node) {
      heap[next] = next === node ? -1 : -2;
    } else if (next >= 0) {
      const label = labelOf(heap, next);
      heap[node] = label + 1;
      heap[label]--;
    }
  }
}

export function labelForest(table: NodeTable, order: Order): void {
  const nodeOrder = new NodeOrder(table, order);
  if (!nodeOrder.followsNodes) table.forEachChunk((nodes) => findSmallest(table.heap, nodes, nodeOrder));
  table.forEachChunk((nodes) => assignLabels(table.heap, nodes));
}

/** The node that labels a node of a labelled table. */
export function labelOf(heap: Int32Array, node: number): number {
  const word = heap[node];
  return word < 0 ? node : word - 1;
}

/** The census of a table in which each label's word is minus its component's size, and no other word is negative. */
export function takeCensus(table: NodeTable, order: Order): CensusResult {
  const { heap } = table;
  const nodeOrder = new NodeOrder(table, order);
  const census = new Census<number>((a, b) => nodeOrder.isSmaller(a, b));
  for (let chunk = 0; chunk < table.chunkCount; chunk++) {
    const labels = table.listChunk(chunk, true);
    for (let i = 0; i < labels.length; i++) census.add(labels[i], -heap[labels[i]]);
  }
  return census.result((node) => table.idOf(node));
}
