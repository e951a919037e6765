import { BATCH_PAIRS, type PairBatch } from "../ids/pair-batch";
import type { NodeTable } from "./node-table";

/**
 * Union-find in a table's words. A node's word is its parent plus one, and a parent is always a lower node, so
 * threads need no lock: only the link of a root takes an atomic step, and any ancestor is a right parent.
 */
export class Forest {
  private readonly table: NodeTable;
  private readonly heap: Int32Array;
  private readonly isShared: boolean;
  private readonly pending: Int32Array = new Int32Array(2 * BATCH_PAIRS + 2);

  constructor(table: NodeTable) {
    this.table = table;
    this.heap = table.heap;
    this.isShared = table.memory.threads > 1;
  }

  /** Links a batch's pairs. The table must have room for it. */
  add(batch: PairBatch): void {
    this.table.resolve(batch);
    const { pending } = this;
    const count = listUnlinked(this.heap, batch.refs, batch.refCount, pending);
    for (let i = 0; i < count; i += 2) this.link(pending[i], pending[i + 1]);
  }

  link(a: number, b: number): void {
    const { heap } = this;
    for (;;) {
      const first = findRoot(heap, a);
      const second = findRoot(heap, b);
      const low = first < second ? first : second;
      const high = first ^ second ^ low;
      if (heap[low] === 0) this.replace(low, 0, low + 1);
      if (low === high) return;
      const word = heap[high];
      if ((word === 0 || word === high + 1) && this.replace(high, word, low + 1)) return;
    }
  }

  /** False if another thread changed the word first. */
  private replace(node: number, old: number, word: number): boolean {
    if (old === 0) this.table.notePresent(node);
    if (this.isShared) return Atomics.compareExchange(this.heap, node, old, word) === old;
    this.heap[node] = word;
    return true;
  }
}

/**
 * Keeps the pairs whose ends do not share a parent, which in a large graph are few. It has no branch that depends on
 * the words, so their cache misses overlap.
 */
function listUnlinked(heap: Int32Array, nodes: Int32Array, count: number, unlinked: Int32Array): number {
  let kept = 0;
  for (let i = 0; i < count; i += 2) {
    const a = nodes[i];
    const b = nodes[i + 1];
    const word = heap[a];
    const differs = (word ^ heap[b]) | ((word - 1) >>> 31);
    unlinked[kept] = a;
    unlinked[kept + 1] = b;
    kept = (kept + (((0 - differs) >>> 31) << 1)) | 0;
  }
  return kept;
}

/** Halves the path on the way. An absent node is its own root. */
export function findRoot(heap: Int32Array, start: number): number {
  let node = start;
  for (;;) {
    const parent = heap[node] - 1;
    if (parent < 0 || parent === node) return node;
    const above = heap[parent] - 1;
    if (above === parent) return parent;
    heap[node] = above + 1;
    node = above;
  }
}
