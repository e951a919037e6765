// Union-find with path halving, for many threads and with no lock (Anderson and Woll, STOC 1991; Jayanti and Tarjan,
// PODC 2016). A node has one word:
//
//   above 0   its parent plus one
//   0         a root, or a number that is no node
//   below 0   a root that is a node for certain. Once the forest is flat, minus the size of its component.
//
// A root is only ever linked to a smaller one, so no circle can form, and each root is its component's smallest
// node. Only that link takes an atomic step: halving may race, since any ancestor is a right parent.
import { prefetch } from "../base/prefetch";
import { BATCH_PAIRS } from "../ids/pair-batch";
import type { Records } from "./records";
import { PAGE_SIZE } from "./table-memory";

const LONE = -1;
const PREFETCHED_STEPS = 3;
const BATCH: number = Math.max(2 * BATCH_PAIRS, PAGE_SIZE) + 2;

/** The order of nodes by their IDs. */
export interface IdOrder {
  records: Records;
  isNatural: boolean;
}

/** A node's parent, or a root itself. It takes no branch. */
function parentOf(word: number, node: number): number {
  return node ^ ((node ^ (word - 1)) & ((0 - word) >> 31));
}

/** Puts the parents of those nodes that have one into `parents`, and returns how many. It takes no branch. */
function listParents(words: Int32Array, nodes: Int32Array, count: number, parents: Int32Array): number {
  let found = 0;
  for (let i = 0; i < count; i++) {
    const word = words[nodes[i]];
    parents[found] = word - 1;
    found = (found + ((0 - word) >>> 31)) | 0;
  }
  return found;
}

export class Forest {
  private readonly words: Int32Array;
  private readonly isShared: boolean;
  private readonly order: IdOrder | undefined;
  private readonly pending: Int32Array = new Int32Array(BATCH);
  private readonly ancestors: Int32Array = new Int32Array(BATCH);

  /** With no `order`, a lower number is the smaller node. */
  constructor(words: Int32Array, isShared: boolean, order?: IdOrder) {
    this.words = words;
    this.isShared = isShared;
    this.order = order;
  }

  /** Links up to a batch of pairs. A pair of a node with itself only makes it a node. */
  linkPairs(nodes: Int32Array, count: number): void {
    const { pending, order } = this;
    prefetch(this.words, nodes, count);
    const unlinked = this.listUnlinked(nodes, count);
    this.prefetchPaths(unlinked);
    if (order?.records.hasRecords) {
      for (let i = 0; i < unlinked; i++) pending[i] = this.findRoot(pending[i]);
      order.records.prefetch(pending, unlinked);
    }
    for (let i = 0; i < unlinked; i += 2) this.link(pending[i], pending[i + 1]);
  }

  findRoot(start: number): number {
    const { words } = this;
    for (let node = start; ; ) {
      const parent = words[node] - 1;
      if (parent < 0) return node;
      const above = words[parent];
      if (above <= 0) return parent;
      words[node] = above;
      node = above - 1;
    }
  }

  /** Whether a node is a root or that root's child, as far as this thread can tell. */
  isAtRoot(node: number, root: number): boolean {
    return parentOf(this.words[node], node) === root;
  }

  /**
   * Points the nodes of a page of numbers at their roots, and adds them to their components' sizes. After the last
   * link, do this once for every page, in any order and on any thread. The forest is then flat.
   */
  flatten(start: number): void {
    const { words, pending } = this;
    const count = this.list(start, pending, 0, -1);
    this.prefetchPaths(count);
    let last = 0;
    let run = 0;
    for (let i = 0; i < count; i++) {
      let root = words[pending[i]] - 1;
      while (words[root] > 0) root = words[root] - 1;
      // Every write here is a root, so no thread can undo another's.
      for (let node = pending[i], next = words[node] - 1; next !== root; node = next, next = words[node] - 1) {
        words[node] = root + 1;
      }
      if (root !== last) {
        if (run > 0) this.addMembers(last, run);
        last = root;
        run = 0;
      }
      run++;
    }
    if (run > 0) this.addMembers(last, run);
  }

  /** Puts a page's roots, its other nodes, or both into `nodes`, by masks of 0 or -1. Returns how many. */
  list(start: number, nodes: Int32Array, roots: number, others: number): number {
    const { words } = this;
    let count = 0;
    for (let node = start, end = start + PAGE_SIZE; node < end; node++) {
      const word = words[node];
      nodes[count] = node;
      count = (count + (((word & roots) | ((0 - word) & others)) >>> 31)) | 0;
    }
    return count;
  }

  /** In a flat forest. */
  rootOf(node: number): number {
    return parentOf(this.words[node], node);
  }

  /** In a flat forest: the size of a root's component, and 0 or less for any other number. */
  sizeOf(root: number): number {
    return 0 - this.words[root];
  }

  /** Moves nodes to unused numbers that have the same place in the order. `pages` are the starts of all in use. */
  renumber(forEachMove: (visit: (from: number, to: number) => void) => void, pages: number[]): void {
    const { words } = this;
    // For a moment, the word of an old number says where its node went.
    forEachMove((from, to): void => {
      words[to] = words[from];
      words[from] = LONE - 1 - to;
    });
    for (const start of pages) {
      for (let node = start; node < start + PAGE_SIZE; node++) {
        if (words[node] > 0 && words[words[node] - 1] < LONE) words[node] = LONE - words[words[node] - 1];
      }
    }
    forEachMove((from): void => {
      words[from] = 0;
    });
  }

  /** Keeps the pairs whose ends do not share a parent. It takes no branch. */
  private listUnlinked(nodes: Int32Array, count: number): number {
    const { words, pending } = this;
    let kept = 0;
    for (let i = 0; i < count; i += 2) {
      const a = nodes[i];
      const b = nodes[i + 1];
      const word = words[a];
      const differs = (word ^ words[b]) | ((word - 1) >>> 31);
      pending[kept] = a;
      pending[kept + 1] = b;
      kept = (kept + (((differs | (0 - differs)) >>> 31) << 1)) | 0;
    }
    return kept;
  }

  /** Brings the pending nodes' ancestors into the cache, one step for all at a time. Their own words are there. */
  private prefetchPaths(count: number): void {
    const { words, ancestors } = this;
    for (let step = 0, nodes = this.pending, left = count; step < PREFETCHED_STEPS && left > 0; step++) {
      left = listParents(words, nodes, left, ancestors);
      nodes = ancestors;
      prefetch(words, ancestors, left);
    }
  }

  private link(a: number, b: number): void {
    const { words, order } = this;
    for (;;) {
      const first = this.findRoot(a);
      const second = this.findRoot(b);
      if (first === second) {
        if (a === b && words[first] === 0) this.replace(first, 0, LONE);
        return;
      }
      const isFirstSmaller = order ? order.records.isSmaller(first, second, order.isNatural) : first < second;
      const low = second ^ ((first ^ second) & (0 - +isFirstSmaller));
      const high = first ^ second ^ low;
      const word = words[high];
      if (word <= 0 && this.replace(high, word, low + 1)) return;
    }
  }

  /** False if another thread changed the word first. */
  private replace(node: number, old: number, word: number): boolean {
    if (this.isShared) return Atomics.compareExchange(this.words, node, old, word) === old;
    this.words[node] = word;
    return true;
  }

  /** Whoever first finds a root's word at 0 counts the root too. */
  private addMembers(root: number, count: number): void {
    for (let word = this.words[root]; !this.replace(root, word, Math.min(word, LONE) - count); )
      word = this.words[root];
  }
}
