import { PairBatch } from "../ids/pair-batch";
import { ABSENT, NodeTable } from "./node-table";
import { reserveTable, type TableLimits } from "./table-memory";

/** A bounded map from IDs to integers from 0 to 2^31 - 2, for one thread and one ID at a time. */
export class IdMap {
  readonly table: NodeTable;
  private readonly one: PairBatch = new PairBatch((): void => {}, 1);

  constructor(limits: TableLimits) {
    this.table = new NodeTable(reserveTable({ ...limits, nodes: limits.nodes ?? Number.POSITIVE_INFINITY }));
  }

  /** An ID's entry, made with the value 0 if it is new. `ABSENT` if the map is full. */
  enter(view: DataView, start: number, end: number): number {
    const { table, one } = this;
    one.clear();
    one.add(view, start, end);
    const known = table.find(one, 0);
    if (known !== ABSENT || !(table.hasRoom(one) || table.makeRoom(one))) return known;
    table.resolve(one);
    this.set(one.refs[0], 0);
    return one.refs[0];
  }

  /** An ID's entry, or `ABSENT`. */
  find(view: DataView, start: number, end: number): number {
    this.one.clear();
    this.one.add(view, start, end);
    return this.table.find(this.one, 0);
  }

  get(entry: number): number {
    return this.table.heap[entry] - 1;
  }

  set(entry: number, value: number): void {
    this.table.heap[entry] = value + 1;
  }
}
