// `ccf refresh`: checks, the lock, and the record of how the run ended.

import { CcfError, Exit, messageOf } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";
import { secondsSince } from "../base/clock";
import { explainFailure } from "../base/failure";
import { resolvePath } from "../base/locations";
import type { Context } from "../base/log";
import { formatJson, type RefreshSummary } from "../base/summary";
import { openMetrics } from "../run/metrics";
import { checkApart } from "../run/overlap";
import { checkWritable } from "../storage/local";
import { replaceFile } from "../storage/replace-file";
import { printPlan } from "./label-draft";
import { writeLastRun } from "./last-run";
import { type StateLock, takeLock } from "./lock";
import { checkRefreshOptions, type RefreshOptions } from "./options";
import { closeOwnFolders } from "./privacy";
import { checkInputs } from "./sources";
import { checkState, listGenerations, openState, type StateFolder } from "./state";
import { prepare, update } from "./update";

async function openChecked(options: RefreshOptions, context: Context): Promise<StateFolder> {
  checkRefreshOptions(options, context);
  const state = await openState(options.state, context);
  checkInputs(state, options);
  await checkState(state);
  if (options.summary) checkWritable(resolvePath(options.summary));
  return state;
}

/** A dry run has no summary. */
export async function refresh(options: RefreshOptions, context: Context): Promise<RefreshSummary | undefined> {
  const started = performance.now();
  // Not even a failure may be recorded there.
  checkApart(options, { "--metrics": options.metrics });
  if (options.dryRun) {
    const state = await openChecked(options, context);
    const newest = (await listGenerations(state)).at(-1);
    await printPlan(await prepare({ state, options, started }, newest, context), context);
    return undefined;
  }
  const record = options.metrics ? openMetrics(options.metrics, options.metricsLabels) : undefined;
  let held: { state: StateFolder; lock: StateLock } | undefined;
  try {
    const state = await openChecked(options, context);
    await closeOwnFolders(state);
    held = { state, lock: await takeLock(state, context) };
    const summary = await update(state, held.lock, options, started, context);
    const { generation, mode, entities } = summary.refresh;
    if (options.summary) replaceFile(resolvePath(options.summary), formatJson(summary));
    record?.({ summary, generation, entities });
    await writeLastRun(state, Exit.done, mode === "unchanged" ? "nothing to do" : `published generation ${generation}`);
    return summary;
  } catch (thrown) {
    const { aborted, reason } = context.signal;
    const error = aborted ? new CcfError(Exit.failed, messageOf(reason)) : explainFailure(thrown);
    // The run that holds the lock is the one to tell how things stand.
    if (error.exitCode === Exit.locked) throw thrown;
    const warn = (failure: unknown): void =>
      context.log.warn(`could not record the failure: ${escapeControls(messageOf(failure))}`);
    if (held) await writeLastRun(held.state, error.exitCode, error.message).catch(warn);
    try {
      record?.({ error, seconds: secondsSince(started) });
    } catch (failure) {
      warn(failure);
    }
    throw thrown;
  } finally {
    await held?.lock.release();
  }
}
