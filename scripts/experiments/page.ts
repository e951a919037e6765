import type { Summary } from "../../driver/base/summary";
import {
  drawLine,
  linearAxis,
  logAxis,
  renderChart,
  renderLegend,
  type Series,
  valuesOf,
} from "../../driver/tools/report/chart";
import { formatCompact } from "../../driver/tools/report/format";
import { type Fragment, type Html, html, renderCard } from "../../driver/tools/report/html";
import { renderDocument } from "../../driver/tools/report/page";
import { countShuffled, renderRuns } from "../../driver/tools/report/runs";
import { groupTrials } from "./tables";
import type { Trial } from "./trial";

const MEASURES: [title: string, unit: string, read: (summary: Summary) => number][] = [
  ["Iterations", "iterations", ({ iterations }) => iterations],
  ["Shuffled records", "records", countShuffled],
  ["Time", "seconds", ({ seconds }) => seconds],
];

/** How each algorithm's cost grows along one series of graphs. */
function renderGrowth(name: string, trials: Trial[]): Html {
  const cards = MEASURES.map(([title, unit, read]): Fragment => {
    const series = groupTrials(trials, ({ algorithm }) => algorithm).map(([algorithm, own], index): Series => {
      const points = own.flatMap(({ graph, summary }) =>
        summary ? [{ x: summary.edges, y: read(summary), tip: `${graph.name}: ${formatCompact(read(summary))}` }] : [],
      );
      return { name: algorithm, index, points: points.sort((a, b) => a.x - b.x) };
    });
    const x = linearAxis("edges", valuesOf(series, "x"));
    const y = (unit === "records" ? logAxis : linearAxis)(unit, valuesOf(series, "y"));
    return renderCard(title, "", [renderChart(title, x, y, series.map(drawLine)), renderLegend(series)]);
  });
  return html`<h2>The ${name} series</h2><div class="cards">${cards}</div>`;
}

function renderGraph(name: string, trials: Trial[]): Html {
  const runs = trials.flatMap(({ algorithm, summary }) => (summary ? [{ name: algorithm, summary }] : []));
  const stopped = trials.map(({ algorithm, outcome, summary }) => !summary && html`<p>${algorithm}: ${outcome}</p>`);
  return html`<details><summary>${name}</summary>${stopped}${runs.length > 0 && renderRuns(runs)}</details>`;
}

export function renderExperiments(trials: Trial[]): string {
  const published = trials.filter(({ graph }) => graph.published !== undefined);
  const graphs = groupTrials(trials, ({ graph }) => graph).map(([graph, own]) => renderGraph(graph.name, own));
  return renderDocument("Experiments", [
    ...groupTrials(published, ({ graph }) => graph.series).map(([name, own]) => renderGrowth(name, own)),
    html`<h2>Each graph</h2>${graphs}`,
  ]);
}
