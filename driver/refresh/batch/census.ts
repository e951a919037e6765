// The census after a batch, from the one before and the components that changed.
import { Census, type CensusResult, countComponents, countNodes } from "../../../lib/graph/census";
import type { Order } from "../../../lib/ids/order";
import { LARGEST_LISTED } from "../../base/summary";
import type { Generation } from "../manifest";
import { type Difference, forEachTouched } from "./difference";

/** The census that a generation stored, or undefined if its summary and manifest do not hold it exactly. */
export function recallCensus({ manifest, summary }: Generation): CensusResult | undefined {
  const histogram = Object.entries(summary.sizeHistogram).map(([size, count]): [number, number] => [+size, count]);
  if (countNodes({ histogram }) !== summary.nodes) return undefined;
  if (manifest.largest) return { histogram, largest: manifest.largest.map(([label, size]) => ({ label, size })) };
  // The summary has labels as Unicode, which loses bytes that are no UTF-8.
  if (summary.largestComponents.some(({ label }) => label.includes("\ufffd"))) return undefined;
  const largest = summary.largestComponents.map(({ label, size }) => ({
    label: Buffer.from(label).toString("latin1"),
    size,
  }));
  return { histogram, largest };
}

/** Undefined if so many of the largest components have merged that it takes a count of all to name the next. */
export function updateCensus(before: CensusResult, difference: Difference, order: Order): CensusResult | undefined {
  const { ids, added, labels } = difference;
  const sizes = new Float64Array(ids.count);
  const census = new Census<number>((a, b) => ids.compare(a, b, order) < 0);
  for (const [size, count] of before.histogram) census.tally(size, count);
  forEachTouched(difference, (_, label, shared): void => {
    census.tally(shared, -1);
    sizes[label] += shared;
  });
  for (let i = 1; i < added.length; i += 2) sizes[added[i]]++;
  for (const label of labels) census.add(label, sizes[label]);
  const ranked = before.largest.map(({ label, size }) => ({ label: ids.addText(label), size }));
  for (const { label, size } of ranked) if (!difference.sizes[label]) census.rank(label, size);

  const { histogram, largest } = census.result((label) => label);
  // Any component that was not ranked comes after the last that was.
  const last = ranked.length < countComponents(before) ? ranked.at(-1) : undefined;
  const sure = largest.filter(
    ({ label, size }) => last === undefined || (last.size - size || ids.compare(label, last.label, order)) <= 0,
  );
  if (last !== undefined && sure.length < LARGEST_LISTED) return undefined;
  return { histogram, largest: sure.map(({ label, size }) => ({ label: ids.textOf(label), size })) };
}
