// The cards about lasting IDs.
import { formatCount } from "../../../lib/base/text";
import { EVENTS } from "../../../lib/generation/events";
import type { RefreshSummary } from "../../base/summary";
import { drawLine, type KeyedRun, logAxis, renderChart, renderLegend, type Series, stepAxis, valuesOf } from "./chart";
import { type Fragment, renderCard, renderTable } from "./html";
import type { Trend } from "./model";

export function titleOf(event: string): string {
  return event[0].toUpperCase() + event.slice(1);
}

export function renderEvents(runs: KeyedRun[]): Fragment {
  return runs.map((run): Fragment => {
    const counts = (run.summary as Partial<RefreshSummary>).refresh?.entities;
    if (counts === undefined) return undefined;
    const rows = EVENTS.map((event) => [titleOf(event), formatCount(counts[event])]);
    return renderCard("Entities", "Those that began or ended in this generation.", [
      renderTable(["Event", "Entities"], rows),
      runs.length > 1 && renderLegend([run]),
    ]);
  });
}

export function renderEventTrend({ points }: Trend): Fragment {
  const series = EVENTS.map(
    (name, index): Series => ({
      name,
      index,
      points: points.flatMap(({ generation: x, entities }) =>
        entities ? { x, y: entities[name], tip: `generation ${x}: ${formatCount(entities[name])} ${name}` } : [],
      ),
    }),
  );
  if (series[0].points.length === 0) return undefined;
  const x = stepAxis("generation", valuesOf(series, "x"));
  const y = logAxis("entities", valuesOf(series, "y"));
  const chart = renderChart("Events of entities by generation", x, y, series.map(drawLine));
  return renderCard("Entities", "Those that began or ended, on a log axis.", [chart, renderLegend(series)]);
}
