// Clears away what dead runs left: their jobs, and those of their folders that no resume is likely to want.

import { readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { messageOf } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";
import { childOf } from "../base/locations";
import type { Context } from "../base/log";
import { JOURNAL } from "./journal";
import { isDead, isRunning } from "./owner";
import { type Store, SUCCESS, UnlistableFolder } from "./store";
import { type ClosedName, DRAFT, formatName, NO_KEY, type OpenName, parseName, tagOf } from "./work-names";

const USUAL_SPARE = 2;
const RESUMABLE_MS: number = 7 * 24 * 3_600_000;

export interface Place {
  store: Store;
  parent: string;
  onOrphan?: (tag: string) => Promise<void>;
  /** How many folders may wait for the resume of some other run. */
  spare?: number;
}

/** Housekeeping, whose failure is no reason to fail a run. Undefined if it failed. */
export async function tidy<T>(path: string, context: Context, action: () => Promise<T>): Promise<T | undefined> {
  try {
    return await action();
  } catch (error) {
    context.log.warn(`could not clean up ${escapeControls(path)}: ${messageOf(error)}`);
    return undefined;
  }
}

/** If the folder's run is dead, ends its jobs, and removes the folder or returns its new, resumable name. */
async function closeIfDead(place: Place, name: OpenName, context: Context): Promise<ClosedName | undefined> {
  const { store, parent, onOrphan } = place;
  if (isRunning(name.owner)) return undefined;
  const path = childOf(parent, formatName(name));
  try {
    const files = await store.files(path);
    if (files === undefined) return undefined;
    const newest = files.reduce((time, file) => Math.max(time, file.modified), 0);
    // A folder with no file yet does not tell its age.
    if (!isDead(name.owner, files.length === 0 ? 0 : Date.now() - newest)) return undefined;
    await onOrphan?.(tagOf(name));
    // On an object store, the output that it was to replace may be half gone.
    if (!store.renamesWhole(path) && files.some((file) => file.path === childOf(path, `${DRAFT}/${SUCCESS}`))) {
      context.log.notice(`${escapeControls(path)} holds an output that was never published. It is yours to remove.`);
      return undefined;
    }
    if (name.key === NO_KEY || !files.some((file) => file.path.includes(`${name.owner}/${JOURNAL}/`))) {
      await store.remove([path]);
      return undefined;
    }
    const { isHidden, key, id } = name;
    const closed: ClosedName = { isHidden, state: "resume", key, id, closedAt: Math.floor(newest) };
    return (await store.rename(path, childOf(parent, formatName(closed)))) ? closed : undefined;
  } catch (error) {
    // Another run may have been sweeping too.
    if ((await store.names(path)) === undefined) return undefined;
    throw error;
  }
}

/**
 * Sweeps the parent. If the new run `resumes`, returns the newest folder that has its key. Other folders with that
 * key are of no more use.
 */
export async function sweep(
  place: Place,
  key: string,
  resumes: boolean,
  context: Context,
): Promise<ClosedName | undefined> {
  const { store, parent } = place;
  const closed: ClosedName[] = [];
  const names = await store.names(parent).catch((error: unknown): undefined => {
    if (!(error instanceof UnlistableFolder)) throw error;
    context.log.notice(`earlier runs' work folders are neither resumed nor removed. ${error.message}`);
  });
  for (const text of names ?? []) {
    const name = parseName(text);
    if (name === undefined || name.state === "scratch") continue;
    const left =
      "owner" in name ? await tidy(childOf(parent, text), context, () => closeIfDead(place, name, context)) : name;
    if (left !== undefined) closed.push(left);
  }
  closed.sort((a, b) => b.closedAt - a.closedAt);
  const wanted = resumes && key !== NO_KEY ? closed.find((name) => name.key === key) : undefined;
  const others = closed.filter((name) => name.state === "resume" && name !== wanted);
  const spared = others
    .filter((name) => name.key !== key && Date.now() - name.closedAt < RESUMABLE_MS)
    .slice(0, place.spare ?? USUAL_SPARE);
  const useless = others.filter((name) => !spared.includes(name)).map((name) => childOf(parent, formatName(name)));
  if (useless.length > 0) await tidy(parent, context, () => store.remove(useless));
  return wanted;
}

/** Removes the local scratch folders of dead runs whose work folders were elsewhere. */
export async function sweepScratch(context: Context): Promise<void> {
  for (const text of (await tidy(tmpdir(), context, async () => readdirSync(tmpdir()))) ?? []) {
    const name = parseName(text);
    if (name?.state !== "scratch" || isRunning(name.owner) !== false) continue;
    const path = join(tmpdir(), text);
    await tidy(path, context, async () => rmSync(path, { recursive: true, force: true }));
  }
}
