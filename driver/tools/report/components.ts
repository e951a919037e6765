// The cards about the result.
import { countOf, formatCount } from "../../../lib/base/text";
import type { ComponentSize } from "../../base/summary";
import { colourOf, drawDots, type KeyedRun, logAxis, type Point, renderChart, renderLegend, valuesOf } from "./chart";
import { formatShare } from "./format";
import { type Fragment, type Html, html, renderCard, renderTable } from "./html";
import type { ReportedRun } from "./model";

/** Points closer than this, in decades, fall on the same pixel. */
const RESOLUTION = 0.01;

function listSizes({ summary }: ReportedRun): Point[] {
  const drawn = new Set<string>();
  return Object.entries(summary.sizeHistogram)
    .map(([size, y]): Point => ({ x: +size, y, tip: `${countOf(y, "component")} of ${countOf(+size, "node")}` }))
    .filter(({ x, y }): boolean => {
      const pixel = [x, y].map((value) => Math.round(Math.log10(value) / RESOLUTION)).join();
      return !drawn.has(pixel) && Boolean(drawn.add(pixel));
    });
}

export function renderSizes(runs: KeyedRun[]): Fragment {
  const series = runs.map((run) => ({ ...run, points: listSizes(run) })).filter(({ points }) => points.length > 0);
  if (series.length === 0) return undefined;
  const x = logAxis("nodes in the component", valuesOf(series, "x"));
  const y = logAxis("components", valuesOf(series, "y"));
  return renderCard("Component sizes", "Components of each size, on log axes.", [
    renderChart("Components by size", x, y, series.map(drawDots)),
    runs.length > 1 && renderLegend(series),
  ]);
}

function renderRanking(run: KeyedRun): Html {
  const { largestComponents, largestComponent, nodes } = run.summary;
  const renderRow = ({ label, size }: ComponentSize): Fragment[] => {
    const bar = `width:${((100 * size) / largestComponent).toFixed(1)}%;background:${colourOf(run)}`;
    const name = html`<bdi class="id">${label}</bdi><span class="bar" style="${bar}"></span>`;
    return [name, formatCount(size), formatShare(size, nodes)];
  };
  return renderTable(["Label", "Nodes", "Share"], largestComponents.map(renderRow));
}

/** One card for each distinct ranking, as runs over the same graph agree. */
export function renderLargest(runs: KeyedRun[]): Fragment {
  const alike = new Map<string, KeyedRun[]>();
  for (const run of runs.filter(({ summary }) => summary.largestComponents.length > 0)) {
    const ranking = JSON.stringify([run.summary.nodes, run.summary.largestComponents]);
    alike.set(ranking, [...(alike.get(ranking) ?? []), run]);
  }
  return [...alike.values()].map((same) =>
    renderCard("Largest components", "", [renderRanking(same[0]), runs.length > 1 && renderLegend(same)]),
  );
}
