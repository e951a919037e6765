// Turns a refresh's plan into a labelling, with `_changes` beside the labels.

import { CcfError, Exit } from "../../lib/base/errors";
import { countOf, escapeControls } from "../../lib/base/text";
import { chooseRunner } from "../base/config";
import { childOf } from "../base/locations";
import type { Context } from "../base/log";
import { writeStdout } from "../base/stdout";
import { printCommands } from "../solve/dry-run";
import { SUCCESS } from "../storage/store";
import { followBatch } from "./batch/follow-batch";
import type { Draft, DraftOptions, PlannedRefresh, Refresh } from "./draft";
import { deriveKey } from "./entities/secret";
import { explainSeeds } from "./entities/seeds";
import { describePlan } from "./plan";
import { solveDraft } from "./solve-draft";
import { chooseWorkDir } from "./work";

function countEarlierBadLines({ plan }: Refresh): number {
  return plan.mode === "incremental" ? (plan.previous.summary.skipped.badLines ?? 0) : 0;
}

function toRunOptions(refresh: Refresh, output: string): DraftOptions {
  const { state, options, sources, plan } = refresh;
  const {
    keep: _keep,
    full: _full,
    lastingIds: _ids,
    seedIds: _seeds,
    inherit: _rule,
    summary: _summary,
    metrics: _metrics,
    metricsLabels: _labels,
    ...shared
  } = options;
  const finishedAt = plan.previous?.summary.finishedAt;
  return {
    ...shared,
    output,
    resume: true,
    workDir: chooseWorkDir(state, options),
    ownsWorkDir: chooseWorkDir(state, options) === state.work,
    listed: sources.inputs,
    listedByRole: { nodes: sources.nodes, exclude: sources.exclude, apart: sources.apart, together: sources.together },
    known: plan.mode === "incremental" ? plan.known : undefined,
    precedents: plan.precedents,
    dateSorts: plan.dateSorts,
    maxBadLines: options.maxBadLines && options.maxBadLines - countEarlierBadLines(refresh),
    follows: plan.hasEntities
      ? deriveKey(refresh.secret, ["resume", finishedAt, plan.policy, refresh.seeds?.digest])
      : finishedAt,
  };
}

function explainAllowance(error: unknown, earlier: number): unknown {
  if (earlier === 0 || !(error instanceof CcfError) || error.exitCode !== Exit.badInput) return error;
  const note = `The files of earlier refreshes already take ${countOf(earlier, "line")} of --max-bad-lines.`;
  return new CcfError(Exit.badInput, `${error.message} ${note}`, { cause: error });
}

async function fillDraft(refresh: Refresh, folder: string, context: Context): Promise<Draft> {
  const { plan, state } = refresh;
  const options = toRunOptions(refresh, folder);
  const followed = plan.mode === "incremental" && (await followBatch(refresh, plan.previous, options, context));
  if (!followed) return solveDraft(refresh, options, context);
  await state.store.write(childOf(folder, SUCCESS), []);
  return followed;
}

/** Makes the new `folder`, with all of a generation's tables. */
export async function labelDraft(refresh: Refresh, folder: string, context: Context): Promise<Draft> {
  const old = refresh.plan.previous?.labels;
  const draft = await fillDraft(refresh, folder, context).catch((error: unknown): never => {
    throw explainAllowance(explainSeeds(error, refresh.options), countEarlierBadLines(refresh));
  });
  const { summary, changes } = draft;
  if ((old?.rows ?? 0) + changes.added - changes.removed !== summary.nodes) {
    const cause = `the changes do not lead from ${countOf(old?.rows ?? 0, "node")} to ${summary.nodes}`;
    const remedy = `Check ${escapeControls(old?.path ?? refresh.state.path)} with ccf verify, and restore or remove it`;
    throw new CcfError(Exit.failed, `${cause}, so nothing was published. ${remedy}.`);
  }
  return draft;
}

/** `--dry-run`: the plan and, if it is to recompute all, the commands that find the labels. */
export async function printPlan({ state, options, plan }: PlannedRefresh, context: Context): Promise<void> {
  await writeStdout(`# ${describePlan(plan)}\n`);
  if (plan.mode !== "full") return;
  await printCommands({ ...options, runner: chooseRunner({ ...options, output: state.path }) }, context);
}
