import { countOf, formatCount } from "../../../lib/base/text";
import type { JobSummary, Summary } from "../../base/summary";
import { type KeyedRun, renderKey } from "./chart";
import { renderLargest, renderSizes } from "./components";
import { renderEvents } from "./entities";
import { formatSeconds, formatShare, formatTime } from "./format";
import { type Fragment, type Html, html, renderTable } from "./html";
import { imbalanceOf, isInMemory, renderJobCharts } from "./jobs";
import { renderCuts, renderHubs, renderNotable, renderThresholds } from "./links";
import type { ReportedRun } from "./model";

export function countShuffled({ jobs }: Summary): number {
  return jobs.reduce((sum, job) => sum + job.shuffledRecords, 0);
}

function renderTiles({ name, summary }: ReportedRun): Html {
  const { nodes, components, largestComponent, jobs, iterations } = summary;
  const work = isInMemory(jobs) ? "in memory" : `${countOf(iterations, "iteration")}, ${countOf(jobs.length, "job")}`;
  const tiles: string[][] = [
    ["Nodes", formatCount(nodes), countOf(summary.edges, "edge")],
    ["Components", formatCount(components), `${formatCount(summary.sizeHistogram[1] ?? 0)} of a single node`],
    ["Largest component", formatCount(largestComponent), `${formatShare(largestComponent, nodes)} of the nodes`],
    ["Time", formatSeconds(summary.seconds), work],
  ];
  const facts = [`${summary.algorithm} on the ${summary.runner} runner`, formatTime(summary.finishedAt)];
  return html`<p><bdi>${name}</bdi>${facts.filter(Boolean).map((fact) => ` · ${fact}`)}</p>
<dl class="tiles">${tiles.map(([term, value, note]) => html`<div><dt>${term}</dt><dd>${value}<small>${note}</small></dd></div>`)}</dl>\n`;
}

function renderComparison(runs: KeyedRun[]): Html {
  const renderRow = (run: KeyedRun): Fragment[] => {
    const { algorithm, runner, seconds, iterations, jobs, edges, nodes, components, largestComponent } = run.summary;
    const counts = [iterations, jobs.length, countShuffled(run.summary), edges, nodes, components, largestComponent];
    return [renderKey(run), formatSeconds(seconds), ...counts.map(formatCount), algorithm, runner];
  };
  const counted = ["Iterations", "Jobs", "Shuffled", "Edges", "Nodes", "Components", "Largest"];
  const table = renderTable(["Run", "Time", ...counted, "Algorithm", "Runner"], runs.map(renderRow));
  return html`<div class="panel">${table}</div>`;
}

function renderJobs(jobs: JobSummary[]): Html {
  const renderRow = (job: JobSummary, i: number): Fragment[] => {
    const counts = [job.reducers, job.shuffledRecords, job.outputRecords, job.newPairs ?? job.livePairs];
    return [
      html`${i + 1}. ${job.name} <small>${job.jobId}</small>`,
      job.iteration || undefined,
      formatSeconds(job.seconds),
      ...counts.map((count) => (count === undefined ? undefined : formatCount(count))),
      imbalanceOf(job)?.toFixed(2),
    ];
  };
  const pairs = jobs.some((job) => job.newPairs !== undefined) ? "NewPair" : "Live pairs";
  const headings = ["Job", "Iteration", "Time", "Reducers", "Shuffled", "Written", pairs, "Balance"];
  return renderTable(headings, jobs.map(renderRow));
}

function renderDetails({ name, summary }: ReportedRun, isNamed: boolean): Fragment {
  const skipped = Object.entries(summary.skipped).filter(([, count]) => count > 0);
  const notes = [...skipped.map(([reason, count]) => `skipped, ${reason}: ${formatCount(count)}`), ...summary.notices];
  const fold = (title: string, body: Html): Html =>
    html`<details><summary>${title}${isNamed && html` of <bdi>${name}</bdi>`}</summary>${body}</details>\n`;
  return [
    notes.length > 0 &&
      fold(countOf(notes.length, "notice"), html`<ul>${notes.map((note) => html`<li>${note}</li>`)}</ul>`),
    !isInMemory(summary.jobs) && fold(countOf(summary.jobs.length, "job"), renderJobs(summary.jobs)),
  ];
}

/** The figures and charts of one run, or of several overlaid. */
export function renderRuns(unkeyed: ReportedRun[]): Html {
  const runs = unkeyed.map((run, index) => ({ ...run, index }));
  return html`${runs.length === 1 ? renderTiles(runs[0]) : renderComparison(runs)}
<div class="cards">${[renderSizes(runs), renderLargest(runs), renderEvents(runs), renderHubs(runs), renderCuts(runs), renderNotable(runs), renderThresholds(runs), renderJobCharts(runs)]}</div>
${runs.map((run) => renderDetails(run, runs.length > 1))}`;
}
