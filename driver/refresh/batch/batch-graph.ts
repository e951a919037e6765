// The graph of a batch: its edges, and each of its old nodes linked to its label. The components that it does not
// touch stay as they are, and those that it does can only grow and merge.

import { ABSENT, IdIndex } from "../../../lib/generation/id-index";
import type { Order } from "../../../lib/ids/order";
import type { PairBatch } from "../../../lib/ids/pair-batch";
import { withSpelledIds } from "../../../lib/ids/spelled";
import { VALUE_MARK } from "../../../lib/ids/value-node";
import type { LineBlock } from "../../../lib/rows/line-blocks";
import { forEachRow } from "../../../lib/rows/stored-rows";
import { checkPatchSize, createNumbers, type PatchLimits, shareNumbers } from "../patch";

/** What an ID was in the generation before. */
const Was = { absent: 0, member: 1, label: 2 } as const;

export interface Merges {
  /** For each old label whose component grows, the new label. */
  targets: Int32Array;
  /** Each new node, and its label. */
  added: Int32Array;
  /** The same for the new values of keys. */
  addedValues: Int32Array;
  /** The labels of the components that are new or have grown. */
  labels: number[];
}

export class BatchGraph {
  readonly ids: IdIndex = new IdIndex();
  /** Union-find with path halving. */
  private parents: Int32Array = new Int32Array(0);
  private was: Uint8Array = new Uint8Array(0);

  constructor(private readonly limits: PatchLimits) {}

  addPairs(pairs: PairBatch): void {
    withSpelledIds(pairs, (ids): void => {
      const add = (i: number): number => this.add(ids.view, ids.startOf(i), ids.endOf(i), ids.hashes[i]);
      for (let i = 0; i < pairs.refCount; i += 2) this.link(add(i), add(i + 1));
    });
    checkPatchSize(this.ids, this.limits);
  }

  /** Takes the earlier rows of the batch's IDs. */
  addRows(block: LineBlock): void {
    const { view } = block;
    forEachRow(block, { cell: "node" }, (row): void => {
      const node = this.add(view, row.start, row.middle);
      const label = this.add(view, row.middle + 1, row.end);
      this.was[node] ||= Was.member;
      this.was[label] = Was.label;
      this.link(node, label);
    });
    checkPatchSize(this.ids, this.limits);
  }

  /** A new label is the smallest of the old labels and new nodes that meet. */
  solve(order: Order, hasValues: boolean): Merges {
    const { ids, was } = this;
    const smallest = new Int32Array(ids.count).fill(ABSENT);
    const isTouched = new Uint8Array(ids.count);
    for (let id = 0; id < ids.count; id++) {
      if (was[id] === Was.member) continue;
      const root = this.rootOf(id);
      const rival = smallest[root];
      if (rival !== ABSENT || was[id] === Was.absent) isTouched[root] = 1;
      if (rival === ABSENT || ids.compare(id, rival, order) < 0) smallest[root] = id;
    }
    const targets = createNumbers(ids.count);
    const added: number[] = [];
    const addedValues: number[] = [];
    const labels: number[] = [];
    for (let id = 0; id < ids.count; id++) {
      const root = this.rootOf(id);
      if (was[id] === Was.member || !isTouched[root]) continue;
      if (was[id] === Was.label) targets[id] = smallest[root];
      else
        (hasValues && ids.view.getUint8(ids.offsets[id]) === VALUE_MARK ? addedValues : added).push(id, smallest[root]);
      if (smallest[root] === id) labels.push(id);
    }
    return { targets, added: shareNumbers(added), addedValues: shareNumbers(addedValues), labels };
  }

  private add(view: DataView, start: number, end: number, hash?: number): number {
    const id = this.ids.add(view, start, end, hash);
    if (id === this.parents.length) this.grow();
    return id;
  }

  private grow(): void {
    const { parents, was } = this;
    this.parents = new Int32Array(2 * parents.length + 1024);
    this.parents.set(parents);
    for (let id = parents.length; id < this.parents.length; id++) this.parents[id] = id;
    this.was = new Uint8Array(this.parents.length);
    this.was.set(was);
  }

  private rootOf(id: number): number {
    const { parents } = this;
    let at = id;
    while (parents[at] !== at) at = parents[at] = parents[parents[at]];
    return at;
  }

  private link(a: number, b: number): void {
    const first = this.rootOf(a);
    const second = this.rootOf(b);
    this.parents[Math.max(first, second)] = Math.min(first, second);
  }
}
