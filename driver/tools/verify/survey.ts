import type { Order } from "../../../lib/ids/order";
import { type Evidence, NONE } from "./evidence";
import { createIsBefore } from "./id-order";

/** A component's label where its nodes do not agree. */
export const MIXED = -2;

/** How many nodes are surveyed together, so that their cache misses overlap. */
const CHUNK = 256;

/** Goes through the nodes once, for each component's smallest ID and label, and notes labels that two of them bear. */
export class Survey {
  /** Two words for each root: the smallest ID and the label, each plus one. */
  private readonly words: Int32Array;
  /** By label, the node that it belongs to, plus one. */
  private readonly owners: Int32Array;
  /** By root, whether the component shares a label with another. */
  readonly isMerged: Uint8Array;
  private readonly nodes: Int32Array = new Int32Array(CHUNK);
  private readonly roots: Int32Array = new Int32Array(CHUNK);
  private readonly rivals: Int32Array = new Int32Array(CHUNK);
  private readonly evidence: Evidence;
  private readonly isBefore: (a: number, b: number) => boolean;

  constructor(evidence: Evidence, order: Order) {
    const { ids } = evidence;
    this.words = new Int32Array(2 * ids.count);
    this.owners = new Int32Array(ids.count);
    this.isMerged = new Uint8Array(ids.count);
    this.evidence = evidence;
    this.isBefore = createIsBefore(ids, order);
    for (let first = 0; first < ids.count; first += CHUNK) this.addChunk(first, Math.min(first + CHUNK, ids.count));
  }

  smallestOf(root: number): number {
    return this.words[2 * root] - 1;
  }

  labelOf(root: number): number {
    return this.words[2 * root + 1] - 1;
  }

  private addChunk(first: number, end: number): void {
    const { evidence, nodes, roots, rivals, words } = this;
    const { ids, truth } = evidence;
    let count = 0;
    for (let id = first; id < end; id++) if (truth.has(id)) nodes[count++] = id;
    truth.prefetch(nodes, count);
    for (let i = 0; i < count; i++) roots[i] = truth.rootOf(nodes[i]);
    for (let i = 0; i < count; i++) rivals[i] = words[2 * roots[i]];
    for (let i = 0; i < count; i++) rivals[i] = rivals[i] === 0 ? nodes[i] : rivals[i] - 1;
    ids.prefetch(rivals, count);
    for (let i = 0; i < count; i++) {
      const node = nodes[i];
      const root = roots[i];
      const smallest = this.smallestOf(root);
      if (smallest === NONE || this.isBefore(node, smallest)) words[2 * root] = node + 1;
      const label = evidence.labelOf(node);
      if (label === NONE || label === this.labelOf(root)) continue;
      words[2 * root + 1] = (this.labelOf(root) === NONE ? label : MIXED) + 1;
      this.claimLabel(label, node, root);
    }
  }

  private claimLabel(label: number, node: number, root: number): void {
    const { evidence, owners, isMerged } = this;
    const { truth } = evidence;
    // A label that is a node with that very label belongs to that node's component, whichever row came first.
    if (owners[label] === 0) owners[label] = (truth.has(label) && evidence.labelOf(label) === label ? label : node) + 1;
    const owner = owners[label] - 1;
    if (root === truth.rootOf(owner) || isMerged[root] === 1) return;
    isMerged[root] = 1;
    noteMerge(evidence, node, owner, label);
  }
}

function noteMerge({ ids, faults }: Evidence, node: number, other: number, label: number): void {
  faults.add("merge", (): string => `${ids.quote(node)} and ${ids.quote(other)} are both labelled ${ids.quote(label)}`);
}
