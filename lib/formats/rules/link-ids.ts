// How the IDs of an edge or a clique link: the first with each of the others.
import { CELL_WORDS, STATE, TEXT } from "../../kernels/layout";
import { type Column, firstCellOf } from "../columns/column";
import type { Rows } from "../columns/rows";
import type { Links } from "./links";
import type { ScoreRule } from "./scores";

/** Each ID of a row whose score does not pass is a node by itself. Returns the number of edges. */
export function linkIds(rows: Rows, nodes: Column[], scores: ScoreRule, links: Links): number {
  const { words } = rows.origin.kernel;
  const { count, dropped } = rows;
  const slots = nodes.length;
  // For each slot, its next cell.
  const nexts = Int32Array.from(nodes, ({ first }: Column): number => first);
  const hasLists = nodes.some(({ rowStarts }: Column): boolean => rowStarts !== undefined);
  let edges = 0;
  for (let row = 0; row < count; row++) {
    const isDropped = dropped !== undefined && dropped[row] === 1;
    let found = 0;
    let first = 0;
    let firstSlot = 0;
    let isLinked = false;
    links.beginRow(row);
    for (let slot = 0; slot < slots; slot++) {
      let cell = nexts[slot];
      const end = hasLists ? firstCellOf(nodes[slot], row + 1) : (cell + CELL_WORDS) | 0;
      nexts[slot] = end;
      for (; cell < end && !isDropped; cell = (cell + CELL_WORDS) | 0) {
        if (words[cell + STATE] < TEXT) continue;
        if (++found === 1) {
          first = cell;
          firstSlot = slot;
          continue;
        }
        if (found === 2) isLinked = scores.passes(row);
        if (found === 2 && !isLinked) links.add(first, first, firstSlot);
        links.add(isLinked ? first : cell, cell, slot);
      }
    }
    if (found === 1) links.add(first, first, firstSlot);
    if (isLinked) edges += found - 1;
  }
  return edges;
}
