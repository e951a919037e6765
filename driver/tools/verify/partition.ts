import { growTo } from "../numbering/grow";

/** The true components, by union by size with path halving (Tarjan and van Leeuwen, 1984). The solvers have their own. */
export class TrueComponents {
  nodes = 0;
  private joins = 0;
  /**
   * Two words for each ID, side by side so that one cache miss brings both:
   *
   *   link   0 if the ID is no node; its parent plus one; or, for a root, minus its component's size
   *   value  the caller's
   */
  private words: Int32Array = new Int32Array(0);
  /** The sum of words that were read only to bring them into the cache, which the compiler must not drop. */
  touched = 0;

  /** Makes room for the IDs below `count`. */
  makeRoom(count: number): void {
    this.words = growTo(this.words, 2 * count);
  }

  valueAt(id: number): number {
    return this.words[2 * id + 1];
  }

  setValue(id: number, value: number): void {
    this.words[2 * id + 1] = value;
  }

  /** Brings IDs and their parents into the cache. Loops that only read let their cache misses overlap. */
  prefetch(ids: Int32Array, count: number): void {
    const { words } = this;
    let sum = 0;
    for (let i = 0; i < count; i++) sum ^= words[2 * ids[i]];
    for (let i = 0; i < count; i++) {
      const parent = words[2 * ids[i]] - 1;
      sum ^= words[2 * (parent & ~(parent >> 31))];
    }
    this.touched ^= sum;
  }

  has(id: number): boolean {
    return this.words[2 * id] !== 0;
  }

  join(a: number, b: number): void {
    const { words } = this;
    if (words[2 * a] === 0) this.addNode(a);
    if (words[2 * b] === 0) this.addNode(b);
    const first = this.rootOf(a);
    const second = this.rootOf(b);
    if (first === second) return;
    const larger = words[2 * first] <= words[2 * second] ? first : second;
    const smaller = larger === first ? second : first;
    words[2 * larger] += words[2 * smaller];
    words[2 * smaller] = larger + 1;
    this.joins++;
  }

  private addNode(id: number): void {
    this.words[2 * id] = -1;
    this.nodes++;
  }

  get components(): number {
    return this.nodes - this.joins;
  }

  /** The node that stands for a node's component. */
  rootOf(node: number): number {
    const { words } = this;
    let at = node;
    while (words[2 * at] > 0) {
      const parent = words[2 * at] - 1;
      if (words[2 * parent] < 0) return parent;
      words[2 * at] = words[2 * parent];
      at = words[2 * parent] - 1;
    }
    return at;
  }

  /** Negative for a node that is no root. */
  sizeOf(root: number): number {
    return -this.words[2 * root];
  }
}
