// A generation is built among the drafts and published by one rename. Old ones leave the same way.

import { CcfError, Exit } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";
import { childOf } from "../base/locations";
import type { Context } from "../base/log";
import { tidy } from "../storage/sweep";
import type { Refresh } from "./draft";
import type { StateLock } from "./lock";
import { keepsValues } from "./options";
import { closeValues } from "./privacy";
import { generationPath, type StateFolder } from "./state";

/** Removes folders so that none is ever seen half gone. */
async function discard({ store, drafts }: StateFolder, lock: StateLock, paths: string[]): Promise<void> {
  await store.remove(paths, { by: childOf(drafts, `${lock.name}.bin`) });
}

/**
 * Removes the drafts of earlier runs. A run that was taken for dead, and wakes up after its last look at the lock,
 * then has nothing to publish. So this comes before the first look at the generations.
 */
export async function clearDrafts(state: StateFolder, lock: StateLock): Promise<void> {
  const names = (await state.store.names(state.drafts)) ?? [];
  const paths = names.map((name) => childOf(state.drafts, name));
  if (paths.length > 0) await discard(state, lock, paths);
}

/** A new generation is open to those who could read the one before, and to nobody else. */
export async function publish(refresh: Refresh, lock: StateLock, draft: string): Promise<void> {
  const { state, options, generation, newest } = refresh;
  const { store } = state;
  if (newest !== undefined) await store.copyAccess(generationPath(state, newest), draft);
  if (keepsValues(options)) await closeValues(state, [draft]);
  await store.flush(draft);
  if (generation === 1) await store.makeFolder(state.generations);
  await lock.confirm();
  const path = generationPath(state, generation);
  if (!(await store.rename(draft, path))) {
    throw new CcfError(Exit.failed, `${escapeControls(path)} appeared during the run. Nothing was published.`);
  }
  await store.flush(state.generations, { isShallow: true });
}

/** Points `current` at a generation, on a store that has links. */
export function linkCurrent(state: StateFolder, lock: StateLock, generation: number): void {
  state.store.link?.(state.current, generationPath(state, generation), childOf(state.drafts, `${lock.name}.link`));
}

/** Removes all but the last `keep` of `generations`. */
export async function prune(
  state: StateFolder,
  lock: StateLock,
  generations: number[],
  keep: number,
  context: Context,
): Promise<void> {
  const old = generations.slice(0, -keep).map((generation) => generationPath(state, generation));
  if (old.length > 0) await tidy(state.generations, context, () => discard(state, lock, old));
}
