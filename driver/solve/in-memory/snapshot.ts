// The labels of a forest that goes on growing. A refresh finds its changes from them, without reading the old ones twice.

import { NodeOrder } from "../../../lib/graph/node-order";
import type { NodeTable } from "../../../lib/graph/node-table";
import { State } from "../../../lib/graph/table-memory";
import type { Order } from "../../../lib/ids/order";

/** Room for a node and its label, or for the words of small integers of which a third are nodes. */
const BYTES_PER_NODE = 12;
/** A copy of so few words needs no room of its own. */
const FEW_WORDS: number = 2 ** 16;
/** The most of a run's memory that a snapshot may take from the table. */
const MOST_SHARE = 0.25;

/** Points each node at its root, lists the two from `at` on, and returns the list's end. Parents come first. */
function listRoots(heap: Int32Array, nodes: Int32Array, pairs: Int32Array, start: number): number {
  let at = start;
  for (let i = 0; i < nodes.length; i++, at += 2) {
    const node = nodes[i];
    const word = heap[heap[node] - 1];
    heap[node] = word;
    pairs[at] = node;
    pairs[at + 1] = word - 1;
  }
  return at;
}

/** Replaces each root in the list by its component's smallest ID, which the root's word holds meanwhile. */
function replaceRoots(heap: Int32Array, pairs: Int32Array, order: NodeOrder): void {
  for (let at = 0; at < pairs.length; at += 2) {
    const root = pairs[at + 1];
    if (pairs[at] !== root && order.isSmaller(pairs[at], heap[root] - 1)) heap[root] = pairs[at] + 1;
  }
  // Backwards, so that a root comes after its members.
  for (let at = pairs.length - 2; at >= 0; at -= 2) {
    const root = pairs[at + 1];
    pairs[at + 1] = heap[root] - 1;
    if (pairs[at] === root) heap[root] = root + 1;
  }
}

export class Snapshot {
  readonly bytes: number;
  isTaken = false;
  /** The forest's words, if all nodes are small integers that lie close together. A root is then its tree's label. */
  words: Int32Array | undefined;
  /** Otherwise each node and its label, in ascending order, if the table held the expected number of nodes. */
  pairs: Int32Array | undefined;
  private readonly nodes: number;
  private readonly order: Order;

  constructor(nodes: number, order: Order) {
    this.bytes = BYTES_PER_NODE * nodes;
    this.nodes = nodes;
    this.order = order;
  }

  /** No thread may be at work on the table. */
  take(table: NodeTable): void {
    const order = new NodeOrder(table, this.order);
    const denseEnd = table.memory.state[State.denseEnd];
    this.isTaken = true;
    if (order.followsNodes && denseEnd <= Math.max(FEW_WORDS, this.bytes / 4)) {
      this.words = table.heap.slice(0, denseEnd);
      return;
    }
    const pairs = new Int32Array(2 * this.nodes);
    let at = 0;
    table.forEachChunk((nodes): void => {
      at = listRoots(table.heap, nodes, pairs, at);
    });
    if (at !== pairs.length) return;
    if (!order.followsNodes) replaceRoots(table.heap, pairs, order);
    this.pairs = pairs;
  }
}

/** A snapshot of so many nodes, if `memory` has room for it. */
export function planSnapshot(nodes: number | undefined, order: Order, memory: number): Snapshot | undefined {
  return nodes !== undefined && BYTES_PER_NODE * nodes <= MOST_SHARE * memory ? new Snapshot(nodes, order) : undefined;
}
