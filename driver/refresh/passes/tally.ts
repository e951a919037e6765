import { Pass, type Reading } from "../../../lib/generation/pass";
import type { Context } from "../../base/log";
import type { Store } from "../../storage/store";
import { readBlocks, type StoredTable } from "../stored-table";
import { runOnThreads } from "./on-threads";

/** Counts a table's rows without a job, and sums them if it has a checksum. */
export async function tallyTable(store: Store, { parts, checksum }: StoredTable, context: Context): Promise<Reading> {
  const isChecked = checksum !== undefined;
  if (store.isLocal)
    return (await runOnThreads({ step: "checking", spec: { kind: "tally", isChecked }, files: parts }, context))
      .reading;
  const pass = new Pass(isChecked);
  for await (const _ of readBlocks(store, parts, (block) => pass.take(block)));
  return pass.reading;
}
