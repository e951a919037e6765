import type { Chain } from "./chain";
import type { IncidenceGraph } from "./graph";

const VISITED = -1;

/** 1 for each node and link of a chain that every chain between its ends needs. The ends themselves have 0. */
export interface Cuts {
  nodes: Uint8Array;
  links: Uint8Array;
}

/**
 * Finds the cuts in linear time. The chain's nodes and links take the positions 1, 2, 3 and so on, in turn. A search
 * starts at each and stops wherever it meets the chain; a position is a cut if no earlier search met it further on.
 */
export function findCuts({ links, nodeCount, offsets, incident }: IncidenceGraph, chain: Chain): Cuts {
  const { members } = links;
  const nodePositions = new Int32Array(nodeCount);
  const linkPositions = new Int32Array(links.count);
  for (const [i, node] of chain.nodes.entries()) nodePositions[node] = 2 * i + 1;
  for (const [i, link] of chain.links.entries()) linkPositions[link] = 2 * i + 2;
  const stack = new Int32Array(nodeCount);
  const last = 2 * chain.links.length + 1;
  let height = 0;
  let furthest = 0;

  const crossLink = (link: number): void => {
    for (let at = links.startOf(link), end = links.startOf(link + 1); at < end; at++) {
      const node = members[at];
      furthest = Math.max(furthest, nodePositions[node]);
      if (nodePositions[node] !== 0) continue;
      nodePositions[node] = VISITED;
      stack[height++] = node;
    }
  };
  const leaveNode = (node: number): void => {
    for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
      const link = incident[slot];
      if (linkPositions[link] !== 0) {
        furthest = Math.max(furthest, linkPositions[link]);
      } else {
        linkPositions[link] = VISITED;
        crossLink(link);
      }
    }
  };

  const cuts: Cuts = { nodes: new Uint8Array(chain.nodes.length), links: new Uint8Array(chain.links.length) };
  for (let position = 1; position < last; position++) {
    const i = (position - 1) >> 1;
    const isNode = position % 2 === 1;
    if (position > 1 && furthest <= position) (isNode ? cuts.nodes : cuts.links)[i] = 1;
    if (isNode) leaveNode(chain.nodes[i]);
    else crossLink(chain.links[i]);
    while (height > 0 && furthest < last) leaveNode(stack[--height]);
  }
  return cuts;
}
