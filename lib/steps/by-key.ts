// The usual reducer: it is called once for each key, and reads that key's records in order, however many they are.
import { MiB } from "../base/bytes";
import { createFields, type Kind, readRecord } from "../blocks/kinds";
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
  /** The buffer's group in hand, and the places in the buffer of its next record and of its end. */
  private group = 0;
  private place = 0;
  private end = 0;
  private isSorted = false;
  /** Set while the records come from a merge, so that a key's may fill the buffer many times. */
  private refill: (() => boolean) | undefined;

  constructor(private readonly buffer: SortBuffer) {}

  /** At most so many records are left. Asking sorts nothing. */
  get mostLeft(): number {
    return this.mayGoOn ? Number.POSITIVE_INFINITY : this.end - this.place;
  }

  /** Moves on to the next record of a kind, past any of earlier kinds. False if the key has no more of them. */
  next(kind: Kind): boolean {
    const { words, starts, kinds, sorted } = this.buffer;
    if (!this.isSorted) {
      if (this.end - this.place > 1) this.buffer.sortGroup(this.place, this.end);
      this.isSorted = true;
    }
    for (; this.place < this.end || this.goOn(); this.place++) {
      const record = sorted[this.place];
      if (kinds[record] > kind) return false;
      if (kinds[record] < kind) continue;
      readRecord(kind, words, starts[record], this.fields);
      this.place++;
      return true;
    }
    return false;
  }

  /** Calls `reduce` for each key of the grouped records. With `refill` they are sorted, and more may follow. */
  forEachKey(reduce: (key: Id, group: Group) => void, refill?: () => boolean): void {
    const { buffer, key } = this;
    this.refill = refill;
    for (this.group = 0; this.group < buffer.groups; this.group++) {
      this.open();
      key.set(buffer.words, buffer.starts[buffer.sorted[this.place]]);
      reduce(key, this);
      while (this.goOn());
    }
  }

  private get mayGoOn(): boolean {
    return this.refill !== undefined && this.group >= 0 && this.group === this.buffer.groups - 1;
  }

  private open(): void {
    const { groupEnds } = this.buffer;
    this.place = this.group === 0 ? 0 : groupEnds[this.group - 1];
    this.end = groupEnds[this.group];
    this.isSorted = this.refill !== undefined;
  }

  /** If this is the buffer's last key, refills the buffer. True if that has more records of the key. */
  private goOn(): boolean {
    if (!this.mayGoOn) return false;
    const { buffer, key } = this;
    key.hold(key);
    const isOwn = (this.refill as () => boolean)() && key.equals(this.other.set(buffer.words, 0));
    this.group = isOwn ? 0 : -1;
    if (isOwn) this.open();
    else this.place = this.end = 0;
    return isOwn;
  }
}

export interface ByKeyOptions {
  /** For the kinds whose records need another order than that of their words, or none (`ANY_ORDER`). */
  comparisons?: Record<Kind, CompareFields>;
  /** So many words after the key decide before any of those comparisons is made, which is much quicker. */
  wordsBeforeComparison?: number;
  /** The share of the task's memory that sorting may take. By default all. */
  memoryShare?: number;
  /** Called after the last key. */
  end?(): void;
}

export function byKey(task: Task, reduce: (key: Id, group: Group) => void, options: ByKeyOptions = {}): Reducer {
  const { comparisons = {}, wordsBeforeComparison, memoryShare = 1, end } = options;
  const bytes = Math.min(MOST_SORT_BYTES, memoryShare * task.limits.bytes);
  const order = new RecordOrder(comparisons, wordsBeforeComparison);
  const buffer = new SortBuffer(BUFFER_SHARE * bytes, order);
  const runs = new SortedRuns((1 - BUFFER_SHARE) * bytes, task.openSpool(0), buffer, order);
  const group = new Group(buffer);
  const refill = (): boolean => {
    task.onProgress();
    return runs.refill();
  };
  return {
    take(block): void {
      if (buffer.isFull) runs.spill();
      buffer.addBlock(block);
    },
    endPartition(): void {
      try {
        if (runs.isEmpty) {
          buffer.group();
          group.forEachKey(reduce);
        } else {
          runs.spill();
          runs.beginMerge(task.onProgress);
          refill();
          group.forEachKey(reduce, refill);
        }
      } finally {
        buffer.clear();
        runs.clear();
      }
    },
    end,
  };
}
