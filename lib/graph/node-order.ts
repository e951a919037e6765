import { PADDING, viewOf } from "../base/bytes";
import { compareBytes, encodeKey } from "../ids/byte-keys";
import { MAX_ID_BYTES, type Order } from "../ids/order";
import { Kind } from "../ids/packed";
import type { NodeTable } from "./node-table";

/** Compares a table's nodes by their IDs. */
export class NodeOrder {
  private readonly table: NodeTable;
  private readonly isNatural: boolean;
  private readonly left: DataView = viewOf(new Uint8Array(1 + MAX_ID_BYTES + PADDING));
  private readonly right: DataView = viewOf(new Uint8Array(1 + MAX_ID_BYTES + PADDING));

  constructor(table: NodeTable, order: Order) {
    this.table = table;
    this.isNatural = order === "natural";
  }

  /** Whether a lower node always has the smaller ID. */
  get followsNodes(): boolean {
    return this.isNatural && this.table.recordCount === 0;
  }

  isSmaller(a: number, b: number): boolean {
    const { heap, memory } = this.table;
    if (a < memory.recordsStart || b < memory.recordsStart) {
      return this.isNatural && a < memory.recordsStart && b < memory.recordsStart ? a < b : this.compareKeys(a, b) < 0;
    }
    const kindA = heap[a + 1] & 3;
    const kindB = heap[b + 1] & 3;
    if (kindA === Kind.text && kindB === Kind.text) return compareTexts(heap, a + 1, b + 1) < 0;
    if (!this.isNatural || (kindA & kindB & 1) === 0) return this.compareKeys(a, b) < 0;
    if (kindA !== kindB) return kindA === Kind.negative;
    const difference = heap[a + 1] - heap[b + 1] || heap[a + 2] - heap[b + 2] || heap[a + 3] - heap[b + 3];
    return kindA === Kind.positive ? difference < 0 : difference > 0;
  }

  private compareKeys(a: number, b: number): number {
    return compareBytes(this.left, 0, this.spellKey(a, this.left), this.right, 0, this.spellKey(b, this.right));
  }

  private spellKey(node: number, to: DataView): number {
    return this.isNatural ? encodeKey(to, 1, this.table.spell(node, to, 1), to, 0) : this.table.spell(node, to, 0);
  }
}

function compareTexts(heap: Int32Array, a: number, b: number): number {
  const lengthA = heap[a] >> 2;
  const lengthB = heap[b] >> 2;
  for (let i = 1, words = (Math.min(lengthA, lengthB) + 3) >> 2; i <= words; i++) {
    const differs = heap[a + i] ^ heap[b + i];
    if (differs !== 0) {
      const shift = (31 - Math.clz32(differs & -differs)) & ~7;
      return ((heap[a + i] >> shift) & 0xff) - ((heap[b + i] >> shift) & 0xff);
    }
  }
  return lengthA - lengthB;
}
