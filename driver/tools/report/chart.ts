// What all charts share. They are static SVG, coloured by the page's style, so they need no script to change theme.

import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { formatCompact } from "./format";
import { Html, html } from "./html";
import type { ReportedRun } from "./model";
import { SERIES_COLOURS } from "./style";

/** A phone's width, so that a chart is seldom scaled down and its text stays legible. */
const WIDTH = 350;
const HEIGHT = 230;
const MOST_TICKS = 7;
/** Seven shapes and eight colours tell 56 series apart. */
const SYMBOLS: Plot.SymbolName[] = ["circle", "square", "triangle", "diamond", "cross", "star", "wye"];

const { document } = parseHTML("<html></html>");

/** A run or a kind of job. Its index gives its colour and shape. */
export interface SeriesKey {
  name: string;
  index: number;
}

export interface Point {
  x: number;
  y: number;
  /** Shown on hovering. */
  tip: string;
}

export type KeyedRun = ReportedRun & SeriesKey;

export interface Series extends SeriesKey {
  points: Point[];
}

export function colourOf({ index }: SeriesKey): string {
  return `var(--series-${index % SERIES_COLOURS})`;
}

function toSvg(options: Plot.PlotOptions, className: string, label?: string): Html {
  const svg = Plot.plot({ ...options, document });
  // Plot's own style sheet would be repeated in each chart.
  svg.querySelector("style")?.remove();
  svg.setAttribute("class", className);
  if (label === undefined) svg.setAttribute("aria-hidden", "true");
  else for (const [name, value] of Object.entries({ role: "img", "aria-label": label })) svg.setAttribute(name, value);
  return new Html(svg.outerHTML);
}

/** Hollow, so that series with the same values all stay visible. */
function styleDots(key: SeriesKey): Plot.DotOptions {
  const colour = colourOf(key);
  const symbol = SYMBOLS[key.index % SYMBOLS.length];
  return { symbol, r: 3, stroke: colour, strokeWidth: 1.3, fill: colour, fillOpacity: 0.15 };
}

/** A series' shape and name, as in a legend. */
export function renderKey(key: SeriesKey, isBar = false): Html {
  const style: Plot.DotOptions = isBar ? { symbol: "square", r: 6, fill: colourOf(key) } : { ...styleDots(key), r: 4 };
  const dot = Plot.dot([0], { ...style, frameAnchor: "middle" });
  return html`${toSvg({ width: 14, height: 14, margin: 0, marks: [dot] }, "key")}<bdi>${key.name}</bdi>`;
}

export function renderLegend(keys: SeriesKey[], areBars = false): Html {
  return html`<ul class="legend">${keys.map((key) => html`<li>${renderKey(key, areBars)}</li>`)}</ul>`;
}

export function drawDots(series: Series): Plot.Markish {
  return Plot.dot(series.points, { x: "x", y: "y", title: "tip", ...styleDots(series) });
}

export function drawLine(series: Series): Plot.Markish {
  const line = Plot.line(series.points, { x: "x", y: "y", stroke: colourOf(series), strokeWidth: 1.5 });
  // Dots would hide a long line.
  return series.points.length > 60 ? line : [line, drawDots(series)];
}

function largestOf(values: number[]): number {
  return values.reduce((a, b) => Math.max(a, b), 0);
}

/** An axis over whole numbers such as iterations, with room for a bar at either end. */
export function stepAxis(label: string, values: number[]): Plot.ScaleOptions {
  const last = largestOf(values);
  const first = values.reduce((a, b) => Math.min(a, b), last);
  let step = 1;
  for (let i = 0; (last - first) / step > MOST_TICKS; i++) step *= i % 3 === 1 ? 2.5 : 2;
  const ticks: number[] = [];
  for (let tick = Math.ceil(first / step) * step; tick <= last; tick += step) ticks.push(tick);
  return { label, domain: [first - 0.6, last + 0.6], ticks, tickFormat: "d" };
}

/** A logarithmic axis for counts, from 1 or, if they include it, from 0. */
export function logAxis(label: string, values: number[]): Plot.ScaleOptions {
  const decades = Math.max(1, Math.ceil(Math.log10(largestOf(values))));
  const step = Math.ceil(decades / MOST_TICKS);
  const powers = Array.from({ length: Math.floor(decades / step) + 1 }, (_, i) => 10 ** (i * step));
  const shared = { label, tickFormat: formatCompact, grid: true, inset: 6 };
  return values.includes(0)
    ? { ...shared, type: "symlog", constant: 6 ** -step, domain: [0, 10 ** decades], ticks: [0, ...powers] }
    : { ...shared, type: "log", domain: [1, 10 ** decades], ticks: powers };
}

/** A linear axis from 0. Counts get no fractional ticks. */
export function linearAxis(label: string, values: number[]): Plot.ScaleOptions {
  const top = largestOf(values) || 1;
  const ticks = values.every(Number.isInteger) ? Math.min(5, top) : 5;
  return { label, domain: [0, top], nice: ticks, ticks, tickFormat: formatCompact, grid: true };
}

/** `label` is for screen readers, and is never users' text. */
export function renderChart(label: string, x: Plot.ScaleOptions, y: Plot.ScaleOptions, marks: Plot.Markish[]): Html {
  const margins = { marginTop: 26, marginRight: 16, marginBottom: 38, marginLeft: 46 };
  const axes = { x: { ...x, labelAnchor: "center", labelArrow: "none" }, y: { ...y, labelArrow: "none" } } as const;
  return toSvg({ width: WIDTH, height: HEIGHT, ...margins, ...axes, marks }, "chart", label);
}

export function valuesOf(series: Series[], axis: "x" | "y"): number[] {
  return series.flatMap(({ points }) => points.map((point) => point[axis]));
}
