// `ccf run`: a labelling, and its metrics.
import { attempt } from "../../lib/base/errors";
import { secondsSince } from "../base/clock";
import type { Context } from "../base/log";
import type { RunOptions } from "../base/run-options";
import { ClosedPipe } from "../base/stdout";
import type { Summary } from "../base/summary";
import { labelGraph } from "./label";
import { openMetrics } from "./metrics";
import { checkRunApart } from "./overlap";

export async function runWithMetrics(options: RunOptions, context: Context): Promise<Summary> {
  await checkRunApart(options, context);
  if (!options.metrics) return (await labelGraph(options, context)).summary;
  const started = performance.now();
  const record = openMetrics(options.metrics, options.metricsLabels);
  const { summary } = await labelGraph(options, context).catch((error: unknown): never => {
    // The run's own failure matters more than one to record it.
    if (!(error instanceof ClosedPipe)) attempt(() => record({ error, seconds: secondsSince(started) }));
    throw error;
  });
  record({ summary });
  return summary;
}
