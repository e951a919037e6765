// A generation is built among the drafts and published by one rename. Old ones leave the same way.

import { lstatSync, mkdirSync, readlinkSync, renameSync, symlinkSync } from "node:fs";
import { open } from "node:fs/promises";
import { basename, dirname, relative } from "node:path";
import { CcfError, codeOf, Exit } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";
import { childOf } from "../base/locations";
import type { Context } from "../base/log";
import { tidy } from "../storage/sweep";
import type { Lock } from "./lock";
import { generationPath, type StateFolder } from "./state";

/** Flushes that overlap share a commit of the file system's journal. */
const FLUSHES_AT_ONCE = 16;

/** Makes a local file or folder outlast a power cut. */
async function flush(path: string): Promise<void> {
  const handle = await open(path);
  try {
    await handle.sync();
  } catch (error) {
    // Some file systems cannot, or not for folders.
    if (codeOf(error) !== "EINVAL" && codeOf(error) !== "ENOTSUP") throw error;
  } finally {
    await handle.close();
  }
}

/** Removes folders so that none is ever seen half gone. HDFS does that by itself. */
async function discard(state: StateFolder, lock: Lock, paths: string[]): Promise<void> {
  if (!state.isLocal) return state.store.remove(paths);
  const bin = childOf(state.drafts, `${lock.name}.bin`);
  await state.store.makeFolder(bin);
  for (const path of paths) renameSync(path, childOf(bin, basename(path)));
  await state.store.remove([bin]);
}

/**
 * Removes the drafts of earlier runs. A run that was taken for dead, and wakes up after its last look at the lock,
 * then has nothing to publish. So this comes before the first look at the generations.
 */
export async function clearDrafts(state: StateFolder, lock: Lock): Promise<void> {
  const names = (await state.store.names(state.drafts)) ?? [];
  const paths = names.map((name) => childOf(state.drafts, name));
  if (paths.length > 0) await discard(state, lock, paths);
}

/** `files` are all those of the draft. */
export async function publish(
  state: StateFolder,
  lock: Lock,
  draft: string,
  files: string[],
  generation: number,
): Promise<void> {
  const { store } = state;
  const waiting = state.isLocal ? [...new Set([...files, ...files.map(dirname)])] : [];
  while (waiting.length > 0) await Promise.all(waiting.splice(0, FLUSHES_AT_ONCE).map(flush));
  if (generation === 1) await store.makeFolder(state.generations);
  await lock.confirm();
  const path = generationPath(state, generation);
  if (!(await store.rename(draft, path))) {
    throw new CcfError(Exit.failed, `${escapeControls(path)} appeared during the run. Nothing was published.`);
  }
  if (state.isLocal) await flush(state.generations);
}

/** Points `current` at a generation, if the state is local and it does not yet. */
export function linkCurrent(state: StateFolder, lock: Lock, generation: number): void {
  if (!state.isLocal) return;
  const target = relative(state.path, generationPath(state, generation));
  const stats = lstatSync(state.current, { throwIfNoEntry: false });
  if (stats?.isSymbolicLink() && readlinkSync(state.current) === target) return;
  const draft = childOf(state.drafts, `${lock.name}.link`);
  mkdirSync(state.drafts, { recursive: true });
  symlinkSync(target, draft);
  renameSync(draft, state.current);
}

/** Removes all but the last `keep` of `generations`. */
export async function prune(
  state: StateFolder,
  lock: Lock,
  generations: number[],
  keep: number,
  context: Context,
): Promise<void> {
  const old = generations.slice(0, -keep).map((generation) => generationPath(state, generation));
  if (old.length > 0) await tidy(state.generations, context, () => discard(state, lock, old));
}
