import { checkRange, MAX_COUNT, putEdge, type SyntheticGraph } from "./graph";
import type { ShapeOptions } from "./options";
import type { Random } from "./random";

/** Each edge joins two different nodes, drawn evenly. */
export function buildRandom({ nodes, edges = 3 * nodes }: ShapeOptions, random: Random): SyntheticGraph {
  checkRange("--nodes", nodes, 2);
  checkRange("--edges", edges, 0);
  function fill(line: number, to: Float64Array): number {
    random.seek(line);
    const from = random.below(nodes);
    const other = random.below(nodes - 1);
    return putEdge(from, other < from ? other : other + 1, to);
  }
  return { nodes, lines: edges, widest: 2, fill };
}

/**
 * In a cluster, each node is linked to the next two. Bridge i joins a random node of cluster i to one of cluster
 * i + 1, so that each bridge takes away one component.
 */
export function buildClusters({ clusters, size, bridges }: ShapeOptions, random: Random): SyntheticGraph {
  checkRange("--clusters", clusters, 1);
  checkRange("--size", size, 2);
  checkRange("--bridges", bridges, 0, clusters - 1);
  const linesEach = 2 * size - 3;
  const inner = clusters * linesEach;
  function fill(line: number, to: Float64Array): number {
    if (line >= inner) {
      const first = (line - inner) * size;
      random.seek(line);
      return putEdge(first + random.below(size), first + size + random.below(size), to);
    }
    const cluster = Math.floor(line / linesEach);
    const within = line - cluster * linesEach;
    const node = cluster * size + Math.floor(within / 2);
    return putEdge(node, node + 1 + (within & 1), to);
  }
  return { nodes: clusters * size, lines: inner + bridges, widest: 2, fill };
}

/** Where a 16-bit draw passes from one quarter of the matrix to the next, at Graph500's 0.57, 0.19, 0.19 and 0.05. */
const TOP_LEFT_END: number = Math.round(0.57 * 2 ** 16);
const TOP_RIGHT_END: number = Math.round(0.76 * 2 ** 16);
const BOTTOM_LEFT_END: number = Math.round(0.95 * 2 ** 16);

/** R-MAT (Chakrabarti, Zhan and Faloutsos, 2004): an edge picks a quarter of the adjacency matrix, `scale` times. */
export function buildRmat({ scale, edges = 8 * 2 ** scale }: ShapeOptions, random: Random): SyntheticGraph {
  checkRange("--scale", scale, 1, Math.log2(MAX_COUNT));
  checkRange("--edges", edges, 0);
  function fill(line: number, to: Float64Array): number {
    random.seek(line);
    let row = 0;
    let column = 0;
    let draws = 0;
    for (let level = 0; level < scale; level++) {
      draws = (level & 1) === 0 ? random.word() : draws >> 16;
      const draw = draws & 0xffff;
      // By sign bits: branches that go at random would take most of the time.
      const isBottom = (TOP_RIGHT_END - 1 - draw) >>> 31;
      const isRight = ((TOP_LEFT_END - 1 - draw) ^ (TOP_RIGHT_END - 1 - draw) ^ (BOTTOM_LEFT_END - 1 - draw)) >>> 31;
      row = 2 * row + isBottom;
      column = 2 * column + isRight;
    }
    return putEdge(row, column, to);
  }
  return { nodes: 2 ** scale, lines: edges, widest: 2, fill };
}
