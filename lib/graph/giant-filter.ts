// Most edges of a large graph lie within one giant component, and change nothing (as in Afforest: Sutton et al.,
// IPDPS 2018). The filter keeps one bit for each small integer that it knows to be in that component. A reader that
// finds both bits of an edge set can drop the edge, and the bits fit in the processor's cache where the forest does not.
import type { PairBatch } from "../ids/pair-batch";
import { getKernel, type Kernel } from "../kernels/kernel";
import { GIANT_MARKS, MARK_BITS } from "../kernels/layout";
import type { NodeTable } from "./node-table";

export const MARK_LIMIT: number = 2 ** MARK_BITS;
const NO_ANCHOR = -1;
/** A component counts as the giant when it has most of the first so many ends of a batch. */
const SAMPLE = 32;

/** For one thread. Every marked integer is connected to `anchor` by pairs that the table has taken. */
export class GiantFilter {
  private anchor: number = NO_ANCHOR;
  private readonly kernel: Kernel = getKernel();
  /** Two runs on one thread share the kernels' marks, and each wipes those of the other. */
  private readonly owner: symbol = Symbol();
  private readonly marks: Int32Array = this.kernel.words.subarray(
    GIANT_MARKS >> 2,
    (GIANT_MARKS >> 2) + (MARK_LIMIT >> 5),
  );
  /** A node below this is a small integer that has a mark. */
  private readonly limit: number;
  private batches = 0;
  private nextCheck = 0;

  constructor(private readonly table: NodeTable) {
    this.limit = Math.min(MARK_LIMIT, table.records.firstRecord);
  }

  /** Drops the pairs that have two marked ends. */
  readonly sieve = (pairs: number, end: number): number =>
    this.kernel.marksOwner === this.owner ? this.kernel.run.dropMarkedPairs(pairs, end) : end;

  /** Takes a batch that the table has just linked. */
  learn(batch: PairBatch): void {
    if (++this.batches >= this.nextCheck) this.chooseAnchor(batch);
    if (this.anchor === NO_ANCHOR) return;
    const { kernel, marks, limit } = this;
    if (kernel.marksOwner !== this.owner) this.wipe();
    const { forest } = this.table;
    const { refs, refCount } = batch;
    const root = forest.findRoot(this.anchor);
    for (let i = 0; i < refCount; i++) {
      const node = refs[i];
      if (node < limit && forest.isAtRoot(node, root)) marks[node >> 5] |= 1 << node;
    }
  }

  /** To be called when the table is cleared. */
  forget(): void {
    this.anchor = NO_ANCHOR;
    this.batches = this.nextCheck = 0;
    if (this.kernel.marksOwner === this.owner) this.wipe();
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
    this.wipe();
    this.anchor = refs[0];
  }

  /** Writing zeros over zeros would make all the marks resident. */
  private wipe(): void {
    const { kernel, marks } = this;
    for (let i = 0; kernel.marksOwner !== undefined && i < marks.length; i++) if (marks[i] !== 0) marks[i] = 0;
    kernel.marksOwner = this.owner;
  }
}
