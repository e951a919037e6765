// Most edges of a large graph lie within one giant component, and change nothing. A bit for each small integer that is
// known to be in it tells so from the processor's cache, where the table would cost two trips to memory.

import { findRoot } from "../../../../lib/graph/forest";
import type { NodeTable } from "../../../../lib/graph/node-table";
import type { PairBatch } from "../../../../lib/ids/pair-batch";
import { Address, type Desk, MARK_LIMIT } from "./desk";

export const NO_ANCHOR = -1;
/** A component becomes the giant when it has most of the first so many ends of a batch. */
const VOTERS = 32;

/** Every marked integer is connected to `anchor` by pairs that a table has taken. That outlasts the table's clearing. */
export class Giant {
  anchor: number = NO_ANCHOR;
  private readonly marks: Uint8Array;
  private readonly heap: Int32Array;
  /** A node below this is a small integer that has a mark. */
  private readonly limit: number;
  private batches = 0;
  private nextElection = 0;

  constructor({ memory }: Desk, table: NodeTable) {
    this.limit = Math.min(MARK_LIMIT, table.memory.recordsStart);
    this.marks = new Uint8Array(memory.buffer, Address.marks, this.limit / 8);
    this.heap = table.heap;
  }

  /** Takes a batch that the forest has just linked. */
  learn(batch: PairBatch): void {
    if (++this.batches >= this.nextElection) this.elect(batch);
    if (this.anchor === NO_ANCHOR) return;
    markChildren(this.heap, findRoot(this.heap, this.anchor), batch.refs, batch.refCount, this.marks, this.limit);
  }

  private elect({ refs, refCount }: PairBatch): void {
    const { heap, anchor } = this;
    if (refCount < VOTERS || refs[0] >= this.limit) return;
    const word = heap[refs[0]];
    let votes = 0;
    for (let i = 0; i < VOTERS; i++) if (heap[refs[i]] === word) votes++;
    if (2 * votes <= VOTERS) return;
    // Ever rarer, so that components which take turns cannot keep the marks being wiped.
    this.nextElection = 2 * this.batches;
    if (anchor !== NO_ANCHOR && findRoot(heap, anchor) === findRoot(heap, refs[0])) return;
    if (anchor !== NO_ANCHOR) this.marks.fill(0);
    this.anchor = refs[0];
  }
}

function markChildren(
  heap: Int32Array,
  root: number,
  nodes: Int32Array,
  count: number,
  marks: Uint8Array,
  limit: number,
): void {
  for (let i = 0; i < count; i++) {
    const node = nodes[i];
    if (node < limit && heap[node] === root + 1) marks[node >> 3] |= 1 << (node & 7);
  }
}
