// One labelling from start to end: read and solve, check, publish.

import { type CensusResult, countComponents, countNodes } from "../../lib/graph/census";
import type { ChangeCounts } from "../../lib/rows/changes";
import { secondsSince } from "../base/clock";
import { makeConfig, type RunConfig, worksBesideOutput } from "../base/config";
import { childOf, parentOf, resolvePath } from "../base/locations";
import { type Context, recordNotices } from "../base/log";
import type { RunOptions } from "../base/run-options";
import { type ComponentSize, formatJson, LARGEST_LISTED, SUMMARY_FILE, type Summary } from "../base/summary";
import { encodeRows } from "../labels/encode";
import { CHANGES, type PriorLabels } from "../labels/prior";
import { printRows, type RowSource, writeParts } from "../labels/write";
import type { Solution } from "../solve/solution";
import { solve } from "../solve/solve";
import { checkWritable } from "../storage/local";
import { openStore } from "../storage/open";
import { checkTarget, publishFolder, type Target } from "../storage/publish";
import { replaceFile } from "../storage/replace-file";
import { VALUES } from "../storage/store";
import { checkNotEmptied } from "./emptied";
import { describeGiant } from "./giant";
import { noteGiant, noteLinks, summarizeLinks } from "./link-summary";

interface Run {
  config: RunConfig;
  context: Context;
  /** All that the context's log has been told. */
  notices: string[];
  started: number;
  /** The output folder, unless the rows are printed. */
  target?: Target;
}

/** Refuses, before any work is done, options that clash and outputs that could not be written. */
async function startRun(options: RunOptions, outer: Context, isDraft: boolean): Promise<Run> {
  const started = performance.now();
  const { context, notices } = recordNotices(outer);
  const config = makeConfig(options, context.log);
  const { output, overwrite } = config;
  const target = output ? { path: output, overwrite, marker: SUMMARY_FILE, command: "ccf run", isDraft } : undefined;
  if (target) await checkTarget(target, context);
  // A work folder beside the output is its own probe.
  if (output && !worksBesideOutput(config)) await (await openStore(output, context)).probe(parentOf(output));
  if (config.summary) checkWritable(resolvePath(config.summary));
  return { config, context, notices, started, target };
}

function listLargest({ largest }: CensusResult): ComponentSize[] {
  return largest
    .slice(0, LARGEST_LISTED)
    .map(({ label, size }) => ({ label: Buffer.from(label, "latin1").toString(), size }));
}

export function hasGiant({ largest }: CensusResult, { maxComponentSize }: RunConfig): boolean {
  return maxComponentSize !== undefined && largest[0]?.size > maxComponentSize;
}

async function refuseGiant({ config, context }: Run, solution: Solution): Promise<void> {
  if ((solution.byThreshold ?? [solution]).some(({ census }) => hasGiant(census, config)))
    throw await describeGiant(solution, config, context);
}

export function summarize(
  { config, notices, started }: Omit<Run, "context">,
  solution: Pick<Solution, "census" | "hubs" | "byThreshold" | "iterations" | "totals" | "jobs">,
): Summary {
  const { census } = solution;
  const { algorithm, runner, order, omitRoots, outputFormat, writeAs } = config;
  return {
    formatVersion: 1,
    algorithm,
    runner,
    order,
    omitRoots,
    outputFormat,
    ...(writeAs && { writeAs }),
    converged: true,
    iterations: solution.iterations,
    seconds: secondsSince(started),
    finishedAt: new Date().toISOString(),
    edges: solution.totals.edges,
    nodes: countNodes(census),
    components: countComponents(census),
    largestComponent: census.largest[0]?.size ?? 0,
    largestComponents: listLargest(census),
    sizeHistogram: Object.fromEntries(census.histogram),
    ...summarizeLinks(solution, config),
    skipped: solution.totals.skipped,
    notices,
    jobs: solution.jobs,
  };
}

async function labelsToWrite({ config, context }: Run, solution: Solution): Promise<RowSource> {
  const { writeAs = "tsv" } = config;
  if (writeAs === "tsv") return solution.labels;
  return encodeRows(solution, writeAs, config, context.log);
}

/** `others` are the tables that go in folders below the labels. */
async function publish(run: Run, solution: Solution, others: Record<string, RowSource | undefined>): Promise<Summary> {
  const { target, context } = run;
  const labels = await labelsToWrite(run, solution);
  let summary: Summary | undefined;
  const fill: Parameters<typeof publishFolder>[1] = async (store, draft) => {
    const folder = await writeParts(labels, store, draft);
    for (const [name, rows] of Object.entries(others)) if (rows) await writeParts(rows, store, childOf(folder, name));
    summary = summarize(run, solution);
    await store.write(childOf(folder, SUMMARY_FILE), [Buffer.from(formatJson(summary))]);
    return folder;
  };
  context.log.progress({ step: "writing", isPrinting: target === undefined });
  await (target ? publishFolder(target, fill, context, solution.holder) : printRows(labels, context.signal));
  return summary ?? summarize(run, solution);
}

/** Labels the input, into `options.output` or to standard output. With `prior`, the folder is a draft of a refresh. */
export async function labelGraph(
  options: RunOptions,
  outer: Context,
  prior?: PriorLabels,
): Promise<{ summary: Summary; census: CensusResult; changes?: ChangeCounts; valueRows?: number }> {
  const run = await startRun(options, outer, prior !== undefined);
  const { config, context } = run;
  const solution = await solve(config, context, prior);
  try {
    await refuseGiant(run, solution);
    if (run.target) await checkNotEmptied(run.target, solution.census, config, context);
    noteGiant(solution.census, config, context.log);
    noteLinks(summarizeLinks(solution, config), context.log);
    const changes = prior && !prior.skipsChanges ? await solution.findChanges(prior.labels) : undefined;
    const values = prior?.keepsValues ? solution.values : undefined;
    const summary = await publish(run, solution, { [CHANGES]: changes, [VALUES]: values });
    if (config.summary) replaceFile(resolvePath(config.summary), formatJson(summary));
    await solution.close();
    return { summary, census: solution.census, changes: changes?.counts, valueRows: values?.rows };
  } catch (error) {
    await solution.close(error);
    throw error;
  }
}
