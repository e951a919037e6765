// Markdown tables on standard output, a row at a time.
import { MiB } from "../../lib/base/bytes";
import { formatCount } from "../../lib/base/text";

export function printRow(...cells: (string | number | undefined)[]): void {
  console.log(`| ${cells.map((cell) => (typeof cell === "number" ? formatCount(cell) : (cell ?? ""))).join(" | ")} |`);
}

/** `texts` head the columns on the left, and `figures` those after them, which are set right. */
export function printHead(texts: string[], figures: string[]): void {
  console.log();
  printRow(...texts, ...figures);
  printRow(...texts.map(() => "---"), ...figures.map(() => "--:"));
}

/** Three significant digits, or all those before the point. */
export function formatFigure(value: number): string {
  return value >= 100 ? formatCount(Math.round(value)) : value.toPrecision(3);
}

export function formatRatio(value: number, base: number | undefined): string {
  return base ? `${formatFigure(value / base)}×` : "";
}

export function formatMiB(bytes: number): string {
  return bytes === 0 ? "" : formatCount(Math.round(bytes / MiB));
}

/** `5100000` as `5.1M`. */
export function abbreviate(count: number): string {
  return new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 }).format(count);
}
