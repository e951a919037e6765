import type { TableBudget } from "../numbering/budget";
import type { Links } from "./links";

/** A graph that can be walked: the nodes of each link, and the links of each node. */
export class IncidenceGraph {
  /** The links of node `n` are `incident[offsets[n]]` up to `incident[offsets[n + 1]]`, in the input's order. */
  readonly offsets: Int32Array;
  readonly incident: Int32Array;

  /** A link for which `isKept` is false is no node's. */
  constructor(
    readonly links: Links,
    readonly nodeCount: number,
    budget: TableBudget,
    isKept: (link: number) => boolean,
  ) {
    const { members, memberCount } = links;
    budget.spend(4 * (memberCount + nodeCount));
    const offsets = new Int32Array(nodeCount + 1);
    const forEachMember = (visit: (node: number, link: number) => void): void => {
      for (let link = links.count - 1; link >= 0; link--)
        for (let at = links.startOf(link), end = isKept(link) ? links.startOf(link + 1) : 0; at < end; at++)
          visit(members[at], link);
    };
    forEachMember((node) => void offsets[node]++);
    for (let node = 0; node < nodeCount; node++) offsets[node + 1] += offsets[node];
    const incident = new Int32Array(memberCount);
    forEachMember((node, link): void => {
      incident[--offsets[node]] = link;
    });
    this.offsets = offsets;
    this.incident = incident;
  }
}
