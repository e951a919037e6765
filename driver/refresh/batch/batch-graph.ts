// The graph of a batch: its edges, and each of its old nodes linked to its label. The components that it does not
// touch stay as they are, and those that it does can only grow and merge.

import { createLock } from "../../../lib/base/lock";
import { ABSENT } from "../../../lib/graph/dictionary";
import { Forest } from "../../../lib/graph/forest";
import type { Order } from "../../../lib/ids/order";
import { PairBatch } from "../../../lib/ids/pair-batch";
import type { LineBlock } from "../../../lib/rows/line-blocks";
import { forEachRow } from "../../../lib/rows/stored-rows";
import { createNumbers, PatchIds, type PatchLimits, shareNumbers } from "./patch";

/** What an ID was in the generation before. */
const Was = { absent: 0, member: 1, label: 2 } as const;

export interface Merges {
  /** For each old label whose component grows, the new label. */
  targets: Int32Array;
  /** Pairs of a new node and its label. */
  added: Int32Array;
  /** The same for the new values of keys. */
  addedValues: Int32Array;
  /** The labels of the components that are new or have grown. */
  labels: number[];
}

export class BatchGraph {
  readonly ids: PatchIds;
  private readonly forest: Forest;
  private readonly was: Uint8Array;
  private readonly rows: PairBatch = new PairBatch((rows) => this.linkRows(rows));

  constructor(limits: PatchLimits) {
    this.ids = new PatchIds(limits);
    // The system backs only the parts of these arrays that get used.
    this.forest = new Forest(new Int32Array(Math.ceil(limits.ids)), createLock());
    this.was = new Uint8Array(Math.ceil(limits.ids));
  }

  addPairs(pairs: PairBatch): void {
    this.forest.linkPairs(this.ids.number(pairs), pairs.refCount);
  }

  /** Takes the rows that the batch's IDs had in the generation before. */
  addRows(block: LineBlock): void {
    const { rows } = this;
    forEachRow(block, { cell: "node" }, ({ start, middle, end }): void => {
      rows.add(block.view, start, middle);
      rows.add(block.view, middle + 1, end);
      rows.endPair();
    });
    rows.flush();
  }

  /** Finds each component's new label, which is the smallest of its old labels and new nodes. */
  solve(order: Order, hasValues: boolean): Merges {
    const { ids, forest, was } = this;
    const smallest = new Int32Array(ids.count).fill(ABSENT);
    const isTouched = new Uint8Array(ids.count);
    for (let id = 0; id < ids.count; id++) {
      if (was[id] === Was.member) continue;
      const root = forest.findRoot(id);
      const rival = smallest[root];
      if (rival !== ABSENT || was[id] === Was.absent) isTouched[root] = 1;
      if (rival === ABSENT || ids.compare(id, rival, order) < 0) smallest[root] = id;
    }
    const targets = createNumbers(ids.count);
    const added: number[] = [];
    const addedValues: number[] = [];
    const labels: number[] = [];
    for (let id = 0; id < ids.count; id++) {
      const root = forest.findRoot(id);
      if (was[id] === Was.member || !isTouched[root]) continue;
      if (was[id] === Was.label) targets[id] = smallest[root];
      else (hasValues && ids.isValue(id) ? addedValues : added).push(id, smallest[root]);
      if (smallest[root] === id) labels.push(id);
    }
    return { targets, added: shareNumbers(added), addedValues: shareNumbers(addedValues), labels };
  }

  private linkRows(rows: PairBatch): void {
    this.addPairs(rows);
    const { refs, refCount } = rows;
    for (let i = 0; i < refCount; i += 2) {
      this.was[refs[i]] ||= Was.member;
      this.was[refs[i + 1]] = Was.label;
    }
  }
}
