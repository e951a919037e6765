// Lists the members of each component with no further memory, by reusing the words of a flat forest as linked lists.
// A label's word then holds its first member, negated, and a member's word holds the next member.
import type { NodeTable } from "./node-table";
import { PAGE_SIZE } from "./table-memory";

/** A word holds a member plus this. So `END`, the end of a list, is stored as 1, and 0 still means no node. */
const OFFSET = 2;
export const END = -1;

export class GroupLists {
  private readonly table: NodeTable;
  private readonly words: Int32Array;
  private readonly nodes: Int32Array = new Int32Array(PAGE_SIZE + 1);
  private readonly ahead: Int32Array = new Int32Array(PAGE_SIZE);

  /** It uses the table up: no label can be read from it afterwards. */
  constructor(table: NodeTable) {
    const words = new Int32Array(table.dictionary.memory.values);
    this.table = table;
    this.words = words;
    for (let chunk = 0; chunk < table.chunkCount; chunk++) {
      for (const label of this.list(chunk, -1, 0)) words[label] = -(END + OFFSET);
    }
    for (let chunk = 0; chunk < table.chunkCount; chunk++) {
      const members = this.list(chunk, 0, -1);
      for (let i = 0; i < members.length; i++) {
        const label = table.forest.rootOf(members[i]);
        words[members[i]] = -words[label];
        words[label] = -(members[i] + OFFSET);
      }
    }
  }

  /** A chunk's labels, with their first few members brought into the cache. The next call reuses the array. */
  listLabels(chunk: number): Int32Array {
    const { ahead } = this;
    const labels = this.list(chunk, -1, 0);
    ahead.set(labels);
    for (let step = 0, count = labels.length; step < 8 && count > 0; step++) {
      const live = count;
      count = 0;
      for (let i = 0; i < live; i++) {
        const member = this.next(ahead[i]);
        ahead[count] = member;
        count += ~member >>> 31;
      }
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
