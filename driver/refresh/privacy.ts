// Keeps what is not for readers from other users. Each refresh does this anew, since a state may come from an earlier
// release, or from a copy that kept no modes.
import { basename } from "node:path";
import { childOf } from "../base/locations";
import { VALUES } from "../storage/store";
import type { StateFolder } from "./state";

/**
 * Makes the folders of `_ccf` before anything is written to them. Other users can reach only the locks and the record
 * of the last run, which `ccf status` needs and which tell nothing of the data.
 */
export async function closeOwnFolders({ store, own, locks, drafts, work, secrets }: StateFolder): Promise<void> {
  const names = (await store.names(own)) ?? [];
  const isMissing = (path: string): boolean => !names.includes(basename(path));
  const closed = [drafts, work, secrets];
  if (isMissing(locks)) await store.makeFolder(locks);
  await Promise.all(closed.filter(isMissing).map((path) => store.makeFolder(path, { isPrivate: true })));
  await Promise.all([store.restrict([own], { letsPass: true }), store.restrict(closed)]);
}

/** Closes the `_values` of some generations or drafts. */
export function closeValues({ store }: StateFolder, folders: string[]): Promise<void> {
  return store.restrict(folders.map((folder) => childOf(folder, VALUES)));
}
