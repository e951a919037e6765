import { growTo } from "../numbering/grow";

/** The true components, by the textbook union-find: by size, with path halving. The solvers have their own. */
export class Partition {
  /** For each ID, 0 if it is no node; else its parent plus one or, for a root, minus its component's size. */
  private links: Int32Array = new Int32Array(0);

  /** Makes room for the IDs below `count`. */
  cover(count: number): void {
    this.links = growTo(this.links, count);
  }

  has(id: number): boolean {
    return this.links[id] !== 0;
  }

  join(a: number, b: number): void {
    const { links } = this;
    if (links[a] === 0) links[a] = -1;
    if (links[b] === 0) links[b] = -1;
    const first = this.rootOf(a);
    const second = this.rootOf(b);
    if (first === second) return;
    const larger = links[first] <= links[second] ? first : second;
    const smaller = larger === first ? second : first;
    links[larger] += links[smaller];
    links[smaller] = larger + 1;
  }

  /** The node that stands for a node's component. */
  rootOf(node: number): number {
    const { links } = this;
    let at = node;
    while (links[at] > 0) {
      const parent = links[at] - 1;
      if (links[parent] < 0) return parent;
      links[at] = links[parent];
      at = links[parent] - 1;
    }
    return at;
  }

  sizeOf(root: number): number {
    return -this.links[root];
  }
}
