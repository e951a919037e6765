import { formatCompact } from "../../driver/tools/report/format";
import { countShuffled } from "../../driver/tools/report/runs";
import type { Trial } from "./trial";

/** The trials in groups, in the order in which each key first occurs. */
export function groupTrials<Key>(trials: Trial[], keyOf: (trial: Trial) => Key): [Key, Trial[]][] {
  return [...new Set(trials.map(keyOf))].map((key) => [key, trials.filter((trial) => keyOf(trial) === key)]);
}

const COLUMNS: Record<string, (trial: Trial) => string | number | undefined> = {
  series: ({ graph }) => graph.series,
  graph: ({ graph }) => graph.name,
  algorithm: ({ algorithm }) => algorithm,
  outcome: ({ outcome }) => outcome,
  nodes: ({ summary }) => summary?.nodes,
  edges: ({ summary }) => summary?.edges,
  components: ({ summary }) => summary?.components,
  published_ccf_iterations: ({ graph }) => graph.published,
  iterations: ({ summary }) => summary?.iterations,
  jobs: ({ summary }) => summary?.jobs.length,
  shuffled_records: ({ summary }) => summary && countShuffled(summary),
  seconds: ({ summary }) => summary?.seconds,
};

export function formatCsv(trials: Trial[]): string {
  const toCell = (value: string | number = ""): string =>
    /[",\r\n]/.test(String(value)) ? `"${String(value).replaceAll('"', '""')}"` : String(value);
  const rows = trials.map((trial) => Object.values(COLUMNS).map((read) => toCell(read(trial))));
  return [Object.keys(COLUMNS), ...rows].map((cells) => `${cells.join(",")}\n`).join("");
}

export function describeTrial({ outcome, summary }: Trial): string {
  if (summary === undefined) return outcome;
  const { iterations, jobs, seconds } = summary;
  return [iterations, jobs.length, formatCompact(countShuffled(summary)), seconds.toFixed(seconds < 1 ? 2 : 1)].join(
    " / ",
  );
}

/** A row for each graph, and a column for each algorithm. */
export function formatMarkdown(trials: Trial[]): string {
  const algorithms = groupTrials(trials, ({ algorithm }) => algorithm).map(([name]) => `\`${name}\``);
  const rows = groupTrials(trials, ({ graph }) => graph).map(([graph, own]) => [
    graph.name.replaceAll("|", "\\|"),
    graph.published ?? "",
    ...own.map(describeTrial),
  ]);
  const head = ["Graph", "Published", ...algorithms];
  const rule = ["---", "--:", ...algorithms.map(() => "---")];
  return [head, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |\n`).join("");
}
