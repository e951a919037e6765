// How the IDs of an edge or a clique link: the first with each of the others.
import { CELL_WORDS, STATE, TEXT } from "../../kernels/layout";
import { type Column, firstCellOf } from "../columns/column";
import type { Rows } from "../columns/rows";
import type { Links } from "./links";

/** `passes` says whether a row's score lets it link. Returns the number of edges. */
export function linkIds(rows: Rows, nodes: Column[], passes: (row: number) => boolean, links: Links): number {
  const { words } = rows.origin.kernel;
  const { count, dropped } = rows;
  let edges = 0;
  for (let row = 0; row < count; row++) {
    if (dropped !== undefined && dropped[row] === 1) continue;
    let found = 0;
    let first = 0;
    let firstSlot = 0;
    let isLinked = false;
    links.beginRow(row);
    for (let slot = 0; slot < nodes.length; slot++) {
      const column = nodes[slot];
      for (let cell = firstCellOf(column, row), end = firstCellOf(column, row + 1); cell < end; cell += CELL_WORDS) {
        if (words[cell + STATE] < TEXT) continue;
        if (++found === 1) {
          first = cell;
          firstSlot = slot;
          continue;
        }
        if (found === 2) isLinked = passes(row);
        if (found === 2 && !isLinked) links.add(first, first, firstSlot);
        links.add(isLinked ? first : cell, cell, slot);
      }
    }
    if (found === 1) links.add(first, first, firstSlot);
    if (isLinked) edges += found - 1;
  }
  return edges;
}
