import type { IncidenceGraph } from "./graph";

/** Link `i` joins node `i` to node `i + 1`. */
export interface Chain {
  nodes: Int32Array;
  links: Int32Array;
}

/** What a search keeps for each node. */
export const SEARCH_BYTES_PER_NODE = 24;

/**
 * A breadth-first search, in which a clique is one step. Of the shortest chains to a node it keeps one whose lowest
 * score is highest, so that a link is not blamed where a better one does the same.
 */
export class BreadthFirstSearch {
  private reached = 0;
  /** For each node, its distance plus one; 0 if it was not reached. */
  private readonly depths: Int32Array;
  private readonly previous: Int32Array;
  private readonly via: Int32Array;

  constructor({ links, nodeCount, offsets, incident }: IncidenceGraph, source: number, target: number) {
    const { members, scores } = links;
    const depths = new Int32Array(nodeCount);
    const previous = new Int32Array(nodeCount);
    const via = new Int32Array(nodeCount);
    const lowest = new Float64Array(nodeCount);
    const queue = new Int32Array(nodeCount);
    const isWalked = new Uint8Array(links.count);
    depths[source] = 1;
    lowest[source] = Number.POSITIVE_INFINITY;
    queue[this.reached++] = source;
    for (let head = 0; head < this.reached && depths[queue[head]] !== depths[target]; head++) {
      const node = queue[head];
      const depth = depths[node] + 1;
      for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
        const link = incident[slot];
        if (isWalked[link] === 1) continue;
        isWalked[link] = 1;
        const score = scores === undefined ? 0 : scores[link];
        const low = Math.min(lowest[node], score);
        for (let at = links.startOf(link), end = links.startOf(link + 1); at < end; at++) {
          const next = members[at];
          if (depths[next] === 0) queue[this.reached++] = next;
          else if (scores === undefined || depths[next] !== depth) continue;
          else if (low < lowest[next] || (low === lowest[next] && score <= scores[via[next]])) continue;
          depths[next] = depth;
          previous[next] = node;
          via[next] = link;
          lowest[next] = low;
        }
      }
    }
    this.depths = depths;
    this.previous = previous;
    this.via = via;
  }

  hasReached(node: number): boolean {
    return this.depths[node] > 0;
  }

  chainTo(target: number): Chain | undefined {
    const length = this.depths[target] - 1;
    if (length < 0) return undefined;
    const chain: Chain = { nodes: new Int32Array(length + 1), links: new Int32Array(length) };
    chain.nodes[length] = target;
    for (let i = length - 1; i >= 0; i--) {
      chain.links[i] = this.via[chain.nodes[i + 1]];
      chain.nodes[i] = this.previous[chain.nodes[i + 1]];
    }
    return chain;
  }
}
