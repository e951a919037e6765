// A job's own files become those of an output where they can, which spares the driver a copy.

import { basename, join } from "node:path";
import { worksBesideOutput } from "../base/config";
import type { Dataset } from "../runners/runner";
import { moveFile } from "../storage/local";
import type { Store } from "../storage/store";
import type { JobChain } from "./chain";
import { checkParts, listParts } from "./datasets";

/** On a cluster a file keeps the rights and the encryption zone of the place where it was made. */
export function canMoveParts({ config }: JobChain, { path, rows }: Dataset, store: Store): boolean {
  return rows > 0 && store.holds(path) && (store.isLocal || worksBesideOutput(config));
}

/** Takes a dataset's parts from the chain. Returns where they are: in the new `folder` or, on a cluster, in their own. */
export async function takeParts({ work }: JobChain, dataset: Dataset, store: Store, folder: string): Promise<string> {
  await checkParts(store, dataset);
  await work.forget();
  if (!store.isLocal) return dataset.path;
  await store.makeFolder(folder);
  for (const part of await listParts(store, dataset)) moveFile(part, join(folder, basename(part)));
  return folder;
}
