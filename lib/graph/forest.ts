// Union-find for many threads, a batch at a time (Tarjan and van Leeuwen, JACM 1984). A node has one word:
//
//   above 0   its parent plus one
//   0         a root, or a number that is no node
//   below 0   a root that is a node for certain. Once the forest is flat, minus the size of its component.
//
// A root is only ever linked to a smaller one, so no circle can form, and each root is its component's smallest
// node. Threads find and compare roots freely, and shorten paths freely too, since any ancestor is a right parent.
// Only a root's word changes under the lock, which is taken once for a batch, when all its words are in the cache.
//
// The loops over a batch are arrow functions: V8 then compiles them with the arrays' addresses as constants.
import { acquire, type Lock, release } from "../base/lock";
import { prefetch } from "../base/prefetch";
import { BATCH_PAIRS } from "../ids/pair-batch";
import type { Records } from "./records";
import { PAGE_SIZE } from "./table-memory";

const LONE = -1;

/** The nodes that `Forest.list` can list. A member is a node that is no root. */
export const Listed = { roots: 0, members: 1, all: 2 } as const;
export type Listed = (typeof Listed)[keyof typeof Listed];

/** Paths are followed for a whole batch at once up to this length, and then one by one. */
const BATCHED_STEPS = 4;
const BATCH: number = Math.max(2 * BATCH_PAIRS, PAGE_SIZE) + 2;

/** The order of nodes by their IDs, or by the hashes of those. */
export interface IdOrder {
  records: Records;
  isNatural: boolean;
  isHashed: boolean;
  /** True if some members, such as keys' values, are never flattened. Linking then marks each root as a node itself. */
  marksRoots?: boolean;
}

/** A node's parent, or a root itself. It takes no branch. */
function parentOf(word: number, node: number): number {
  return node ^ ((node ^ (word - 1)) & ((0 - word) >> 31));
}

const EMPTY_PAGE: Uint8Array = new Uint8Array(4 * PAGE_SIZE);

/** Most pages of a small graph's dense range are empty. A native comparison finds that out faster than a cold loop. */
function isEmptyPage(words: Int32Array, start: number): boolean {
  if ((words[start] | words[start + 1] | words[start + 2] | words[start + 3]) !== 0) return false;
  const { buffer, byteOffset, byteLength } = words.subarray(start, start + PAGE_SIZE);
  return Buffer.compare(new Uint8Array(buffer, byteOffset, byteLength), EMPTY_PAGE) === 0;
}

export class Forest {
  // `pending` holds the nodes of a batch, and `roots` their roots. For each node whose root is not found yet, `places`
  // holds its index in `pending`, and `ancestors` the highest ancestor that has been reached.
  private readonly pending: Int32Array = new Int32Array(BATCH);
  private readonly roots: Int32Array = new Int32Array(BATCH);
  private readonly places: Int32Array = new Int32Array(BATCH);
  private readonly ancestors: Int32Array = new Int32Array(BATCH);

  /** `words` has one word for each number, at first 0. With no `order`, a lower number is the smaller node. */
  constructor(
    private readonly words: Int32Array,
    private readonly lock: Lock,
    private readonly order?: IdOrder,
  ) {}

  /** Links up to a batch of pairs. A pair of a node with itself only makes it a node. */
  linkPairs(nodes: Int32Array, count: number): void {
    prefetch(this.words, nodes, count);
    const unlinked = this.listUnlinked(nodes, count);
    this.findRoots(unlinked, false);
    this.order?.records.prefetch(this.roots, unlinked);
    const ordered = this.orderRoots(unlinked);
    if (ordered === 0) return;
    acquire(this.lock);
    this.linkRoots(ordered);
    if (this.order?.marksRoots) this.markRoots(ordered);
    release(this.lock);
  }

  /** Makes numbers into nodes, and links nothing. */
  addNodes(nodes: Int32Array, count: number): void {
    const { words } = this;
    prefetch(words, nodes, count);
    for (let i = 0; i < count; i++) if (words[nodes[i]] === 0) words[nodes[i]] = LONE;
  }

  /** Returns a node's root, and halves the path to it on the way. */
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

  /** Links two roots, in a forest that one thread has to itself. Returns the one that stays a root. */
  joinRoots(a: number, b: number): number {
    const low = this.smallerOf(a, b);
    this.words[a ^ b ^ low] = low + 1;
    return low;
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
    const count = this.list(start, this.pending, Listed.members);
    if (count === 0) return;
    this.findRoots(count, true);
    acquire(this.lock);
    this.countMembers(count);
    release(this.lock);
  }

  /** Puts the wanted nodes of a page into `nodes`, and returns how many they are. */
  readonly list = (start: number, nodes: Int32Array, wanted: Listed): number => {
    const { words } = this;
    if (isEmptyPage(words, start)) return 0;
    // A root's word is below 0 and a member's above, so these masks choose them without a branch.
    const roots = wanted === Listed.members ? 0 : -1;
    const others = wanted === Listed.roots ? 0 : -1;
    let count = 0;
    for (let node = start, end = start + PAGE_SIZE; node < end; node++) {
      const word = words[node];
      nodes[count] = node;
      count = (count + (((word & roots) | ((0 - word) & others)) >>> 31)) | 0;
    }
    return count;
  };

  /** A node's root. The forest must be flat. */
  rootOf(node: number): number {
    return parentOf(this.words[node], node);
  }

  /** In a flat forest: the size of a root's component, and 0 or less for any other number. */
  sizeOf(root: number): number {
    return 0 - this.words[root];
  }

  /** Lets a page of a flat forest take more pairs, by forgetting the sizes of its components. */
  reopen(start: number): void {
    const { words } = this;
    for (let node = start; node < start + PAGE_SIZE; node++) if (words[node] < LONE) words[node] = LONE;
  }

  /** Moves nodes to unused numbers that have the same place in the order. `pages` are the starts of all that may hold one, or a child of one. */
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
  private readonly listUnlinked = (nodes: Int32Array, count: number): number => {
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
  };

  /** Finds the pending nodes' roots, and points the nodes at them. The nodes' own words must be in the cache. */
  private readonly findRoots = (count: number, isLinked: boolean): void => {
    const { words, pending, roots, places, ancestors } = this;
    let left = 0;
    for (let i = 0; i < count; i++) {
      const word = words[pending[i]];
      roots[i] = parentOf(word, pending[i]);
      places[left] = i;
      ancestors[left] = word - 1;
      left = (left + ((0 - word) >>> 31)) | 0;
    }
    for (let step = 1; left > 0; step++) {
      prefetch(words, ancestors, left);
      const climbing = left;
      left = 0;
      for (let i = 0; i < climbing; i++) {
        const word = words[ancestors[i]];
        places[left] = places[i];
        ancestors[left] = word - 1;
        left = (left + ((0 - word) >>> 31)) | 0;
      }
      for (let i = 0; i < left; i++) {
        if (step >= BATCHED_STEPS) ancestors[i] = isLinked ? this.compress(ancestors[i]) : this.findRoot(ancestors[i]);
        roots[places[i]] = ancestors[i];
        words[pending[places[i]]] = ancestors[i] + 1;
      }
    }
  };

  /** Like `findRoot`, for after the last link. It writes only roots, so it cannot undo another thread's flattening. */
  private compress(start: number): number {
    const { words } = this;
    let root = start;
    while (words[root] > 0) root = words[root] - 1;
    for (let node = start; node !== root; ) {
      const next = words[node] - 1;
      words[node] = root + 1;
      node = next;
    }
    return root;
  }

  /** Keeps the pairs of roots that change the forest, each with its smaller root first. */
  private readonly orderRoots = (count: number): number => {
    const { words, roots } = this;
    let kept = 0;
    for (let i = 0; i < count; i += 2) {
      const a = roots[i];
      const b = roots[i + 1];
      if (a === b && words[a] !== 0) continue;
      const low = this.smallerOf(a, b);
      roots[kept] = low;
      roots[kept + 1] = a ^ b ^ low;
      kept += 2;
    }
    return kept;
  };

  private smallerOf(a: number, b: number): number {
    const { order } = this;
    if (order?.isHashed) return order.records.precedes(a, b) ? a : b;
    return b ^ ((a ^ b) & (0 - +(order ? order.records.isSmaller(a, b, order.isNatural) : a < b)));
  }

  /** Links the pairs of roots, under the lock. If another thread has linked the larger meanwhile, both are found again. */
  private readonly linkRoots = (count: number): void => {
    const { words, roots } = this;
    for (let i = 0; i < count; i += 2) {
      let low = roots[i];
      let high = roots[i + 1];
      if (words[high] > 0) {
        const a = this.findRoot(low);
        const b = this.findRoot(high);
        low = this.smallerOf(a, b);
        high = a ^ b ^ low;
      }
      words[high] = low === high ? LONE : low + 1;
    }
  };

  /** Marks the smaller root of each pair as a node. It runs under the lock, after `linkRoots`. */
  private markRoots(count: number): void {
    const { words, roots } = this;
    for (let i = 0; i < count; i += 2) if (words[roots[i]] === 0) words[roots[i]] = LONE;
  }

  /** Adds the pending nodes to their roots' sizes, under the lock. A root's first member counts the root too. */
  private readonly countMembers = (count: number): void => {
    const { words, roots } = this;
    for (let i = 0; i < count; i++) {
      const word = words[roots[i]];
      words[roots[i]] = word - 2 + (word >>> 31);
    }
  };
}
