// A private folder for one run, with a journal of finished steps from which a later run can go on.

import { mkdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { countOf, escapeControls } from "../../lib/base/text";
import { childOf } from "../base/locations";
import type { Context } from "../base/log";
import { type Entry, JOURNAL, readJournal, writeEntry } from "./journal";
import { startHeartbeat } from "./owner";
import { type Place, sweep, sweepScratch, tidy } from "./sweep";
import { type ClosedName, formatName, makeName, NO_KEY, tagOf } from "./work-names";

export interface WorkRequest extends Place {
  /** Covers the input files and the options. Undefined where a run cannot be resumed. */
  fingerprint?: string;
  resume?: boolean;
  keep?: boolean;
  /** The parent holds the user's data, and its readers are to skip the folder. */
  isHidden?: boolean;
}

export interface WorkFolder {
  readonly path: string;
  /** For `mapreduce.job.tags`. */
  readonly tag: string;
  /** A private local folder that lasts as long as this one is open. */
  readonly localScratch: string;
  /**
   * Runs `action` into a path that does not exist yet, and journals its JSON result. On a resume it returns the
   * journalled result instead, with the paths in it brought up to date. Steps run one at a time.
   */
  step<T>(name: string, action: (path: string) => Promise<T>): Promise<T>;
  /** Whether the next step has this name and was finished by an earlier run. */
  isFinished(name: string): boolean;
  /** Gives up resuming. To be called before a finished step's files are moved away. */
  forget(): Promise<void>;
  /** Closes the folder and leaves it to the user. Returns its path from now on. Never rejects. */
  abandon(): Promise<string>;
  /** Keeps the folder only if asked to, or if it is resumable and has finished steps. Never rejects. */
  close(outcome: "done" | "failed" | "resumable"): Promise<void>;
}

/** Removes all that no finished step wrote. */
async function dropUnfinished({ store }: Place, path: string, entries: Entry[], context: Context): Promise<void> {
  await tidy(path, context, async (): Promise<void> => {
    const names = (await store.names(path)) ?? [];
    const unfinished = names.filter((name) => name !== JOURNAL && !entries.some((entry) => entry.folder === name));
    if (unfinished.length > 0) await store.remove(unfinished.map((name) => childOf(path, name)));
  });
}

/** Claims a closed folder by renaming it to `path`, and returns its journal. Undefined if another run came first. */
async function adopt(place: Place, from: ClosedName, path: string, context: Context): Promise<Entry[] | undefined> {
  const { store, parent } = place;
  if (!(await store.rename(childOf(parent, formatName(from)), path).catch((): boolean => false))) return undefined;
  const entries = await readJournal(store, path);
  await dropUnfinished(place, path, entries, context);
  return entries;
}

export async function openWorkFolder(request: WorkRequest, context: Context): Promise<WorkFolder> {
  const { store, parent, resume = false, keep, isHidden = false } = request;
  const own = await makeName(request.fingerprint, isHidden);
  const path = childOf(parent, formatName(own));
  const earlier = await sweep(request, own.key, resume, context);
  const adopted = earlier && (await adopt(request, earlier, path, context));
  if (!adopted) await store.makeFolder(path, { isPrivate: true });
  const entries = adopted ?? [];
  if (entries.length > 0) context.log.notice(`resuming after ${countOf(entries.length, "finished step")}.`);

  const isLocal = store.isLocal;
  if (!isLocal) await sweepScratch(context);
  const localScratch = isLocal
    ? join(path, `scratch-${own.id}`)
    : join(tmpdir(), formatName({ ...own, isHidden: false, state: "scratch" }));
  await mkdir(localScratch, { mode: 0o700 });
  const stopHeartbeat = startHeartbeat(() => store.write(childOf(path, "heartbeat"), []));
  let done = 0;

  async function step<T>(name: string, action: (path: string) => Promise<T>): Promise<T> {
    if (entries[done]?.name === name) return entries[done++].result as T;
    entries.length = done;
    // Children of a killed run may still be writing, so no two runs use the same name.
    const folder = `${String(done + 1).padStart(3, "0")}-${name.replace(/[^\w-]/g, "-")}-${own.id}`;
    const result = await action(childOf(path, folder));
    const entry: Entry = { name, folder, after: entries.at(-1)?.folder ?? "", result };
    if (own.key !== NO_KEY) await writeEntry(store, path, done, entry);
    done = entries.push(entry);
    return result;
  }

  async function forget(): Promise<void> {
    entries.length = done = 0;
    if (own.key !== NO_KEY) await store.remove([childOf(path, JOURNAL)]);
  }

  let isOpen = true;

  async function release(): Promise<void> {
    isOpen = false;
    await stopHeartbeat();
    await tidy(localScratch, context, () => rm(localScratch, { recursive: true, force: true }));
  }

  /** Gives the folder its closed name. Undefined if that failed. */
  async function leave(state: ClosedName["state"], key: string): Promise<string | undefined> {
    const left = childOf(parent, formatName({ isHidden, state, key, id: own.id, closedAt: Date.now() }));
    return (await tidy(path, context, () => store.rename(path, left))) ? left : undefined;
  }

  async function abandon(): Promise<string> {
    await release();
    // A rename that can fail halfway would put at risk what is to be kept.
    return (store.renamesWhole(path) && (await leave("kept", NO_KEY))) || path;
  }

  async function close(outcome: "done" | "failed" | "resumable"): Promise<void> {
    if (!isOpen) return;
    await release();
    const isResumable = outcome === "resumable" && own.key !== NO_KEY && entries.length > 0;
    if (!keep && !isResumable) return tidy(path, context, () => store.remove([path]));
    // The step that failed may be what filled the disk. Hadoop removes a failed job's files by itself.
    if (!keep && isLocal) await dropUnfinished(request, path, entries, context);
    const left = await leave(keep ? "kept" : "resume", isResumable ? own.key : NO_KEY);
    const purpose = isResumable ? ", for a resume" : "";
    if (left) context.log.notice(`the work folder is kept${purpose}: ${escapeControls(left)}`);
  }

  return {
    path,
    tag: tagOf(own),
    localScratch,
    step,
    isFinished: (name) => entries[done]?.name === name,
    forget,
    abandon,
    close,
  };
}
