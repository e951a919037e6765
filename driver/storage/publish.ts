// The one way in which an output folder appears: written as a draft beside its place, and then renamed.

import { CcfError, Exit, usageError } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";
import { explainFailure } from "../base/failure";
import { childOf, parentOf } from "../base/locations";
import type { Context } from "../base/log";
import { openStore } from "./open";
import { DETAILS, type Store, SUCCESS } from "./store";
import { asideOf, type DraftState, type Earlier, SwapFailure, swapIn } from "./swap";
import type { WorkFolder } from "./work-folder";
import { openWorkFolder } from "./work-folder";
import { DRAFT } from "./work-names";

export interface Target {
  path: string;
  overwrite: boolean | undefined;
  /** The file that marks an earlier output of the same command, and that command. */
  marker: string;
  command: string;
  /** The path is itself a draft, the caller's, so what cannot be moved there is not kept. */
  isDraft?: boolean;
}

/** Anything at the path but an earlier output that is to be replaced is a usage error. */
async function findEarlier(store: Store, path: string, { overwrite, marker, command }: Target): Promise<Earlier> {
  const [names, aside] = await Promise.all([store.names(path), overwrite ? store.names(asideOf(path)) : undefined]);
  const hasAside = aside !== undefined;
  if (names === undefined) return { output: "none", hasAside };
  const isOurs = (name: string): boolean =>
    [marker, SUCCESS, ...Object.values(DETAILS)].includes(name) ||
    /^(part-\d+(\.csv|\.parquet)?|\..+\.crc)$/.test(name);
  if (hasAside && names.every(isOurs) && !names.includes(SUCCESS)) return { output: "partial", hasAside };
  const isOutput = names.includes(marker) && names.every(isOurs) && !path.endsWith(`/${marker}`);
  if (isOutput && overwrite) return { output: "whole", hasAside };
  const problem = isOutput
    ? "exists. Choose another folder, or replace it with --overwrite"
    : `exists, and is not just an earlier output of ${command}, so nothing will replace it. Choose a new folder`;
  throw usageError(`${escapeControls(path)} ${problem}.`);
}

/** Refuses, before any work is done, what `publishFolder` would refuse. */
export async function checkTarget(target: Target, context: Context): Promise<void> {
  const store = await openStore(target.path, context);
  const path = store.followLinks(target.path);
  store.checkWritable(path);
  const { output, hasAside } = await findEarlier(store, path, target);
  if (output === "whole" || !hasAside) return;
  const [place, aside] = [path, asideOf(path)].map(escapeControls);
  context.log.warn(`a run was cut short while it replaced ${place}. ${aside} stays until this one has published.`);
}

/** The output that a new one replaces. It lies aside if a run was cut short while it replaced that. */
function locateEarlier(path: string, { output, hasAside }: Earlier): string | undefined {
  if (output === "whole") return path;
  return hasAside ? asideOf(path) : undefined;
}

/** For a new output that has no rows: fails if it would replace one that `hasRows`. */
export async function refuseEmptying(
  target: Target,
  hasRows: (store: Store, folder: string) => Promise<boolean>,
  context: Context,
): Promise<void> {
  if (!target.overwrite) return;
  const store = await openStore(target.path, context);
  const path = store.followLinks(target.path);
  const replaced = locateEarlier(path, await findEarlier(store, path, target));
  if (replaced === undefined || !(await hasRows(store, replaced))) return;
  const cause = `the new output has no rows, and would replace the rows of ${escapeControls(replaced)}`;
  throw new CcfError(Exit.checkFailed, `${cause}, so nothing was written. If that is meant, add --accept loss.`);
}

/** Keeps the draft, and says where both outputs are. */
async function reportFailure(
  failure: SwapFailure,
  draft: string,
  work: WorkFolder,
  context: Context,
): Promise<CcfError> {
  const kept = escapeControls((await work.abandon()) + draft.slice(work.path.length));
  const ofNew = {
    unmarked: `The new output is in ${kept}, and may lack its ${SUCCESS}.`,
    whole: `The new output is whole in ${kept}. Move it, or remove its work folder.`,
    unsure: `The new output is in ${kept}, but for any files that were moved already. Only a folder with ${SUCCESS} is whole.`,
  }[failure.draft];
  const places = [failure.ofEarlier, ofNew].filter(Boolean).join("\n");
  // An interrupted command prints no error.
  if (context.signal.aborted) context.log.warn(`stopped while publishing. ${places}`);
  return new CcfError(explainFailure(failure.cause).exitCode, `${failure.message}\n${places}`, {
    cause: failure.cause,
  });
}

/**
 * `fill` writes the files into a draft, and returns that path or another in the same work folder. That is `holder`,
 * which must lie beside the target, or else a new one there. A link at the target stays, and leads to the new output.
 */
export async function publishFolder(
  target: Target,
  fill: (store: Store, draft: string) => Promise<string>,
  context: Context,
  holder?: WorkFolder,
): Promise<void> {
  const store = await openStore(target.path, context);
  const path = store.followLinks(target.path);
  const work = holder ?? (await openWorkFolder({ store, parent: parentOf(path), isHidden: true }, context));
  try {
    const draft = await fill(store, childOf(work.path, DRAFT));
    context.signal.throwIfAborted();
    let state: DraftState = "unmarked";
    try {
      if (target.isDraft) await store.makeFolder(parentOf(path));
      await store.write(childOf(draft, SUCCESS), []);
      state = "whole";
      const earlier = await findEarlier(store, path, target);
      const replaced = locateEarlier(path, earlier);
      if (replaced !== undefined) await store.copyAccess(replaced, draft);
      await swapIn(store, draft, path, earlier, context);
    } catch (error) {
      const failure = error instanceof SwapFailure ? error : new SwapFailure(error, state, "");
      throw target.isDraft ? failure.cause : await reportFailure(failure, draft, work, context);
    }
  } finally {
    if (!holder) await work.close("done");
  }
}
