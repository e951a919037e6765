import { countOf, formatCount } from "../../../lib/base/text";
import { EVENTS } from "../../../lib/generation/events";
import type { HistoryEntry } from "../../refresh/manifest";
import { drawLine, linearAxis, renderChart, type Series, stepAxis, valuesOf } from "./chart";
import { renderEventTrend, titleOf } from "./entities";
import { formatSeconds, formatTime } from "./format";
import { type Fragment, type Html, html, renderCard, renderTable } from "./html";
import type { Trend } from "./model";

const FIGURES = [
  { field: "nodes", title: "Nodes", unit: "nodes", format: formatCount },
  { field: "components", title: "Components", unit: "components", format: formatCount },
  { field: "largestComponent", title: "Largest component", unit: "nodes", format: formatCount },
  { field: "edges", title: "Edges", unit: "edges", format: formatCount },
  { field: "seconds", title: "Time", unit: "seconds", format: formatSeconds },
] as const;

type Figure = (typeof FIGURES)[number];

function describeChange(points: HistoryEntry[], { field, format }: Figure): string {
  const [last, before] = points.slice(-2).reverse();
  if (before === undefined) return format(last[field]);
  const change = last[field] - before[field];
  const moved = change === 0 ? "as in" : `${change > 0 ? "up" : "down"} ${format(Math.abs(change))} from`;
  return `${format(last[field])}, ${moved} generation ${before.generation}.`;
}

function renderFigure({ name, points }: Trend, figure: Figure): Html {
  const { field, title, unit, format } = figure;
  const series: Series = {
    name,
    index: 0,
    points: points.map(({ generation: x, [field]: y }) => ({ x, y, tip: `generation ${x}: ${format(y)}` })),
  };
  const x = stepAxis("generation", valuesOf([series], "x"));
  const y = linearAxis(unit, valuesOf([series], "y"));
  const chart = renderChart(`${title} by generation`, x, y, [drawLine(series)]);
  return renderCard(title, describeChange(points, figure), chart);
}

/** A refresh state's figures, generation by generation. */
export function renderTrend(trend: Trend): Html {
  const events = trend.points.some((point) => point.entities) ? EVENTS : [];
  const renderRow = (point: HistoryEntry): Fragment[] => [
    html`${point.generation} <small>${formatTime(point.finishedAt)}</small>`,
    ...FIGURES.map(({ field, format }) => format(point[field])),
    ...events.map((event) => point.entities && formatCount(point.entities[event])),
  ];
  const table = renderTable(
    ["Generation", ...FIGURES.map(({ title }) => title), ...events.map(titleOf)],
    trend.points.toReversed().map(renderRow),
  );
  return html`<h2>Trend of <bdi>${trend.name}</bdi></h2>
<div class="cards">${FIGURES.map((figure) => renderFigure(trend, figure))}${renderEventTrend(trend)}</div>
<details><summary>${countOf(trend.points.length, "generation")}</summary>${table}</details>\n`;
}
