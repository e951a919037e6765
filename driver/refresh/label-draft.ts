// Turns a refresh's plan into a labelling, with `_changes` beside the labels.

import { CcfError, Exit } from "../../lib/base/errors";
import { countOf, escapeControls } from "../../lib/base/text";
import { createChangeCounts } from "../../lib/rows/changes";
import { chooseRunner } from "../base/config";
import { childOf } from "../base/locations";
import type { Context } from "../base/log";
import { writeStdout } from "../base/stdout";
import type { PriorLabels } from "../labels/prior";
import { labelGraph } from "../run/label";
import type { Dataset } from "../runners/runner";
import { printCommands } from "../solve/dry-run";
import { SUCCESS, VALUES } from "../storage/store";
import { followBatch } from "./batch/follow-batch";
import type { Draft, DraftOptions, PlannedRefresh, Refresh } from "./draft";
import { addEntities } from "./entities/add-entities";
import { deriveKey } from "./entities/secret";
import { keepsValues } from "./options";
import { checkTable } from "./passes/read-pass";
import { describePlan } from "./plan";
import type { StoredTable } from "./stored-table";
import { chooseWorkDir } from "./work";

function asDataset({ path, rows, bytes }: StoredTable): Dataset {
  return { kind: "dataset", path, rows, bytes };
}

function describePrior({ plan, options }: Refresh): PriorLabels {
  const { previous } = plan;
  const prior: PriorLabels = {
    labels: previous && asDataset(previous.labels),
    hasEntities: previous?.tables !== undefined,
    // With entities and nothing before them, every row is a change.
    skipsChanges: plan.hasEntities && !previous?.labels.rows,
    keepsValues: keepsValues(options),
  };
  if (plan.mode !== "incremental") return prior;
  const { labels, values } = plan.previous;
  const parts = [...labels.parts, ...(values?.parts ?? [])].map((part) => part.path);
  return { ...prior, values: values && asDataset(values), parts };
}

function countEarlierBadLines({ plan }: Refresh): number {
  return plan.mode === "incremental" ? (plan.previous.summary.skipped.badLines ?? 0) : 0;
}

function toRunOptions(refresh: Refresh, output: string): DraftOptions {
  const { state, options, sources, plan } = refresh;
  const {
    keep: _keep,
    full: _full,
    lastingIds: _ids,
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
    listedByRole: { nodes: sources.nodes, exclude: sources.exclude },
    known: plan.mode === "incremental" ? plan.known : undefined,
    precedents: plan.precedents,
    dateSorts: plan.dateSorts,
    maxBadLines: options.maxBadLines && options.maxBadLines - countEarlierBadLines(refresh),
    follows: plan.hasEntities ? deriveKey(refresh.secret, ["resume", finishedAt]) : finishedAt,
  };
}

function explainAllowance(error: unknown, earlier: number): unknown {
  if (earlier === 0 || !(error instanceof CcfError) || error.exitCode !== Exit.badInput) return error;
  const note = `The files of earlier refreshes already take ${countOf(earlier, "line")} of --max-bad-lines.`;
  return new CcfError(Exit.badInput, `${error.message} ${note}`, { cause: error });
}

/** Where the solver writes labels that are yet to get entities. */
export function plainOf(folder: string): string {
  return `${folder}.plain`;
}

/**
 * The solver tests no checksum of the stored rows that it reads. Labels with entities are tested by the passes that
 * follow it, and under `--full` any others have been tested already.
 */
async function checkStoredRows({ state, plan, options }: Refresh, context: Context): Promise<void> {
  if (plan.previous === undefined || options.full) return;
  const { labels, tables, values } = plan.previous;
  if (labels.checksum !== undefined && !tables) await checkTable(state.store, labels, context);
  if (values) await checkTable(state.store, values, context);
}

async function solveDraft(refresh: Refresh, folder: string, context: Context): Promise<Draft> {
  await checkStoredRows(refresh, context);
  const { changes, ...labelled } = await labelGraph(toRunOptions(refresh, folder), context, describePrior(refresh));
  return { ...labelled, changes: changes ?? { ...createChangeCounts(), added: labelled.summary.nodes } };
}

async function fillDraft(refresh: Refresh, folder: string, context: Context): Promise<Draft> {
  const { plan, state } = refresh;
  const options = toRunOptions(refresh, folder);
  const followed = plan.mode === "incremental" && (await followBatch(refresh, plan.previous, options, context));
  if (!followed && !plan.hasEntities) return solveDraft(refresh, folder, context);
  let draft = followed;
  if (!draft) {
    const plain = plainOf(folder);
    draft = await addEntities(refresh, options, await solveDraft(refresh, plain, context), plain, context);
    if (keepsValues(refresh.options)) await state.store.rename(childOf(plain, VALUES), childOf(folder, VALUES));
    await state.store.remove([plain]);
  }
  await state.store.write(childOf(folder, SUCCESS), []);
  return draft;
}

/** Makes the new `folder`, with all of a generation's tables. */
export async function labelDraft(refresh: Refresh, folder: string, context: Context): Promise<Draft> {
  const old = refresh.plan.previous?.labels;
  const draft = await fillDraft(refresh, folder, context).catch((error: unknown): never => {
    throw explainAllowance(error, countEarlierBadLines(refresh));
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
