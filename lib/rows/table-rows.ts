// The rows that some nodes of a labelled table give.
import type { NodeTable } from "../graph/node-table";
import type { RowWriter } from "./row-writer";
import { Tag } from "./tags";

const LONE = -1;

/** Which nodes give a row: all, all but roots, or the fewest that keep the table's nodes and components. */
export type RowKind = "labels" | "members" | "contracted";

/** A root gives a row if its word, minus its component's size, is at least this. */
const LEAST_ROOT_WORD: Record<RowKind, number> = { labels: -(2 ** 31), members: 0, contracted: LONE };

export function writeRows(
  table: NodeTable,
  nodes: Int32Array,
  kind: RowKind,
  out: RowWriter,
  tag: number = Tag.none,
): void {
  for (let done = 0; done < nodes.length; out.endPart())
    done = out.labels(table, nodes, done, LEAST_ROOT_WORD[kind], tag);
}

/** Whether a node of a labelled table is a component of one. */
export function isLone(table: NodeTable, node: number): boolean {
  return table.heap[node] === LONE;
}
