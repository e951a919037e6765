// One labelling from start to end: solve, check, publish, summarise.

import { CcfError, Exit } from "../../lib/base/errors";
import { formatCount, quote } from "../../lib/base/text";
import type { CensusResult } from "../../lib/graph/census";
import { makeConfig, type RunConfig } from "../base/config";
import { childOf, resolvePath } from "../base/locations";
import type { Context } from "../base/log";
import type { RunOptions } from "../base/run-options";
import { type ComponentSize, formatSummary, SUMMARY_FILE, type Summary, secondsSince } from "../base/summary";
import type { Extras } from "../solve/solution";
import { type Solution, solve } from "../solve/solve";
import { checkTarget, checkWritable, publishFolder, type Target } from "../storage/publish";
import { replaceFile } from "../storage/replace-file";

function recordMessages({ log, signal }: Context, notices: string[]): Context {
  const record = (print: (message: string) => void) => (message: string) => {
    notices.push(message);
    print(message);
  };
  return { signal, log: { notice: record(log.notice), warn: record(log.warn), progress: log.progress } };
}

function listLargest({ largest }: CensusResult): ComponentSize[] {
  return largest.map(({ label, size }) => ({ label: Buffer.from(label, "latin1").toString(), size }));
}

function checkComponentSize(census: CensusResult, limit: number | undefined): void {
  const [largest] = listLargest(census);
  if (limit === undefined || largest === undefined || largest.size <= limit) return;
  throw new CcfError(
    Exit.checkFailed,
    `the component of ${quote(largest.label)} has ${formatCount(largest.size)} nodes, more than --max-component-size ` +
      `${limit}, so nothing was written. Find what joins two of its IDs with \`ccf explain\`, and --exclude it.`,
  );
}

function summarize(config: RunConfig, solution: Solution, notices: string[], started: number): Summary {
  const { census } = solution.labels;
  const { algorithm, runner, order, omitRoots, outputFormat } = config;
  return {
    formatVersion: 1,
    algorithm,
    runner,
    order,
    omitRoots,
    outputFormat,
    converged: true,
    iterations: solution.iterations,
    seconds: secondsSince(started),
    finishedAt: new Date().toISOString(),
    edges: solution.totals.edges,
    nodes: census.histogram.reduce((sum, [size, count]) => sum + size * count, 0),
    components: census.histogram.reduce((sum, [, count]) => sum + count, 0),
    largestComponent: census.largest[0]?.size ?? 0,
    largestComponents: listLargest(census),
    sizeHistogram: Object.fromEntries(census.histogram),
    skipped: solution.totals.skipped,
    notices,
    jobs: solution.jobs,
  };
}

/** Labels the input, and writes the rows to `options.output` or to standard output. */
export async function labelGraph(options: RunOptions, outer: Context, extras: Extras = {}): Promise<Summary> {
  const started = performance.now();
  const notices: string[] = [];
  const context = recordMessages(outer, notices);
  const config = makeConfig(options, context.log);
  const { output, overwrite } = config;
  const target: Target | undefined = output
    ? { path: output, overwrite, marker: SUMMARY_FILE, command: "ccf run" }
    : undefined;
  const summaryFile = config.summary && resolvePath(config.summary);
  if (target) await checkTarget(target, context);
  if (summaryFile) checkWritable(summaryFile);

  return solve(config, extras, context, async (solution: Solution): Promise<Summary> => {
    const { labels } = solution;
    checkComponentSize(labels.census, config.maxComponentSize);
    context.log.progress({ step: "writing", isPrinting: target === undefined });
    let summary: Summary | undefined;
    if (target) {
      const fill: Parameters<typeof publishFolder>[1] = async (store, draft) => {
        const folder = await labels.writeFolder(store, draft);
        summary = summarize(config, solution, notices, started);
        await store.write(childOf(folder, SUMMARY_FILE), [Buffer.from(formatSummary(summary))]);
        return folder;
      };
      await publishFolder(target, fill, context, labels.holder);
    } else {
      await labels.print();
    }
    summary ??= summarize(config, solution, notices, started);
    if (summaryFile) replaceFile(summaryFile, formatSummary(summary));
    return summary;
  });
}
