// `_changes` of a graph that jobs solved: one more job joins the old labels with the new.

import { basename } from "node:path";
import { CHANGE_COUNTERS, type ChangeCounts } from "../../lib/rows/changes";
import { Setting } from "../../lib/task/settings";
import { childOf, isRemote } from "../base/locations";
import type { JobChain } from "../jobs/chain";
import { checkParts, listParts } from "../jobs/datasets";
import { checkRead } from "../jobs/reconcile";
import type { Dataset } from "../runners/runner";
import { partName, type Store } from "../storage/store";
import type { StateFolder } from "./state";

export interface JoinedChanges {
  counts: ChangeCounts;
  /** Moves the rows out of the work folder, into a new folder of the state's store. */
  moveTo(path: string): Promise<void>;
}

async function copyParts(from: Store, dataset: Dataset, to: Store, path: string): Promise<Dataset> {
  let bytes = 0;
  async function* read(): AsyncIterable<Buffer> {
    for await (const chunk of from.read(await listParts(from, dataset))) {
      bytes += chunk.length;
      yield chunk;
    }
  }
  await to.write(childOf(path, partName(0)), read());
  checkRead("the driver", [dataset], dataset.rows, bytes);
  return { ...dataset, path };
}

function fileSystemOf(path: string): string {
  return isRemote(path) ? path.split("/", 3).join("/") : "";
}

async function moveParts(
  { runner, work }: JobChain,
  rows: Dataset,
  { store }: StateFolder,
  path: string,
): Promise<void> {
  if (rows.rows === 0) return store.write(childOf(path, partName(0)), []);
  if (fileSystemOf(rows.path) !== fileSystemOf(path)) return void (await copyParts(runner.store, rows, store, path));
  await checkParts(store, rows);
  await work.forget();
  if (isRemote(path)) return void (await store.rename(rows.path, path));
  await store.makeFolder(path);
  await store.import(await listParts(store, rows), path);
}

export async function joinLabels(
  chain: JobChain,
  state: StateFolder,
  old: Dataset | undefined,
  labels: Dataset,
): Promise<JoinedChanges> {
  const { runner, work } = chain;
  const isInReach = state.isLocal === (runner.name === "local");
  const before =
    old && !isInReach ? await work.step("old-labels", (path) => copyParts(state.store, old, runner.store, path)) : old;
  const { output, count } = await chain.run({
    name: "changes",
    inputs: before ? [before, labels] : [labels],
    mapper: "changes-mapper",
    reduce: { reducer: "changes-reducer", shuffle: "secondary" },
    env: { [Setting.labelsFolder]: basename(labels.path) || "none" },
  });
  const { added, removed, relabelled } = CHANGE_COUNTERS;
  return {
    counts: { added: count(added), removed: count(removed), relabelled: count(relabelled) },
    moveTo: (path) => moveParts(chain, output, state, path),
  };
}
