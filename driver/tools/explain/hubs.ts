import type { Chain } from "./chain";
import type { IncidenceGraph } from "./graph";
import type { NodeNames } from "./names";

/** A hub has at least this many links, and this many times the mean. */
const LEAST_LINKS = 10;
const TIMES_THE_MEAN = 3;

/**
 * For each node of a chain, its number of links if it is a hub, and else 0. Only links that bring a new neighbour
 * count: an edge that is repeated makes no hub, and neither does one large clique. Among records, every value has its number
 * and no record does.
 */
export function findChainHubs(
  { links, nodeCount, offsets, incident }: IncidenceGraph,
  chain: Chain,
  names: NodeNames,
): Int32Array {
  const threshold = links.slots ? 0 : Math.max(LEAST_LINKS, (TIMES_THE_MEAN * links.memberCount) / nodeCount);
  const lastMetBy = new Int32Array(nodeCount);
  return chain.nodes.map((node: number, i: number): number => {
    if (links.slots && !names.isValue(node)) return 0;
    if (offsets[node + 1] - offsets[node] < threshold) return 0;
    lastMetBy[node] = i + 1;
    let degree = 0;
    for (const link of incident.subarray(offsets[node], offsets[node + 1])) {
      let isNew = false;
      for (let at = links.startOf(link), end = links.startOf(link + 1); at < end; at++) {
        isNew ||= lastMetBy[links.members[at]] !== i + 1;
        lastMetBy[links.members[at]] = i + 1;
      }
      if (isNew) degree++;
    }
    return degree >= threshold ? degree : 0;
  });
}
