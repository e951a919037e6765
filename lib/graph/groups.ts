// Lists the members of each component with no further memory, by reusing the words of a flat forest as linked lists.
// A label's word then holds its first member, negated, and a member's word holds the next member. This uses the table
// up: no label can be read from it afterwards.
//
// Call `open` for every chunk, then `fill` for every chunk, and then read the lists. Threads may share out each step.
import { acquire, release } from "../base/lock";
import { prefetch } from "../base/prefetch";
import type { NodeTable } from "./node-table";
import { PAGE_SIZE } from "./table-memory";

/** A word holds a member plus this. So `END`, the end of a list, is stored as 1, and 0 still means no node. */
const OFFSET = 2;
export const END = -1;
/** So many members of each list are fetched ahead. */
const FETCHED_MEMBERS = 8;

export class GroupLists {
  private readonly words: Int32Array;
  private readonly nodes: Int32Array = new Int32Array(PAGE_SIZE + 1);
  private readonly ahead: Int32Array = new Int32Array(PAGE_SIZE);

  constructor(private readonly table: NodeTable) {
    this.words = new Int32Array(table.dictionary.memory.values);
  }

  /** Gives a chunk's labels empty lists. Adds those of components of more than `size` nodes to `large`. */
  open(chunk: number, size: number, large: number[]): void {
    for (const label of this.list(chunk, -1, 0)) {
      if (this.table.forest.sizeOf(label) > size) large.push(label);
      this.words[label] = -(END + OFFSET);
    }
  }

  /** Puts a chunk's other nodes on their labels' lists. */
  fill(chunk: number): void {
    const { words, ahead: labels, table } = this;
    const members = this.list(chunk, 0, -1);
    for (let i = 0; i < members.length; i++) labels[i] = table.forest.rootOf(members[i]);
    prefetch(words, labels, members.length);
    acquire(table.dictionary.memory.valuesLock);
    for (let i = 0; i < members.length; i++) {
      words[members[i]] = -words[labels[i]];
      words[labels[i]] = -(members[i] + OFFSET);
    }
    release(table.dictionary.memory.valuesLock);
  }

  /** Hides a label from `listLabels`, and returns its first member. */
  detach(label: number): number {
    const first = this.next(label);
    this.words[label] = 0;
    return first;
  }

  /** A chunk's labels, with their first members brought into the cache. The next call reuses the array. */
  listLabels(chunk: number): Int32Array {
    const { ahead } = this;
    const labels = this.list(chunk, -1, 0);
    ahead.set(labels);
    for (let step = 0, count = labels.length; step < FETCHED_MEMBERS && count > 0; step++) {
      const live = count;
      count = 0;
      for (let i = 0; i < live; i++) {
        const member = this.next(ahead[i]);
        ahead[count] = member;
        count += ~member >>> 31;
      }
      prefetch(this.words, ahead, count);
      this.table.records.prefetch(ahead, count);
    }
    return labels;
  }

  /** A label's first member or the member after another, or `END`. */
  next(node: number): number {
    return Math.abs(this.words[node]) - OFFSET;
  }

  private list(chunk: number, roots: number, others: number): Int32Array {
    return this.nodes.subarray(0, this.table.forest.list(this.table.startOf(chunk), this.nodes, roots, others));
  }
}
