import type { NodeTable } from "../../../lib/graph/node-table";
import type { RowWriter } from "../../../lib/rows/row-writer";

/** A link to a node is the node plus this, so that the end of a list, 1, is no absent word. */
const LINK = 2;
const MEMBERS_PER_STEP = 1024;

/** Threads each component's members into a list, in the table's own words. A label's word is minus the first link. */
function linkMembers(table: NodeTable): void {
  const { heap } = table;
  table.forEachChunk((nodes): void => {
    for (const node of nodes) if (heap[node] < 0) heap[node] = -1;
  });
  table.forEachChunk((nodes): void => {
    for (const node of nodes) {
      const label = heap[node] - 1;
      if (label < 0) continue;
      heap[node] = -heap[label];
      heap[label] = -(node + LINK);
    }
  });
}

/** Writes one line for each component of a labelled table, which it uses up. It yields often, within a line too. */
export function* writeGroups(table: NodeTable, out: RowWriter): Generator<void> {
  const { heap } = table;
  linkMembers(table);
  let written = 0;
  for (let chunk = 0; chunk < table.chunkCount; chunk++) {
    for (const label of table.listChunk(chunk)) {
      if (heap[label] > 0) continue;
      out.node(table, label).endPart();
      for (let member = -heap[label] - LINK; member >= 0; member = heap[member] - LINK) {
        out.tab().node(table, member).endPart();
        if (++written % MEMBERS_PER_STEP === 0) yield;
      }
      out.endRow();
    }
    yield;
  }
}
