import { childOf } from "../base/locations";
import type { Dataset } from "../runners/runner";
import { openStore } from "../storage/open";
import { partName } from "../storage/store";
import type { JobChain } from "./chain";
import { readBytes } from "./datasets";

/** A refresh's stored rows, where the runner's jobs can read them. */
export async function fetchDataset({ runner, work, context }: JobChain, stored: Dataset): Promise<Dataset> {
  if (stored.rows === 0 || runner.store.holds(stored.path)) return stored;
  return work.step("old-labels", async (path) => {
    await runner.store.write(childOf(path, partName(0)), readBytes(await openStore(stored.path, context), stored));
    return { ...stored, path };
  });
}
