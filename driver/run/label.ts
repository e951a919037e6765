// One labelling from start to end: read and solve, check, publish.

import { usageError } from "../../lib/base/errors";
import type { Labelled } from "../../lib/features/feature";
import { joinGroups } from "../../lib/features/groups";
import { type Components, findComponents } from "../../lib/features/plan";
import { type CensusResult, countComponents, countNodes } from "../../lib/graph/census";
import { secondsSince } from "../base/clock";
import { makeConfig, type RunConfig, worksBesideOutput } from "../base/config";
import { childOf, parentOf, resolvePath } from "../base/locations";
import { type Context, recordNotices } from "../base/log";
import type { RunOptions } from "../base/run-options";
import { type ComponentSize, formatJson, LARGEST_LISTED, SUMMARY_FILE, type Summary } from "../base/summary";
import { encodeRows } from "../labels/encode";
import type { PriorLabels } from "../labels/prior";
import { printRows, type RowSource, writeParts, writePartsAt } from "../labels/write";
import type { RunEngine } from "../solve/engine";
import { openEngine } from "../solve/open-engine";
import { describeCounts, type Solution } from "../solve/solution";
import { checkWritable } from "../storage/local";
import { openStore } from "../storage/open";
import { checkTarget, publishFolder, type Target } from "../storage/publish";
import { replaceFile } from "../storage/replace-file";
import { DETAILS } from "../storage/store";
import { checkNotEmptied } from "./emptied";
import { nameGiant, noteGiant, refuseGiant } from "./giant";
import { noteLinks, summarizeLinks } from "./link-summary";
import { RunRules } from "./rules";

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
  if (config.details && !output) throw usageError("--details adds tables to an output folder. Give -o.");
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

export function summarize({ config, notices, started }: Omit<Run, "context">, solution: Solution): Summary {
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

/** What a run writes: the labels, and the tables that go in folders below them. */
export interface Tables {
  labels: RowSource;
  others: Record<string, RowSource | undefined>;
}

/** What a refresh adds to a run. */
export interface RefreshHooks extends PriorLabels {
  /** Its own tables. Labels among them replace the run's. */
  listTables(engine: RunEngine, labelled: Labelled): Promise<Partial<Tables>>;
}

async function listTables(
  { config, context }: Run,
  engine: RunEngine,
  { found: [labelled], rows }: Components,
  prior: RefreshHooks | undefined,
): Promise<Tables> {
  const { writeAs = "tsv", outputFormat } = config;
  const plain: RowSource =
    outputFormat === "groups"
      ? { text: () => joinGroups(engine.read(rows)) }
      : engine.rowsOf(rows, { mayMove: prior === undefined });
  const own = await prior?.listTables(engine, labelled);
  const others: Tables["others"] = { ...own?.others };
  for (const table of ["cuts", "components"] as const)
    others[DETAILS[table]] = labelled.details && engine.rowsOf(labelled.details[table], { mayMove: false });
  if (writeAs === "tsv") return { labels: own?.labels ?? plain, others };
  const labels = await encodeRows(
    { labels: plain, totals: engine.totals, census: labelled.census },
    writeAs,
    config,
    context.log,
  );
  return { labels, others };
}

async function publish(run: Run, engine: RunEngine, solution: Solution, { labels, others }: Tables): Promise<Summary> {
  const { target, context } = run;
  let summary: Summary | undefined;
  const fill: Parameters<typeof publishFolder>[1] = async (store, draft) => {
    const folder = await writeParts(labels, store, draft);
    for (const [name, rows] of Object.entries(others)) if (rows) await writePartsAt(rows, store, childOf(folder, name));
    summary = summarize(run, solution);
    await store.write(childOf(folder, SUMMARY_FILE), [Buffer.from(formatJson(summary))]);
    return folder;
  };
  context.log.progress({ step: "writing", isPrinting: target === undefined });
  await (target ? publishFolder(target, fill, context, engine.holder) : printRows(labels, context.signal));
  return summary ?? summarize(run, solution);
}

/** Labels the input, into `options.output` or to standard output. With `prior`, the folder is a draft of a refresh. */
export async function labelGraph(
  options: RunOptions,
  outer: Context,
  prior?: RefreshHooks,
): Promise<{ summary: Summary; census: CensusResult }> {
  const run = await startRun(options, outer, prior !== undefined);
  const { config, context } = run;
  const engine = await openEngine(config, context, prior);
  try {
    const rules = await RunRules.open(engine, config, context);
    const components = await findComponents(engine, engine.input, {
      ...config,
      rules: rules?.input,
      keepsLabels: prior !== undefined,
      keepsValues: prior?.keepsValues === true,
      async check(labelled, threshold): Promise<void> {
        rules?.check(labelled);
        await refuseGiant(engine, labelled, threshold, config, context);
        // A refresh that builds on earlier labels has only the new files' values.
        if (prior?.parts?.length) noteGiant(labelled.census, config, context.log);
        else await nameGiant(engine, labelled, config, context);
      },
    }).catch(async (error: unknown): Promise<never> => {
      throw (await rules?.explain(error)) ?? error;
    });
    const { totals, iterations, jobs } = engine;
    const solution: Solution = { ...describeCounts(components.found, config), totals, iterations, jobs };
    if (run.target) await checkNotEmptied(run.target, solution.census, config, context);
    noteLinks(summarizeLinks(solution, config), context.log);
    const tables = await listTables(run, engine, components, prior);
    const summary = await publish(run, engine, solution, tables);
    if (config.summary) replaceFile(resolvePath(config.summary), formatJson(summary));
    await engine.close();
    return { summary, census: solution.census };
  } catch (error) {
    await engine.close(error);
    throw error;
  }
}
