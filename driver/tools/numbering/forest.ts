import { prefetch } from "../../../lib/base/prefetch";
import { growTo } from "./grow";

/** The true components, by union by size with path halving (Tarjan and van Leeuwen, 1984). The solvers have their own. */
export class Forest {
  nodes = 0;
  components = 0;
  /** For each ID: 0 if it is no node; its parent plus one; or, for a root, minus the size of its component. */
  private links: Int32Array = new Int32Array(0);

  /** Makes room for the IDs below `count`. */
  makeRoom(count: number): void {
    this.links = growTo(this.links, count);
  }

  has(id: number): boolean {
    return this.links[id] !== 0;
  }

  /** Joins the two ends of each pair. */
  joinAll(ends: Int32Array): void {
    prefetch(this.links, ends, ends.length);
    for (let i = 0; i < ends.length; i += 2) this.join(ends[i], ends[i + 1]);
  }

  /** Makes both IDs nodes, and their components one. */
  join(a: number, b: number): void {
    if (!this.has(a)) this.addNode(a);
    if (!this.has(b)) this.addNode(b);
    const first = this.rootOf(a);
    const second = this.rootOf(b);
    if (first === second) return;
    const larger = this.sizeOf(first) >= this.sizeOf(second) ? first : second;
    const smaller = larger === first ? second : first;
    this.links[larger] += this.links[smaller];
    this.links[smaller] = larger + 1;
    this.components--;
  }

  /** The node that stands for a node's component. */
  rootOf(node: number): number {
    const { links } = this;
    let at = node;
    while (links[at] > 0) {
      const parent = links[at] - 1;
      if (links[parent] > 0) links[at] = links[parent];
      at = links[at] - 1;
    }
    return at;
  }

  /** A root, and an ID that is no node, are their own. */
  parentOf(id: number): number {
    const parent = this.links[id] - 1;
    // It chooses without a branch, as one that is guessed wrong would make a loop wait for each cache miss.
    return parent ^ ((parent ^ id) & (parent >> 31));
  }

  sizeOf(root: number): number {
    return -this.links[root];
  }

  private addNode(id: number): void {
    this.links[id] = -1;
    this.nodes++;
    this.components++;
  }
}
