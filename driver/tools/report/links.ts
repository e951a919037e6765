// The cards about `--max-degree`, the rules and `--thresholds`.
import { countOf, formatCount } from "../../../lib/base/text";
import type { ComponentDetails, Hub, ThresholdCounts } from "../../base/summary";
import {
  drawLine,
  type KeyedRun,
  linearAxis,
  logAxis,
  renderChart,
  renderLegend,
  type Series,
  valuesOf,
} from "./chart";
import { formatShare } from "./format";
import { type Fragment, html, renderCard, renderTable } from "./html";
import type { ReportedRun } from "./model";

export function renderHubs(runs: KeyedRun[]): Fragment {
  return runs.map((run): Fragment => {
    const { hubs } = run.summary;
    if (hubs === undefined) return undefined;
    const { count, largest } = hubs;
    const areValues = largest.some(({ key }) => key !== undefined);
    const renderRow = ({ id, key, degree }: Hub): Fragment[] => [
      html`<bdi class="id">${id}</bdi>`,
      ...(areValues ? [html`<bdi>${key}</bdi>`] : []),
      formatCount(degree),
    ];
    const note = `--max-degree cut ${countOf(count, "hub")}.${count > largest.length ? " These are the largest." : ""}`;
    return renderCard("Hubs", note, [
      largest.length > 0 &&
        renderTable(areValues ? ["Value", "Key", "Records"] : ["ID", "Neighbours"], largest.map(renderRow)),
      runs.length > 1 && renderLegend([run]),
    ]);
  });
}

export function renderCuts(runs: KeyedRun[]): Fragment {
  return runs.map((run): Fragment => {
    const rows = run.summary.cuts?.map(({ rule, name, links }): Fragment[] => [
      html`--${rule} <bdi>${name}</bdi>`,
      formatCount(links),
    ]);
    return (
      rows &&
      renderCard("Cuts by rule", "A link that would break several rules counts for the first.", [
        renderTable(["Rule", "Links cut"], rows),
        runs.length > 1 && renderLegend([run]),
      ])
    );
  });
}

export function renderNotable(runs: KeyedRun[]): Fragment {
  return runs.map((run): Fragment => {
    const { notableComponents: notable = [] } = run.summary;
    if (notable.length === 0) return undefined;
    const areScored = notable.some(({ weakestScore }) => weakestScore !== undefined);
    const renderRow = ({ label, size, links, weakestScore, cuts }: ComponentDetails): Fragment[] => [
      html`<bdi class="id">${label}</bdi>`,
      ...[size, links, cuts].map(formatCount),
      ...(areScored ? [weakestScore === undefined ? "" : Number(weakestScore.toPrecision(4))] : []),
    ];
    const note = `By the most cuts, ${areScored ? "then the weakest link, " : ""}then the size. _components has them all.`;
    return renderCard("Worth a look", note, [
      renderTable(["Label", "Nodes", "Links", "Cuts", ...(areScored ? ["Weakest"] : [])], notable.map(renderRow)),
      runs.length > 1 && renderLegend([run]),
    ]);
  });
}

function listThresholds({ summary }: ReportedRun): ThresholdCounts[] {
  return (summary.thresholds ?? []).toSorted((a, b) => a.threshold - b.threshold);
}

export function renderThresholds(all: KeyedRun[]): Fragment {
  const runs = all.filter(({ summary }) => summary.thresholds?.length && summary.nodes > 0);
  if (runs.length === 0) return undefined;
  const legend = all.length > 1 && renderLegend(runs);
  const draw = (title: string, note: string, field: "components" | "largestComponent", unit: string): Fragment => {
    const series = runs.map(
      (run): Series => ({
        ...run,
        points: listThresholds(run).map(({ threshold: x, [field]: y }) => ({
          x,
          y,
          tip: `at ${x}: ${countOf(y, unit)}`,
        })),
      }),
    );
    const y = (field === "components" ? linearAxis : logAxis)(`${unit}s`, valuesOf(series, "y"));
    const x = { label: "threshold", ticks: 5, inset: 8 };
    return renderCard(title, note, [renderChart(title, x, y, series.map(drawLine)), legend]);
  };
  const renderCounts = (run: KeyedRun): Fragment => {
    const rows = listThresholds(run).map(({ threshold, components, largestComponent, singletons }): Fragment[] => [
      threshold,
      formatCount(components),
      formatCount(largestComponent),
      formatShare(singletons, run.summary.nodes),
    ]);
    return renderCard("Thresholds", "The other figures on this page are those of the lowest.", [
      renderTable(["Score", "Components", "Largest", "Alone"], rows),
      all.length > 1 && renderLegend([run]),
    ]);
  };
  return [
    draw("Components by threshold", "Where the line is flat, the choice matters little.", "components", "component"),
    draw(
      "Largest component by threshold",
      "Below a steep step, weak links join what is apart.",
      "largestComponent",
      "node",
    ),
    runs.map(renderCounts),
  ];
}
