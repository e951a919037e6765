import { type Block, splitCells } from "../../../lib/generation/blocks";
import type { TableWriter } from "../../../lib/generation/table-writer";
import type { Store } from "../../storage/store";
import { readTable, type StoredTable, writeLines } from "../stored-table";

/** Writes the next `_redirects`. One that led to an entity that has now ended leads to its heir, or ends too. */
export async function* followHeirs(
  store: Store,
  earlier: StoredTable,
  heirs: Map<string, string>,
  out: TableWriter,
): AsyncGenerator<void> {
  yield* readTable(store, earlier, (block: Block): void => {
    for (const [entity, before] of splitCells(block)) {
      const current = heirs.get(before) ?? before;
      if (current) out.text(entity).text(current).endRow();
    }
  });
  const merged = [...heirs].filter(([, heir]) => heir !== "").map((row) => row.join("\t"));
  yield* writeLines(out, merged);
}
