// Groups such as the identifiers of one customer record. With chance `overlap`, a group's last member is one that an
// earlier group has too, so that about that share of the groups joins another.

import { checkRange, putEdge, type SyntheticGraph } from "./graph";
import type { ShapeOptions } from "./options";
import type { Random } from "./random";

/** Keeps a line of any ID form far below the longest that `ccf run` reads. */
const LARGEST_GROUP = 100_000;

export function buildCliques(options: ShapeOptions, random: Random): SyntheticGraph {
  const { groups, overlap, format } = options;
  const { minSize = Math.min(2, options.maxSize || 2), maxSize = Math.max(5, minSize) } = options;
  checkRange("--groups", groups, 0);
  checkRange("--min-size", minSize, 1, LARGEST_GROUP);
  checkRange("--max-size", maxSize, minSize, LARGEST_GROUP);
  checkRange("--overlap", overlap, 0, 1);
  const nodes = groups * maxSize;

  function drawSize(group: number): number {
    random.seek(group);
    return minSize + random.below(maxSize - minSize + 1);
  }

  /** Goes on with the draws of `drawSize(group)`. */
  function drawLastMember(group: number, size: number): number {
    if (group === 0 || size === 1 || random.fraction() >= overlap) return group * maxSize + size - 1;
    const earlier = random.below(group);
    const place = random.fraction();
    // Any member but its last, which may be borrowed too.
    return earlier * maxSize + Math.floor(place * (drawSize(earlier) - 1));
  }

  function fillGroup(group: number, to: Float64Array): number {
    const size = drawSize(group);
    for (let member = 0; member < size - 1; member++) to[member] = group * maxSize + member;
    to[size - 1] = drawLastMember(group, size);
    return size;
  }

  /** Every node number has a line, which links it to the first member of its group, if the group is that large. */
  function fillEdge(node: number, to: Float64Array): number {
    const group = Math.floor(node / maxSize);
    const first = group * maxSize;
    const last = first + drawSize(group) - 1;
    if (node === last) return putEdge(first, drawLastMember(group, last - first + 1), to);
    return node > first && node < last ? putEdge(first, node, to) : 0;
  }

  return format === "edges"
    ? { nodes, lines: nodes, widest: 2, fill: fillEdge }
    : { nodes, lines: groups, widest: maxSize, fill: fillGroup };
}
