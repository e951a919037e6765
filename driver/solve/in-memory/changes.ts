// `_changes` of a graph that was solved in memory: the earlier labels are streamed against the labelled table.

import { labelOf } from "../../../lib/graph/labels";
import { ABSENT, type NodeTable } from "../../../lib/graph/node-table";
import { PairBatch } from "../../../lib/ids/pair-batch";
import { createChangeCounts } from "../../../lib/rows/changes";
import { gatherPieces } from "../../../lib/rows/pieces";
import type { PairRow } from "../../../lib/rows/row-splitter";
import type { RowWriter } from "../../../lib/rows/row-writer";
import type { Context } from "../../base/log";
import { readRows } from "../../jobs/datasets";
import type { Changes } from "../../labels/prior";
import type { Dataset } from "../../runners/runner";
import { openStore } from "../../storage/open";

export function findChangesInTable(table: NodeTable, earlier: Dataset | undefined, context: Context): Changes {
  const counts = createChangeCounts();
  /** A bit for each word of the table. */
  const isEarlier = new Int32Array((table.heap.length >>> 5) + 1);
  const ids = new PairBatch((): void => {}, 1);

  function compare({ view, start, middle, end }: PairRow, out: RowWriter): void {
    ids.clear();
    ids.add(view, start, middle);
    ids.add(view, middle + 1, end);
    const node = table.find(ids, 0);
    if (node !== ABSENT) isEarlier[node >>> 5] |= 1 << node;
    if (node !== ABSENT && labelOf(table.heap, node) === table.find(ids, 1)) return;
    counts[node === ABSENT ? "removed" : "relabelled"]++;
    out.copy(view, start, end).tab().endPart();
    (node === ABSENT ? out : out.node(table, labelOf(table.heap, node))).endRow();
  }

  function writeAdded(nodes: Int32Array, out: RowWriter): void {
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      if ((isEarlier[node >>> 5] & (1 << node)) !== 0) continue;
      counts.added++;
      out.node(table, node).tab().tab().node(table, labelOf(table.heap, node)).endRow();
    }
  }

  /** It yields often, so that few rows wait for the disk. */
  async function* write(out: RowWriter): AsyncGenerator<void> {
    const chunks = earlier ? readRows(await openStore(earlier.path, context), earlier, (row) => compare(row, out)) : [];
    for await (const _ of chunks) yield context.signal.throwIfAborted();
    for (let chunk = 0; chunk < table.chunkCount; chunk++) {
      const { rows } = out;
      writeAdded(table.listChunk(chunk), out);
      if (out.rows > rows) yield context.signal.throwIfAborted();
    }
  }

  return { counts, text: () => gatherPieces(write) };
}
