// `_changes` of labels that lie in a dataset: one more job joins the earlier labels with them.

import { basename } from "node:path";
import { CHANGE_COUNTERS } from "../../lib/rows/changes";
import { Setting } from "../../lib/task/settings";
import { childOf } from "../base/locations";
import type { Changes } from "../labels/prior";
import type { RowSource } from "../labels/write";
import type { Dataset } from "../runners/runner";
import { openStore } from "../storage/open";
import { partName, type Store } from "../storage/store";
import type { JobChain } from "./chain";
import { listParts } from "./datasets";
import { canMoveParts, takeParts } from "./move-parts";
import { checkRead } from "./reconcile";

async function* readBytes(store: Store, dataset: Dataset): AsyncIterable<Buffer> {
  let bytes = 0;
  for await (const chunk of store.read(await listParts(store, dataset))) {
    bytes += chunk.length;
    yield chunk;
  }
  checkRead("the driver", [dataset], dataset.rows, bytes);
}

/** The earlier labels, where the runner's jobs can read them. */
async function fetchEarlier({ runner, work, context }: JobChain, earlier: Dataset): Promise<Dataset> {
  if (runner.store.holds(earlier.path)) return earlier;
  return work.step("old-labels", async (path) => {
    await runner.store.write(childOf(path, partName(0)), readBytes(await openStore(earlier.path, context), earlier));
    return { ...earlier, path };
  });
}

export async function findChangesByJob(chain: JobChain, labels: Dataset, earlier?: Dataset): Promise<Changes> {
  const { output, count } = await chain.run({
    name: "changes",
    inputs: earlier ? [await fetchEarlier(chain, earlier), labels] : [labels],
    mapper: "changes-mapper",
    reduce: { reducer: "changes-reducer", shuffle: "secondary" },
    env: { [Setting.labelsFolder]: basename(labels.path) || "none" },
  });
  const { added, removed, relabelled } = CHANGE_COUNTERS;
  const counts = { added: count(added), removed: count(removed), relabelled: count(relabelled) };
  return { ...rowsOfDataset(chain, output), counts };
}

/** A job's rows as they are. Their parts are placed in no folder but the one asked for. */
export function rowsOfDataset(chain: JobChain, output: Dataset): RowSource {
  return {
    text: () => readBytes(chain.runner.store, output),
    async placeParts(store: Store, folder: string): Promise<string | undefined> {
      if (!canMoveParts(chain, output, store)) return undefined;
      const taken = await takeParts(chain, output, store, folder);
      if (taken !== folder) await store.rename(taken, folder);
      return folder;
    },
  };
}
