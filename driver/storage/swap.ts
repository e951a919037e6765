// Puts a finished folder in the place of an earlier one, so that one of the two is whole at every moment.
//
//   1. path -> aside    the draft is whole
//   2. draft -> path    the earlier output is whole, aside
//   3. remove aside     the new output is whole
//
// That also holds where a rename copies file by file. No sweep removes `aside`: only a later swap does.

import { basename } from "node:path";
import { usageError } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";
import { explainFailure } from "../base/failure";
import { childOf, parentOf } from "../base/locations";
import type { Context } from "../base/log";
import { abbreviate } from "./owner";
import { type Store, SUCCESS } from "./store";
import { tidy } from "./sweep";

/** What is at a path, and aside of it, before a swap. */
export interface Earlier {
  /** `partial` is what a swap that was cut short leaves on an object store. */
  output: "none" | "whole" | "partial";
  hasAside: boolean;
}

type Step = "clear" | "aside" | "in";

/** A draft is `unsure` once its move has begun. */
export type DraftState = "unmarked" | "whole" | "unsure";

/** A swap that failed, and where that leaves the two outputs. */
export class SwapFailure extends Error {
  constructor(
    cause: unknown,
    readonly draft: DraftState,
    /** Whole sentences, or nothing. */
    readonly ofEarlier: string,
  ) {
    super(explainFailure(cause).message, { cause });
  }
}

/** Where the output at `path` waits while it is replaced. Readers of the parent folder skip the name. */
export function asideOf(path: string): string {
  const name = basename(path);
  return childOf(parentOf(path), `_ccf-old-${name.replace(/[^\w.-]/g, "-").slice(0, 64)}-${abbreviate(name)}`);
}

/** Where a rename is not atomic, the mark of a whole folder leaves first and arrives last. */
async function moveFolder(store: Store, from: string, to: string): Promise<void> {
  const isAtomic = store.renamesWhole(to);
  if (!isAtomic) await store.remove([childOf(from, SUCCESS)]);
  if (!(await store.rename(from, to))) {
    throw usageError(`${escapeControls(to)} appeared during the run. Choose another folder.`);
  }
  if (!isAtomic) await store.write(childOf(to, SUCCESS), []);
}

/** Undoes step 1 where that is safe. A call that failed may have taken effect, so it looks. Never rejects. */
async function recover(store: Store, path: string, step: Step, cause: unknown): Promise<SwapFailure> {
  const [place, aside] = [path, asideOf(path)].map(escapeControls);
  const draft = step === "in" ? "unsure" : "whole";
  const isAtomic = store.renamesWhole(path);
  try {
    const isInPlace = step === "clear" || (isAtomic && (await store.names(asideOf(path))) === undefined);
    if (isInPlace || (isAtomic && (await store.rename(asideOf(path), path)))) {
      return new SwapFailure(cause, "whole", `The earlier output is whole in ${place}.`);
    }
  } catch {
    return new SwapFailure(cause, draft, `The earlier output is whole in ${aside} or, if that is absent, in ${place}.`);
  }
  const where = step === "in" ? `is whole in ${aside}` : `may be split between ${place} and ${aside}`;
  return new SwapFailure(cause, draft, `The earlier output ${where}.`);
}

/** Rejects with a `SwapFailure`. */
export async function swapIn(
  store: Store,
  draft: string,
  path: string,
  earlier: Earlier,
  context: Context,
): Promise<void> {
  const aside = asideOf(path);
  let step: Step = "clear";
  try {
    context.signal.throwIfAborted();
    if (earlier.output === "partial") await store.remove([path]);
    if (earlier.output === "whole") {
      if (earlier.hasAside) await store.remove([aside]);
      step = "aside";
      await moveFolder(store, path, aside);
    }
    step = "in";
    await moveFolder(store, draft, path);
  } catch (error) {
    if (earlier.output === "whole") throw await recover(store, path, step, error);
    throw new SwapFailure(error, step === "in" ? "unsure" : "whole", "");
  }
  if (earlier.output === "whole" || earlier.hasAside) await tidy(aside, context, () => store.remove([aside]));
}
