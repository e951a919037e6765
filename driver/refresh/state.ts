// The layout of a state folder, which docs/cron.md describes.

import { lstatSync, statSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { attempt, CcfError, Exit, usageError } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";
import { childOf, resolvePath } from "../base/locations";
import type { Context } from "../base/log";
import { openStore } from "../storage/open";
import { STATE_OWN, type Store } from "../storage/store";

const GENERATIONS = "generations";
const CURRENT = "current";
/** Stores on which a rename is a copy, which readers would see half done. */
const OBJECT_STORES = /^(s3[an]?|gs|wasbs?|oss|cosn?|swift):/i;

export interface StateFolder {
  store: Store;
  path: string;
  generations: string;
  current: string;
  /** The folder of all that is not for readers. It also marks the state folder as made by ccf. */
  own: string;
  locks: string;
  /** Generations on their way in or out. */
  drafts: string;
  work: string;
  /** The secret of the entities, and the text of the last failure. */
  secrets: string;
}

export async function openState(given: string, context: Context): Promise<StateFolder> {
  if (given === "") throw usageError("--state is empty. Give it a folder.");
  const path = resolvePath(given);
  if (OBJECT_STORES.test(path)) {
    const cause = `${escapeControls(path)} is on an object store, which cannot publish a folder whole`;
    throw usageError(`${cause}. Keep --state on HDFS or on a local disk.`);
  }
  const own = childOf(path, STATE_OWN);
  return {
    store: await openStore(path, context),
    path,
    generations: childOf(path, GENERATIONS),
    current: childOf(path, CURRENT),
    own,
    locks: childOf(own, "locks"),
    drafts: childOf(own, "drafts"),
    work: childOf(own, "work"),
    secrets: childOf(own, "private"),
  };
}

/** Whether a refresh has run here. Refuses a folder in which the state's names belong to someone else. */
export async function checkState({ store, path, current }: StateFolder): Promise<boolean> {
  const refuse = (what: string, remedy: string): CcfError => usageError(`${escapeControls(path)} ${what}. ${remedy}.`);
  if (store.isLocal && statSync(path, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw refuse("is a file", "Give --state a folder");
  }
  const names = (await store.names(path)) ?? [];
  const taken = names.find((name) => name === GENERATIONS || name === CURRENT);
  if (taken !== undefined && !names.includes(STATE_OWN)) {
    const remedy = `Give --state a folder of its own or, if this is a state that has lost its folder ${STATE_OWN}, make an empty one`;
    throw refuse(`holds "${taken}", which ccf did not make`, remedy);
  }
  if (store.link && names.includes(CURRENT) && !lstatSync(current).isSymbolicLink()) {
    throw refuse(`holds a "${CURRENT}" that is no link`, "Move it away, and the next refresh makes the link");
  }
  return isStateFolder(names);
}

/** By the names in it. */
export function isStateFolder(names: string[]): boolean {
  return names.includes(STATE_OWN);
}

export function generationPath(state: StateFolder, generation: number): string {
  return childOf(state.generations, String(generation).padStart(6, "0"));
}

/** The numbers of the published generations, oldest first. */
export async function listGenerations(state: StateFolder): Promise<number[]> {
  const names = (await state.store.names(state.generations)) ?? [];
  return names
    .filter((name) => /^(\d{6}|[1-9]\d{6,})$/.test(name))
    .map(Number)
    .sort((a, b) => a - b);
}

/** The path of the newest generation of the state at `path`. */
export async function findNewest(path: string, context: Context): Promise<string> {
  const state = await openState(path, context);
  const newest = (await listGenerations(state)).at(-1);
  if (newest !== undefined) return generationPath(state, newest);
  throw new CcfError(Exit.badInput, `${escapeControls(path)} has no generation yet. Run ccf refresh first.`);
}

/** A state stands for its newest generation, and any other path for itself. */
export async function resolveState(given: string, context: Context): Promise<string> {
  const path = resolvePath(given);
  // Whoever reads the path tells why it cannot be listed.
  const names = await (await openStore(path, context)).names(path).catch((): undefined => undefined);
  return isStateFolder(names ?? []) ? findNewest(path, context) : given;
}

/** Undefined if the file holds no JSON. */
export async function readJson<T>(store: Store, path: string): Promise<T | undefined> {
  const bytes = await buffer(store.read([path]));
  return attempt((): T => JSON.parse(bytes.toString()));
}
