import type { TableBudget } from "../numbering/budget";
import type { Links } from "./links";

/** A graph that can be walked: the nodes of each link, and the links of each node. */
export class IncidenceGraph {
  /** The links of node `n` are `incident[offsets[n]]` up to `incident[offsets[n + 1]]`, in the input's order. */
  readonly offsets: Int32Array;
  readonly incident: Int32Array;

  /** An edge with an end that `isCut` is no node's. */
  constructor(
    readonly links: Links,
    readonly nodeCount: number,
    budget: TableBudget,
    isCut?: Uint8Array,
  ) {
    const { members, memberCount } = links;
    budget.spend(4 * (memberCount + nodeCount));
    const offsets = new Int32Array(nodeCount + 1);
    const isKept = (at: number): boolean => !isCut || (isCut[members[at]] | isCut[members[at ^ 1]]) === 0;
    for (let at = 0; at < memberCount; at++) if (isKept(at)) offsets[members[at]]++;
    for (let node = 0; node < nodeCount; node++) offsets[node + 1] += offsets[node];
    const incident = new Int32Array(memberCount);
    for (let link = links.count - 1, at = memberCount - 1; link >= 0; link--) {
      for (const start = links.startOf(link); at >= start; at--)
        if (isKept(at)) incident[--offsets[members[at]]] = link;
    }
    this.offsets = offsets;
    this.incident = incident;
  }
}
