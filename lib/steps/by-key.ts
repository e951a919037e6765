// The usual reducer: it is called once for each key, and reads that key's records in order, however many they are.
import { MiB } from "../base/bytes";
import { createFields, type Kind, NO_KIND, readRecord } from "../blocks/kinds";
import { Id } from "../ids/id";
import { type CompareFields, RecordOrder } from "./record-order";
import { SortBuffer } from "./sort-buffer";
import { SortedRuns } from "./sorted-runs";
import type { Reducer } from "./step";
import type { Task } from "./task";

/** A larger buffer would gain little, as the runs that it saves are merged in one pass anyway. */
const MOST_SORT_BYTES: number = 512 * MiB;
/** Of the memory for sorting. The rest is for merging. */
const BUFFER_SHARE = 0.8;

/** The records of one key: by kind, in the order of `defineKinds`, and within a kind as record-order.ts says. */
export class Group {
  /** It lasts as long as the group does. */
  readonly key: Id = new Id();
  /** Those of the record in hand, of which the first is the key. They last only until `next` is called again. */
  readonly fields: Id[] = createFields();
  private readonly other: Id = new Id();
  private hash = 0;
  /** The place in the buffer of the record that comes next. */
  private place = 0;
  /** That record's kind, or `NO_KIND` if it has another key; undefined if it has not been looked at. */
  private coming: Kind | undefined;

  constructor(
    private readonly buffer: SortBuffer,
    private readonly refill: () => boolean,
  ) {}

  /** Moves on to the next record of a kind, past any of earlier kinds. False if the key has no more of them. */
  next(kind: Kind): boolean {
    if (this.skipTo(kind) !== kind) return false;
    const { words, starts, sorted } = this.buffer;
    readRecord(kind, words, starts[sorted[this.place++]], this.fields);
    this.coming = undefined;
    return true;
  }

  /** Calls `reduce` for each key of the sorted records. */
  forEachKey(reduce: (key: Id, group: Group) => void): void {
    const { buffer, key } = this;
    for (this.place = 0; this.place < buffer.count; this.skipTo(NO_KIND)) {
      const first = buffer.sorted[this.place];
      key.set(buffer.words, buffer.starts[first]);
      this.hash = buffer.hashes[first];
      this.coming = buffer.kinds[first];
      reduce(key, this);
    }
  }

  /** Returns the kind of the first record that is not of an earlier kind than this one. */
  private skipTo(kind: Kind): Kind {
    let coming = this.coming ?? this.look();
    for (; coming < kind; coming = this.look()) this.place++;
    this.coming = coming;
    return coming;
  }

  private look(): Kind {
    const { buffer, key } = this;
    if (this.place === buffer.count) {
      key.hold(key);
      if (!this.refill()) return NO_KIND;
      this.place = 0;
    }
    const record = buffer.sorted[this.place];
    const isOwn =
      buffer.hashes[record] === this.hash && key.equals(this.other.set(buffer.words, buffer.starts[record]));
    return isOwn ? buffer.kinds[record] : NO_KIND;
  }
}

export interface ByKeyOptions {
  /** For the kinds whose records need another order than that of their words. */
  comparisons?: Record<Kind, CompareFields>;
  /** The share of the task's memory that sorting may take. By default all. */
  memoryShare?: number;
  /** Called after the last key. */
  end?(): void;
}

export function byKey(task: Task, reduce: (key: Id, group: Group) => void, options: ByKeyOptions = {}): Reducer {
  const { comparisons = {}, memoryShare = 1, end } = options;
  const bytes = Math.min(MOST_SORT_BYTES, memoryShare * task.limits.bytes);
  const order = new RecordOrder(comparisons);
  const buffer = new SortBuffer(BUFFER_SHARE * bytes, order);
  const runs = new SortedRuns((1 - BUFFER_SHARE) * bytes, task.folder, buffer, order);
  const group = new Group(buffer, (): boolean => {
    task.onProgress();
    return runs.refill();
  });
  return {
    take(block): void {
      if (buffer.isFull) runs.spill();
      buffer.addBlock(block);
    },
    endPartition(): void {
      try {
        if (runs.isEmpty) buffer.sort();
        else {
          runs.spill();
          runs.beginMerge(task.onProgress);
          runs.refill();
        }
        group.forEachKey(reduce);
      } finally {
        runs.clear();
      }
    },
    end,
  };
}
