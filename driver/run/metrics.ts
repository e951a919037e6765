// `--metrics`: a file for the text-file collector of Prometheus's node exporter.

import { readFileSync, statSync } from "node:fs";
import { Exit, usageError } from "../../lib/base/errors";
import { escapeControls, quote } from "../../lib/base/text";
import type { EventCounts } from "../../lib/generation/events";
import { resolveOwnFile } from "../base/config";
import { explainFailure } from "../base/failure";
import type { Summary } from "../base/summary";
import { checkWritable } from "../storage/local";
import { isStream, replaceFile } from "../storage/replace-file";

const HELP = {
  ccf_last_run_timestamp_seconds: "When the last run ended.",
  ccf_last_run_duration_seconds: "How long the last run took.",
  ccf_last_run_failed: "1 if the last run failed, otherwise 0.",
  ccf_last_run_exit_code: "The last run's exit code.",
  ccf_last_success_timestamp_seconds: "When the last successful run ended.",
  ccf_generation: "The number of the newest generation.",
  ccf_edges: "Edges in the input of the last good result.",
  ccf_nodes: "Nodes in the last good result.",
  ccf_components: "Components in the last good result.",
  ccf_largest_component_nodes: "Nodes in its largest component.",
  ccf_skipped_records: "Lines and IDs that were left out of it.",
  ccf_entities_created: "Entities of the newest generation that have only new nodes.",
  ccf_entities_merged: "Entities that ended in it, and whose nodes went to another.",
  ccf_entities_split: "Entities that began in it, with nodes of an older one.",
  ccf_entities_retired: "Entities that lost all their nodes in it.",
} as const;

type Values = Partial<Record<keyof typeof HELP, number>>;

export type RunEnding =
  { summary: Summary; generation?: number; entities?: EventCounts } | { error: unknown; seconds: number };

/** The values in an earlier metrics file. Any other file is the user's, and must stay. */
function readEarlier(file: string): Values {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (stats === undefined || isStream(file)) return {};
  const text = stats.isFile() ? readFileSync(file, "latin1") : undefined;
  if (text === undefined || (text !== "" && !text.startsWith("# HELP ccf_"))) {
    const message = `${escapeControls(file)} exists and holds no metrics of ccf. Give --metrics a file of its own.`;
    throw usageError(message);
  }
  return Object.fromEntries(
    [...text.matchAll(/^(ccf_\w+)(?:\{[^\n]*\})? (\S+)$/gm)].map(([, name, value]) => [name, Number(value)]),
  );
}

/** Labels, each `NAME=VALUE`, as they follow a metric's name. */
function formatLabels(labels: string[] = []): string {
  const names = new Set<string>();
  const pairs = labels.map((label): string => {
    const [, name, value] = /^((?!__)[A-Za-z_]\w*)=(.+)$/s.exec(label) ?? [];
    if (name === undefined || names.has(name)) {
      const rule = "NAME=VALUE, with a name of letters, digits and _ that starts with no digit or __, and is used once";
      throw usageError(`--metrics-label ${quote(label)}: expected ${rule}.`);
    }
    names.add(name);
    return `${name}="${value.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
  });
  return pairs.length === 0 ? "" : `{${pairs.join(",")}}`;
}

/** Refuses, before any work is done, a file that could not be written. The result records how the run ended. */
export function openMetrics(path: string, given: string[] | undefined): (outcome: RunEnding) => void {
  const file = resolveOwnFile("metrics", path);
  const labels = formatLabels(given);
  checkWritable(file);
  readEarlier(file);
  return (outcome: RunEnding): void => writeMetrics(file, labels, outcome);
}

/** Replaces the file. After a failure it still tells of the last success. */
function writeMetrics(file: string, labels: string, outcome: RunEnding): void {
  const earlier = readEarlier(file);
  const now = Date.now() / 1000;
  const values: Values =
    "summary" in outcome
      ? {
          ccf_last_run_duration_seconds: outcome.summary.seconds,
          ccf_last_run_failed: 0,
          ccf_last_run_exit_code: Exit.done,
          ccf_last_success_timestamp_seconds: now,
          ccf_generation: outcome.generation,
          ccf_edges: outcome.summary.edges,
          ccf_nodes: outcome.summary.nodes,
          ccf_components: outcome.summary.components,
          ccf_largest_component_nodes: outcome.summary.largestComponent,
          ccf_skipped_records: Object.values(outcome.summary.skipped).reduce((sum, count) => sum + count, 0),
          ccf_entities_created: outcome.entities?.created,
          ccf_entities_merged: outcome.entities?.merged,
          ccf_entities_split: outcome.entities?.split,
          ccf_entities_retired: outcome.entities?.retired,
        }
      : {
          // 0 rather than absent, so that an alert on its age also fires for a job that has never worked.
          ccf_last_success_timestamp_seconds: 0,
          ...earlier,
          ccf_last_run_duration_seconds: outcome.seconds,
          ccf_last_run_failed: 1,
          ccf_last_run_exit_code: explainFailure(outcome.error).exitCode,
        };
  values.ccf_last_run_timestamp_seconds = now;
  const gauges = Object.entries(HELP).map(([name, help]): string => {
    const value = values[name as keyof Values];
    return value === undefined ? "" : `# HELP ${name} ${help}\n# TYPE ${name} gauge\n${name}${labels} ${value}\n`;
  });
  replaceFile(file, gauges.join(""));
}
