// `ccf run`: a labelling, and its metrics.
import { now, secondsSince } from "../base/clock";
import type { Context } from "../base/log";
import type { RunOptions } from "../base/run-options";
import { ClosedPipe } from "../base/stdout";
import type { Summary } from "../base/summary";
import { labelGraph } from "./label";
import { checkRunApart } from "./overlap";

export async function runWithMetrics(options: RunOptions, context: Context): Promise<Summary> {
  await checkRunApart(options, context);
  if (!options.metrics) return (await labelGraph(options, context)).summary;
  const started = now();
  const { checkMetricsFile, writeMetrics } = await import("./metrics");
  checkMetricsFile(options.metrics, options.metricsLabels);
  let summary: Summary;
  try {
    ({ summary } = await labelGraph(options, context));
  } catch (error) {
    // The run's own failure matters more than one to record it.
    const outcome = { error, seconds: secondsSince(started) };
    if (!(error instanceof ClosedPipe))
      await writeMetrics(options.metrics, options.metricsLabels, outcome).catch((): void => {});
    throw error;
  }
  await writeMetrics(options.metrics, options.metricsLabels, { summary });
  return summary;
}
