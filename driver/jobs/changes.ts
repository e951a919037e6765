// `_changes` of labels that lie in a dataset: one more job joins the earlier labels with them.

import { basename } from "node:path";
import { CHANGE_COUNTERS } from "../../lib/rows/changes";
import { Setting } from "../../lib/task/settings";
import type { Changes } from "../labels/prior";
import type { RowSource } from "../labels/write";
import type { Dataset } from "../runners/runner";
import type { Store } from "../storage/store";
import type { JobChain } from "./chain";
import { readBytes } from "./datasets";
import { fetchDataset } from "./fetch";
import { canMoveParts, takeParts } from "./move-parts";

export async function findChangesByJob(chain: JobChain, labels: Dataset, earlier?: Dataset): Promise<Changes> {
  const { output, count } = await chain.run({
    name: "changes",
    inputs: earlier ? [await fetchDataset(chain, earlier), labels] : [labels],
    mapper: "changes-mapper",
    reduce: { reducer: "changes-reducer", shuffle: "secondary" },
    env: { [Setting.labelsFolder]: basename(labels.path) || "none" },
  });
  const { added, removed, relabelled } = CHANGE_COUNTERS;
  const counts = { added: count(added), removed: count(removed), relabelled: count(relabelled) };
  return { ...rowsOfDataset(chain, output), counts };
}

/** A job's rows as they are. Their parts are placed in no folder but the one asked for. */
export function rowsOfDataset(chain: JobChain, output: Dataset): RowSource & { rows: number } {
  return {
    rows: output.rows,
    text: () => readBytes(chain.runner.store, output),
    async placeParts(store: Store, folder: string): Promise<string | undefined> {
      if (!canMoveParts(chain, output, store)) return undefined;
      const taken = await takeParts(chain, output, store, folder);
      if (taken !== folder) await store.rename(taken, folder);
      return folder;
    },
  };
}
