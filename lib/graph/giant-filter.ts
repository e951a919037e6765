// Most edges of a large graph lie within one giant component, and change nothing (as in Afforest: Sutton et al.,
// IPDPS 2018). The filter keeps one bit for each small integer that it knows to be in that component. A reader that
// finds both bits of an edge set can drop the edge, and the bits fit in the processor's cache where the forest does not.
import type { PairBatch } from "../ids/pair-batch";
import type { NodeTable } from "./node-table";

/** A larger set of marks would miss the caches as the table does. */
const MARK_BITS = 26;
export const MARK_LIMIT: number = 2 ** MARK_BITS;
const NO_ANCHOR = -1;
/** A component counts as the giant when it has most of the first so many ends of a batch. */
const SAMPLE = 32;

/** For one thread. Every marked integer is connected to `anchor` by pairs that the table has taken. */
export class GiantFilter {
  private anchor: number = NO_ANCHOR;
  /** A bit for each node below `limit`. */
  private readonly marks: Int32Array;
  /** A node below this is a small integer that has a mark. */
  private readonly limit: number;
  private batches = 0;
  private nextCheck = 0;

  constructor(private readonly table: NodeTable) {
    this.limit = Math.min(MARK_LIMIT, table.records.firstRecord);
    this.marks = new Int32Array(MARK_LIMIT >> 5);
  }

  /**
   * Drops the pairs from ref `from` on that have two marked ends, and replaces any other marked end by the anchor. No
   * branch depends on a mark, so the cache misses overlap.
   */
  readonly sieve = (batch: PairBatch, from: number): void => {
    const { anchor, marks } = this;
    const { refs, refCount } = batch;
    if (anchor === NO_ANCHOR) return;
    let kept = from;
    for (let i = from; i < refCount; i = (i + 2) | 0) {
      const a = refs[i];
      const b = refs[(i + 1) | 0];
      const isSmall = (a | b) >>> MARK_BITS === 0;
      const hasA = isSmall ? (marks[a >> 5] >> a) & 1 : 0;
      const hasB = isSmall ? (marks[b >> 5] >> b) & 1 : 0;
      refs[kept] = a ^ ((a ^ anchor) & (0 - hasA));
      refs[(kept + 1) | 0] = b ^ ((b ^ anchor) & (0 - hasB));
      kept = (kept + 2 - 2 * (hasA & hasB)) | 0;
    }
    batch.refCount = kept;
  };

  /** Takes a batch that the table has just linked. */
  learn(batch: PairBatch): void {
    if (++this.batches >= this.nextCheck) this.chooseAnchor(batch);
    if (this.anchor === NO_ANCHOR) return;
    const { marks, limit } = this;
    const { forest } = this.table;
    const { refs, refCount } = batch;
    const root = forest.findRoot(this.anchor);
    for (let i = 0; i < refCount; i++) {
      const node = refs[i];
      if (node < limit && forest.isAtRoot(node, root)) marks[node >> 5] |= 1 << node;
    }
  }

  private chooseAnchor({ refs, refCount }: PairBatch): void {
    const { anchor } = this;
    const { forest } = this.table;
    if (refCount < SAMPLE || refs[0] >= this.limit) return;
    const root = forest.findRoot(refs[0]);
    let members = 0;
    for (let i = 0; i < SAMPLE; i++) if (forest.isAtRoot(refs[i], root)) members++;
    if (2 * members <= SAMPLE) return;
    // Ever rarer, so that components which take turns cannot keep the marks being wiped.
    this.nextCheck = 2 * this.batches;
    if (anchor !== NO_ANCHOR && forest.findRoot(anchor) === root) return;
    if (anchor !== NO_ANCHOR) this.marks.fill(0, 0, this.limit >> 5);
    this.anchor = refs[0];
  }
}
