// Turns a refresh's plan into a labelling, with `_changes` beside the labels.

import { CcfError, Exit } from "../../lib/base/errors";
import { countOf, escapeControls } from "../../lib/base/text";
import { type ChangeCounts, createChangeCounts } from "../../lib/rows/changes";
import type { Context } from "../base/log";
import type { RunOptions } from "../base/run-options";
import { writeStdout } from "../base/stdout";
import type { Summary } from "../base/summary";
import type { ReadOptions } from "../input/read-options";
import type { PriorLabels } from "../labels/prior";
import { labelGraph } from "../run/label";
import type { Dataset } from "../runners/runner";
import type { Generation } from "./manifest";
import type { RefreshOptions } from "./options";
import { describePlan, type RefreshPlan } from "./plan";
import type { Sources } from "./sources";
import type { StateFolder } from "./state";
import { chooseWorkDir } from "./work";

/** A refresh that holds the lock and has made its plan. */
export interface Refresh {
  state: StateFolder;
  options: RefreshOptions;
  sources: Sources;
  plan: RefreshPlan;
  generation: number;
  /** By `performance.now()`. */
  started: number;
}

function asDataset({ path, summary, parts }: Generation): Dataset {
  return { kind: "dataset", path, rows: summary.nodes, bytes: parts.reduce((sum, part) => sum + part.bytes, 0) };
}

function describePrior({ plan }: Refresh): PriorLabels {
  const labels = plan.previous && asDataset(plan.previous);
  if (plan.mode !== "incremental") return { labels };
  return { labels, parts: plan.previous.parts.map((part) => part.path) };
}

function countEarlierBadLines({ plan }: Refresh): number {
  return plan.mode === "incremental" ? (plan.previous.summary.skipped.badLines ?? 0) : 0;
}

/** A resume needs all of these to be the same, so `follows` keeps it from using changes against another generation. */
function toRunOptions(
  refresh: Refresh,
  output: string,
): RunOptions & ReadOptions & { follows?: string; ownsWorkDir: boolean } {
  const { state, options, sources, plan } = refresh;
  const { keep: _keep, full: _full, summary: _summary, metrics: _metrics, metricsLabels: _labels, ...shared } = options;
  return {
    ...shared,
    output,
    resume: true,
    workDir: chooseWorkDir(state, options),
    ownsWorkDir: chooseWorkDir(state, options) === state.work,
    listed: sources.inputs,
    known: plan.mode === "incremental" ? plan.known : undefined,
    precedents: plan.precedents,
    maxBadLines: options.maxBadLines && options.maxBadLines - countEarlierBadLines(refresh),
    follows: plan.previous?.summary.finishedAt,
  };
}

function explainAllowance(error: unknown, earlier: number): unknown {
  if (earlier === 0 || !(error instanceof CcfError) || error.exitCode !== Exit.badInput) return error;
  const note = `The files of earlier refreshes already take ${countOf(earlier, "line")} of --max-bad-lines.`;
  return new CcfError(Exit.badInput, `${error.message} ${note}`, { cause: error });
}

/** Makes the output folder `draft`. */
export async function labelDraft(
  refresh: Refresh,
  draft: string,
  context: Context,
): Promise<{ summary: Summary; changes: ChangeCounts }> {
  const prior = describePrior(refresh);
  const old = prior.labels;
  const labelling = labelGraph(toRunOptions(refresh, draft), context, prior);
  const { summary, changes = createChangeCounts() } = await labelling.catch((error: unknown): never => {
    throw explainAllowance(error, countEarlierBadLines(refresh));
  });
  if ((old?.rows ?? 0) + changes.added - changes.removed !== summary.nodes) {
    const cause = `the changes do not lead from ${countOf(old?.rows ?? 0, "node")} to ${summary.nodes}`;
    const remedy = `Check ${escapeControls(old?.path ?? refresh.state.path)} with ccf verify, and restore or remove it`;
    throw new CcfError(Exit.failed, `${cause}, so nothing was published. ${remedy}.`);
  }
  return { summary, changes };
}

/** `--dry-run`: the plan and, if it is to recompute all, the commands that find the labels. */
export async function printPlan({ state, options, plan }: Refresh, context: Context): Promise<void> {
  await writeStdout(`# ${describePlan(plan)}\n`);
  if (plan.mode !== "full") return;
  const { printCommands } = await import("../solve/dry-run");
  await printCommands({ ...options, runner: options.runner ?? (state.store.isLocal ? undefined : "hadoop") }, context);
}
