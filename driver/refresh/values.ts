// `_values`: under `--link-on`, the label of each value of a key, by which new records join the old, and which
// `lookup --key` searches. Unlike entities, they can be computed again. Only the state's owner can read them.
import type { Tally } from "../../lib/generation/tables";
import { childOf } from "../base/locations";
import { type Store, VALUES } from "../storage/store";
import type { Generation, StoredValues } from "./manifest";
import type { PassThreads } from "./passes/on-threads";
import { sumTable } from "./passes/read-pass";
import { describeTable, listFolder, type StoredTable } from "./stored-table";

/** The last generation's values turned out to be damaged, so the refresh must start again without them. */
export class DamagedValues extends Error {}

export async function findValues(
  store: Store,
  generation: string,
  { rows, checksum }: Omit<StoredValues, "bytes">,
): Promise<StoredTable> {
  const folder = childOf(generation, VALUES);
  return describeTable(folder, await listFolder(store, folder), "labels", { rows, checksum });
}

/** A generation's values, unless they lack a checksum or have changed in size. The first pass over them tests the sum. */
export async function recallValues(store: Store, { path, manifest }: Generation): Promise<StoredTable | undefined> {
  if (manifest.values?.checksum === undefined) return undefined;
  const { rows, checksum, bytes } = manifest.values;
  const table = await findValues(store, path, { rows, checksum });
  return table.bytes === bytes ? table : undefined;
}

/** The tally and size of the values in the draft `folder`. They are read once more unless their writer has summed them. */
export async function measureValues(
  store: Store,
  folder: string,
  { values }: { values?: Tally },
  threads: PassThreads,
): Promise<StoredValues> {
  const table = await findValues(store, folder, { rows: 0, checksum: 0 });
  return { ...(values ?? (await sumTable(store, table, undefined, threads))), bytes: table.bytes };
}
