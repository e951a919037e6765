// `ccf verify`. It shares the reader with the solvers, and neither their table of IDs, their union-find nor their order.

import { CcfError, Exit, usageError } from "../../../lib/base/errors";
import { collectGarbage } from "../../../lib/base/garbage";
import { countOf } from "../../../lib/base/text";
import type { Order } from "../../../lib/ids/order";
import { type InputOptions, LIST_OPTIONS, listOptionPaths } from "../../base/input-options";
import { type Context, silence } from "../../base/log";
import { ClosedPipe, writeStdout } from "../../base/stdout";
import { STDIN } from "../../input/files";
import { listInputFiles } from "../../input/listing/list";
import type { ReadTotals } from "../../input/messages";
import type { ReadOptions } from "../../input/read-options";
import { readPairs } from "../../input/read-pairs";
import { withSavedPipes } from "../../input/saved";
import { checkOptions } from "../../input/settings";
import { applyStrict } from "../../input/strict";
import { whileUnchanged } from "../../input/unchanged";
import { findEntityFiles, type LabelFileOptions, type LabelFiles } from "../../labels/layout";
import { readLabels } from "../../labels/read";
import { TableBudget } from "../numbering/budget";
import { needsAllPairs, PairList } from "../numbering/pair-list";
import { diagnoseLabels } from "./diagnose";
import { checkEntities } from "./entities";
import type { Faults } from "./faults";
import { createCompare } from "./id-order";
import { IdTable } from "./id-table";
import { BYTES_PER_ID, LabelledGraph, type LabelRules } from "./labelled-graph";
import { checkRules, createCompareRecords } from "./rules";

export interface VerifyOptions extends InputOptions, LabelFileOptions {
  labels: string;
  order?: Order;
  memory?: number;
}

type CheckOptions = VerifyOptions & ReadOptions;

const MEMORY_ADVICE =
  "ccf verify holds about 60 bytes and its length for each ID, and 16 to 40 for each link only with --link-on, --max-degree or a rule.";

/** The option that would account for all the faults, if one might. */
function suggestOption(faults: Faults, components: number, { order, omitRoots, partitionOnly }: LabelRules): string {
  const kinds = faults.kinds().join();
  if (kinds === "wrong label" && !partitionOnly) {
    const other = order === "text" ? "natural" : "text";
    return ` The grouping is right: if another tool chose the labels, give --partition-only; if they follow the other order, --order ${other}.`;
  }
  if (kinds === "missing row" && faults.total === components && !omitRoots) {
    return " One row is missing for each component: if the labels were written with --omit-roots, give it here too.";
  }
  return kinds === "root row" ? " If the labels were written without --omit-roots, leave it out." : "";
}

/** Gives the graph its rows, and checks their entities. True if they have any. */
async function readRows(
  graph: LabelledGraph,
  labels: LabelFiles,
  options: CheckOptions,
  context: Context,
): Promise<boolean> {
  const { ids, faults } = graph;
  const layout = await readLabels(labels, options, context, (rows) => graph.addRows(ids.number(rows)));
  graph.mayHaveLoneRows = layout.kind === "table" && layout.hasAllRecords === true;
  if (options.labelColumns !== undefined || options.thresholdColumn !== undefined) return false;
  const files = await findEntityFiles(labels, context);
  if (files) await checkEntities(files, ids, faults, context);
  return files !== undefined;
}

async function readEdges(
  graph: LabelledGraph,
  inputs: string[],
  options: CheckOptions,
  context: Context,
): Promise<ReadTotals> {
  const { ids } = graph;
  if (!needsAllPairs(options)) return readPairs(inputs, options, context, (edges) => graph.addEdges(ids.number(edges)));
  const pairs = new PairList(ids, createCompare(ids, graph.rules.order));
  const { totals, verdicts } = await pairs.read(inputs, options, context);
  // Which of a value's records stands for it makes no difference here.
  for await (const ends of pairs.resolve(verdicts, () => false, context.signal)) graph.addEdges(ends);
  const { book } = verdicts;
  if (book) checkRules(graph, book);
  if (book?.settings.ranking) graph.compareRecords = createCompareRecords(ids, verdicts, book.settings.ranking);
  return totals;
}

/** Returns the input's sizes, in words. `where` starts the verdict on wrong labels. */
async function check(
  inputs: string[],
  labels: LabelFiles,
  options: CheckOptions,
  context: Context,
  where = "",
): Promise<string> {
  const { order = "natural", omitRoots = false, partitionOnly } = options;
  const rules: LabelRules = { order, omitRoots, partitionOnly };
  const ids = new IdTable(new TableBudget(options.memory, MEMORY_ADVICE), BYTES_PER_ID);
  const graph = new LabelledGraph(ids, rules);
  const withEntities = await whileUnchanged(labels.files, context, () => readRows(graph, labels, options, context));
  const { edges } = await readEdges(graph, inputs, options, context);
  await diagnoseLabels(graph, context.signal);
  const { nodes, components } = graph.forest;
  const sizes = `${countOf(nodes, "node")}, ${countOf(edges, "edge")}, ${countOf(components, "component")}`;
  const { faults } = graph;
  if (faults.total === 0) return withEntities ? `${sizes}, each with an entity of its own` : sizes;
  await writeStdout(`${faults.describe().join("\n")}\n`).catch((error: unknown): void => {
    // Elsewhere a closed pipe is success, which here would pass wrong labels.
    if (!(error instanceof ClosedPipe)) throw error;
  });
  const verdict = `${where}the labels are wrong: ${countOf(faults.total, "fault")}. The input has ${sizes}.`;
  throw new CcfError(Exit.checkFailed, verdict + suggestOption(faults, components, rules));
}

async function listLabels(path: string, options: VerifyOptions, context: Context): Promise<LabelFiles> {
  return { path, files: await listInputFiles([path], options, context) };
}

/** Each column as a run of its own with `--min-score`, which shares none of the solvers' work on thresholds. */
function checkThresholds(inputs: string[], options: VerifyOptions, context: Context): Promise<string> {
  const { labels, thresholds = [] } = options;
  if (options.labelColumns !== undefined || options.omitRoots)
    throw usageError("--thresholds checks rows as ccf writes them: with no --label-columns or --omit-roots.");
  const paths = [labels, ...inputs, ...listOptionPaths(options)];
  return withSavedPipes(paths, context, async (saved): Promise<string> => {
    const savedOf = (path: string): string => saved[paths.indexOf(path)];
    const rows = await listLabels(savedOf(labels), options, context);
    const listed = await listInputFiles(inputs.map(savedOf), options, applyStrict(context, options));
    const files = Object.fromEntries(LIST_OPTIONS.map((name) => [name, options[name] && savedOf(options[name])]));
    const sizes: string[] = [];
    for (const [thresholdColumn, minScore] of thresholds.entries()) {
      const one = { ...options, ...files, listed, thresholds: undefined, minScore, thresholdColumn };
      const told = thresholdColumn === 0 ? context : silence(context);
      sizes.push(
        `at ${minScore}: ${await check(inputs.map(savedOf), rows, one, told, `at the threshold ${minScore}, `)}`,
      );
      collectGarbage();
    }
    return sizes.join("; ");
  });
}

export async function verifyLabels(inputs: string[], options: VerifyOptions, context: Context): Promise<void> {
  if (options.labels === STDIN && [...inputs, ...listOptionPaths(options)].includes(STDIN)) {
    throw usageError("standard input cannot serve both --labels and the input.");
  }
  await checkOptions(options);
  const sizes = options.thresholds
    ? await checkThresholds(inputs, options, context)
    : await withSavedPipes([options.labels], context, async ([path]) =>
        check(inputs, await listLabels(path, options, context), options, context),
      );
  await writeStdout(`ok: the ${options.partitionOnly ? "grouping is" : "labels are"} right (${sizes})\n`);
}
