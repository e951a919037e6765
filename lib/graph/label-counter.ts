import { IdBuffer } from "../ids/id-buffer";
import type { PairRow } from "../rows/row-splitter";
import { IdMap } from "./id-map";
import { ABSENT, type NodeTable } from "./node-table";
import type { TableLimits } from "./table-memory";

const MOST: number = 2 ** 31 - 1;

/** Counts rows by label in bounded memory. A label's word is minus its count, as in a labelled table. */
export class LabelCounter {
  readonly table: NodeTable;
  private readonly map: IdMap;
  /** The last label and its entry: most rows of a giant component repeat it. */
  private readonly last: IdBuffer = new IdBuffer();
  private entry: number = ABSENT;

  constructor(limits: TableLimits) {
    this.map = new IdMap(limits);
    this.table = this.map.table;
  }

  /** False, with the row not counted, if the counter is full. */
  add({ view, middle, end }: PairRow): boolean {
    if (this.entry === ABSENT || this.last.compare(view, middle + 1, end) !== 0) {
      this.last.set(view, middle + 1, end);
      this.entry = this.map.enter(view, middle + 1, end);
      if (this.entry === ABSENT) return false;
    }
    const word = Math.min(0, this.table.heap[this.entry]);
    if (word === -MOST) return false;
    this.table.heap[this.entry] = word - 1;
    return true;
  }

  clear(): void {
    this.table.clear();
    this.entry = ABSENT;
  }
}
