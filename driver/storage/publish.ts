// An output folder appears by one rename, whole or not at all.

import { CcfError, Exit } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";
import { childOf, parentOf } from "../base/locations";
import type { Context } from "../base/log";
import { openStore } from "./open";
import type { Store } from "./store";
import type { WorkFolder } from "./work-folder";

const SUCCESS = "_SUCCESS";

export interface Target {
  path: string;
  overwrite: boolean | undefined;
  /** The file that marks an earlier output of the same command, and that command. */
  marker: string;
  command: string;
}

/** Whether the path holds an earlier output that is to be replaced. Anything else there is a usage error. */
async function findEarlier(store: Store, { path, overwrite, marker, command }: Target): Promise<boolean> {
  const names = await store.names(path);
  if (names === undefined) return false;
  const isOurs = (name: string): boolean => name === marker || name === SUCCESS || /^(part-\d+|\..+\.crc)$/.test(name);
  const isOutput = names.includes(marker) && names.every(isOurs) && !path.endsWith(`/${marker}`);
  if (isOutput && overwrite) return true;
  const problem = isOutput
    ? "exists. Choose another folder, or replace it with --overwrite"
    : `exists, and is not just an earlier output of ${command}, so nothing will replace it. Choose a new folder`;
  throw new CcfError(Exit.usage, `${escapeControls(path)} ${problem}.`);
}

/** Refuses, before any work is done, what `publishFolder` would refuse. */
export async function checkTarget(target: Target, context: Context): Promise<void> {
  const store = await openStore(target.path, context);
  store.checkWritable(target.path);
  await findEarlier(store, target);
}

/** Marks a finished draft as whole and renames it to `path`. What is there goes to `replaced` first, if that is given. */
export async function publishDraft(store: Store, draft: string, path: string, replaced?: string): Promise<void> {
  // An object store renames file by file, so there the mark of a whole output must come last.
  const isAtomic = store.renamesWhole(path);
  await (isAtomic ? store.write(childOf(draft, SUCCESS), []) : store.remove([childOf(draft, SUCCESS)]));
  if (replaced) await store.rename(path, replaced);
  let isPublished = false;
  try {
    isPublished = await store.rename(draft, path);
  } finally {
    if (replaced && !isPublished) await store.rename(replaced, path);
  }
  if (!isPublished)
    throw new CcfError(Exit.usage, `${escapeControls(path)} appeared during the run. Choose another folder.`);
  if (!isAtomic) await store.write(childOf(path, SUCCESS), []);
}

/**
 * `fill` writes the files into a draft, and returns that path or another on the same file system. The draft lies in
 * `holder`, if that is given, and otherwise in a work folder beside the target.
 */
export async function publishFolder(
  target: Target,
  fill: (store: Store, draft: string) => Promise<string>,
  context: Context,
  holder?: WorkFolder,
): Promise<void> {
  const { path } = target;
  const store = await openStore(path, context);
  const parent = parentOf(path);
  const { openWorkFolder } = await import("./work-folder");
  const request = { store, parent, fingerprint: undefined, resume: false, keep: false };
  const work = holder ?? (await openWorkFolder(request, context));
  try {
    const draft = await fill(store, childOf(work.path, "draft"));
    if (holder) await store.makeFolder(parent);
    context.signal.throwIfAborted();
    const replaces = target.overwrite && (await findEarlier(store, target));
    await publishDraft(store, draft, path, replaces ? childOf(work.path, "replaced") : undefined);
  } finally {
    if (!holder) await work.close("done");
  }
}
