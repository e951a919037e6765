// The cards about the work. One run's jobs are bars, coloured by kind; several runs are a line each.
import * as Plot from "@observablehq/plot";
import { formatCount } from "../../../lib/base/text";
import type { JobSummary } from "../../base/summary";
import {
  colourOf,
  drawLine,
  type KeyedRun,
  linearAxis,
  logAxis,
  type Point,
  renderChart,
  renderLegend,
  type Series,
  stepAxis,
  valuesOf,
} from "./chart";
import { formatSeconds } from "./format";
import { type Fragment, renderCard } from "./html";

interface JobMetric {
  title: string;
  note: string;
  unit: string;
  /** Undefined for a job that it does not apply to. */
  read(job: JobSummary): number | undefined;
  format(value: number): string;
  /** The best value, drawn as a rule. */
  ideal?: number;
}

/** The busiest reducer's input over the mean. With one reducer there is nothing to balance. */
export function imbalanceOf({ reducers, maxReducerRecords, shuffledRecords }: JobSummary): number | undefined {
  if (maxReducerRecords === undefined || !(reducers > 1) || shuffledRecords === 0) return undefined;
  return (maxReducerRecords * reducers) / shuffledRecords;
}

const METRICS: JobMetric[] = [
  {
    title: "Time per job",
    note: "From the job's start to its end.",
    unit: "seconds",
    read: (job) => job.seconds,
    format: formatSeconds,
  },
  {
    title: "Shuffled records per job",
    note: "What the mappers sent to the reducers.",
    unit: "records",
    read: (job) => job.shuffledRecords,
    format: formatCount,
  },
  {
    title: "Reducer balance",
    note: "The busiest reducer's load; 1 is even.",
    unit: "times the mean",
    read: imbalanceOf,
    format: (value) => `${value.toFixed(2)} times the mean`,
    ideal: 1,
  },
];

function listPoints(jobs: JobSummary[], metric: JobMetric, kind?: string): Point[] {
  return jobs.flatMap((job, i): Point[] => {
    const y = kind === undefined || kind === kindOf(job) ? metric.read(job) : undefined;
    return y === undefined ? [] : [{ x: i + 1, y, tip: `job ${i + 1}, ${job.name}: ${metric.format(y)}` }];
  });
}

/** A job's name without the numbers that tell its repeats apart. */
function kindOf({ name }: JobSummary): string {
  return name.replace(/^\d+[-_ ]|[-_ ]\d+$/g, "");
}

function drawBars(series: Series): Plot.Markish {
  const edges = { x1: ({ x }: Point): number => x - 0.4, x2: ({ x }: Point): number => x + 0.4 };
  return Plot.rectY(series.points, { ...edges, y: "y", title: "tip", fill: colourOf(series) });
}

function renderMetric(runs: KeyedRun[], isAlone: boolean, metric: JobMetric): Fragment {
  const { jobs } = runs[0].summary;
  const all: Series[] = isAlone
    ? [...new Set(jobs.map(kindOf))].map((name, index) => ({ name, index, points: listPoints(jobs, metric, name) }))
    : runs.map((run) => ({ ...run, points: listPoints(run.summary.jobs, metric) }));
  const series = all.filter(({ points }) => points.length > 0);
  if (series.length === 0) return undefined;
  const x = stepAxis("job", [1, ...runs.map(({ summary }) => summary.jobs.length)]);
  const y = linearAxis(metric.unit, valuesOf(series, "y"));
  const rule = metric.ideal === undefined ? Plot.ruleY([0]) : Plot.ruleY([metric.ideal], { strokeDasharray: "4 3" });
  return renderCard(metric.title, metric.note, [
    renderChart(metric.title, x, y, [...series.map(isAlone ? drawBars : drawLine), rule]),
    renderLegend(series, isAlone),
  ]);
}

/** CCF's own counter where there is one, and else the pairs that each iteration's last job left. */
function listPairs(jobs: JobSummary[]): { counted: string; points: Point[] } {
  const field = (["newPairs", "livePairs"] as const).find((name) => jobs.some((job) => job[name] !== undefined));
  const counted = field === "newPairs" ? "NewPair" : field === "livePairs" ? "live pairs" : "rows written";
  const byIteration = new Map<number, Point>();
  for (const { iteration, [field ?? "outputRecords"]: y } of jobs) {
    // What `auto` leaves before its first round, as iteration 0, is where its line starts.
    if (y === undefined || (iteration === 0 && (field === undefined || byIteration.size > 0))) continue;
    byIteration.set(iteration, { x: iteration, y, tip: `iteration ${iteration}, ${counted}: ${formatCount(y)}` });
  }
  return { counted, points: [...byIteration.values()] };
}

function renderPairs(runs: KeyedRun[], isAlone: boolean): Fragment {
  const series = runs
    .map((run): Series => {
      const { counted, points } = listPairs(run.summary.jobs);
      return { index: run.index, name: isAlone ? counted : `${run.name} (${counted})`, points };
    })
    .filter(({ points }) => points.length > 0);
  if (series.length === 0) return undefined;
  const x = stepAxis("iteration", valuesOf(series, "x"));
  const y = logAxis("pairs", valuesOf(series, "y"));
  return renderCard("Pairs per iteration", "The work that is left, on a log axis.", [
    renderChart("Pairs per iteration", x, y, series.map(drawLine)),
    renderLegend(series),
  ]);
}

/** Such a run has one step and no shuffle, and so nothing to chart. */
export function isInMemory(jobs: JobSummary[]): boolean {
  return jobs.every(({ name }) => name === "in-memory" || name === "batch");
}

export function renderJobCharts(all: KeyedRun[]): Fragment {
  const runs = all.filter(({ summary }) => !isInMemory(summary.jobs));
  const isAlone = all.length === 1;
  if (runs.length === 0) return undefined;
  return [renderPairs(runs, isAlone), METRICS.map((metric) => renderMetric(runs, isAlone, metric))];
}
