// `_values`: under `--link-on`, the label of each value of a key, by which new records join the old. Unlike entities,
// they can be computed again.
import { childOf } from "../base/locations";
import type { Context } from "../base/log";
import { VALUES } from "../labels/prior";
import type { Store, StoredFile } from "../storage/store";
import { tallyTable } from "./passes/read-pass";
import { describeTable, type StoredTable } from "./stored-table";

export interface StoredValues {
  rows: number;
  bytes: number;
}

function findValues(generation: string, files: Map<string, StoredFile>, rows: number): StoredTable {
  const own = [...files].filter(([name]) => name.startsWith(`${VALUES}/`));
  const renamed = new Map(own.map(([name, file]) => [name.slice(VALUES.length + 1), file]));
  return describeTable(childOf(generation, VALUES), renamed, "labels", { rows });
}

/** Undefined unless they have the size that was written. They have no checksum, so none may be newer than `written`. */
export function recallValues(
  generation: string,
  files: Map<string, StoredFile>,
  stored: StoredValues | undefined,
  written: number,
): StoredTable | undefined {
  const table = stored && findValues(generation, files, stored.rows);
  const isWhole = table?.bytes === stored?.bytes && table?.parts.every(({ modified }) => modified <= written);
  return isWhole ? table : undefined;
}

/** Those of a draft. Their rows are counted unless their writer has told them. */
export async function measureValues(
  store: Store,
  draft: string,
  files: Map<string, StoredFile>,
  rows: number | undefined,
  context: Context,
): Promise<StoredValues> {
  const table = findValues(draft, files, 0);
  return { rows: rows ?? (await tallyTable(store, table, context)).rows, bytes: table.bytes };
}
