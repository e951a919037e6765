// The graphs whose shape owes nothing to the seed. One node alone is written as a self-loop, so that it gets a label.
import { checkRange, putEdge, type SyntheticGraph } from "./graph";
import type { ShapeOptions } from "./options";

const LONE_NODE: SyntheticGraph = { nodes: 1, lines: 1, widest: 2, fill: (_line, to): number => putEdge(0, 0, to) };

export function buildChain({ nodes }: Pick<ShapeOptions, "nodes">): SyntheticGraph {
  checkRange("--nodes", nodes, 1);
  if (nodes === 1) return LONE_NODE;
  return { nodes, lines: nodes - 1, widest: 2, fill: (line, to): number => putEdge(line, line + 1, to) };
}

export function buildHub({ nodes }: ShapeOptions): SyntheticGraph {
  return nodes === 1 ? LONE_NODE : { ...buildChain({ nodes }), fill: (line, to): number => putEdge(0, line + 1, to) };
}

/** Numbered row by row. Each node has two lines, to its right and below it, which the last column and row leave out. */
export function buildGrid({ width, height = width }: ShapeOptions): SyntheticGraph {
  checkRange("--width", width, 1);
  checkRange("--height", height, 1);
  const nodes = width * height;
  if (width === 1 || height === 1) return buildChain({ nodes });
  function fill(line: number, to: Float64Array): number {
    const node = Math.floor(line / 2);
    if (line === 2 * node) return (node + 1) % width === 0 ? 0 : putEdge(node, node + 1, to);
    return node + width < nodes ? putEdge(node, node + width, to) : 0;
  }
  return { nodes, lines: 2 * nodes, widest: 2, fill };
}
