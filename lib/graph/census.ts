import type { Id } from "../ids/id";
import { fromKey, type Order, toKey } from "../ids/order";

/** More than a summary lists, so that a refresh can still name those after some have merged. */
const LARGEST_KEPT = 64;
/** Most components are smaller than this, and are tallied without a look-up. */
const COMMON_SIZES = 1024;

export interface CensusResult<Label = string> {
  /** Each size that occurs and how many components have it, by ascending size. */
  histogram: [size: number, count: number][];
  /** Largest first; among equals, smallest label first. Labels that are strings are latin1. */
  largest: { label: Label; size: number }[];
}

/** Tallies the sizes of components, and keeps the largest. */
export class Census<Label> {
  private readonly common: Float64Array = new Float64Array(COMMON_SIZES);
  private readonly rare: Map<number, number> = new Map();
  private readonly largest: { label: Label; size: number }[] = [];
  /** No smaller component can enter the list of the largest. */
  leastRanked = 0;

  constructor(private readonly isSmaller: (a: Label, b: Label) => boolean) {}

  add(label: Label, size: number): void {
    this.tally(size, 1);
    if (size >= this.leastRanked) this.rank(label, size);
  }

  tally(size: number, count: number): void {
    if (size < COMMON_SIZES) this.common[size] += count;
    else this.rare.set(size, (this.rare.get(size) ?? 0) + count);
  }

  /** Offers a component for the list of the largest, without tallying it. */
  rank(label: Label, size: number): void {
    const { largest } = this;
    let place = 0;
    // A binary search that starts with the last, which most components come after.
    for (let end = largest.length, at = end - 1; place < end; at = (place + end) >> 1) {
      const other = largest[at];
      if (other.size > size || (other.size === size && this.isSmaller(other.label, label))) place = at + 1;
      else end = at;
    }
    if (place === LARGEST_KEPT) return;
    largest.splice(place, 0, { label, size });
    largest.length = Math.min(largest.length, LARGEST_KEPT);
    if (largest.length === LARGEST_KEPT) this.leastRanked = largest[LARGEST_KEPT - 1].size;
  }

  /** Adds the census of other components. */
  merge({ histogram, largest }: CensusResult<Label>): void {
    for (const [size, count] of histogram) this.tally(size, count);
    for (const { label, size } of largest) this.rank(label, size);
  }

  result<Spelled>(spell: (label: Label) => Spelled): CensusResult<Spelled> {
    const sizes = [...this.rare];
    for (let size = 0; size < COMMON_SIZES; size++) if (this.common[size] > 0) sizes.push([size, this.common[size]]);
    return {
      histogram: sizes.filter(([, count]) => count > 0).sort(([a], [b]) => a - b),
      largest: this.largest.map(({ label, size }) => ({ label: spell(label), size })),
    };
  }
}

/** A census whose labels are sort keys, so that parts of it from other threads or tasks can be merged. */
export class KeyedCensus extends Census<string> {
  /** `parts` are the results of `withKeys`. */
  constructor(
    private readonly order: Order,
    parts: CensusResult[] = [],
  ) {
    super((a, b) => a < b);
    for (const part of parts) this.merge(part);
  }

  addId(label: string, size: number): void {
    this.add(toKey(label, this.order), size);
  }

  /** Offers a component for the list of the largest, without tallying it. */
  rankId(label: string, size: number): void {
    this.rank(toKey(label, this.order), size);
  }

  /** The same as `addId`, but it spells only the labels that may be among the largest. */
  addLabel(label: Id, size: number): void {
    if (size < this.leastRanked) this.tally(size, 1);
    else this.addId(label.toString(), size);
  }

  withKeys(): CensusResult {
    return this.result((key) => key);
  }

  withIds(): CensusResult {
    return this.result((key) => fromKey(key, this.order));
  }
}

export function countNodes({ histogram }: Pick<CensusResult, "histogram">): number {
  return histogram.reduce((sum, [size, count]) => sum + size * count, 0);
}

export function countComponents({ histogram }: Pick<CensusResult, "histogram">): number {
  return histogram.reduce((sum, [, count]) => sum + count, 0);
}
