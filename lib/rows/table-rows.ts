// The rows that some nodes of a labelled table give.
import type { NodeTable } from "../table/node-table";
import { labelOf } from "../union-find/labels";
import type { RowWriter } from "./row-writer";
import { Tag } from "./tags";

const LONE = -1;

export function writeLabels(
  table: NodeTable,
  nodes: Int32Array,
  out: RowWriter,
  omitRoots: boolean,
  tag: number = Tag.none,
): void {
  const { heap } = table;
  for (let i = 0; i < nodes.length; i++) {
    const label = labelOf(heap, nodes[i]);
    if (label !== nodes[i] || !omitRoots) out.node(table, nodes[i]).tab().node(table, label).endRow(tag);
  }
}

/** Whether a node of a labelled table is a component of one. */
export function isLone(table: NodeTable, node: number): boolean {
  return table.heap[node] === LONE;
}

/** The fewest pairs that keep the table's nodes and components: a root has a row only if it is alone. */
export function writeContracted(table: NodeTable, nodes: Int32Array, out: RowWriter): void {
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    const label = labelOf(table.heap, node);
    if (label !== node || isLone(table, node)) out.node(table, node).tab().node(table, label).endRow();
  }
}
