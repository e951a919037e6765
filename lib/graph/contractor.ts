import type { Order } from "../ids/order";
import { fittingBatchPairs, PairBatch } from "../ids/pair-batch";
import { Forest } from "./forest";
import { labelForest } from "./labels";
import { NodeTable } from "./node-table";
import { reserveTable, type TableLimits } from "./table-memory";

/** Takes some nodes of a labelled table. `isWhole` if that table saw every pair, so that its labels are final. */
export type Emit = (table: NodeTable, nodes: Int32Array, isWhole: boolean) => void;

/** Union-find in bounded memory, for one thread. A full table is labelled, emitted and cleared. */
export class Contractor {
  /** Where the pairs go. */
  readonly batch: PairBatch;
  private readonly table: NodeTable;
  private readonly forest: Forest;
  private readonly order: Order;
  private readonly emit: Emit;
  private isWhole = true;

  constructor(limits: TableLimits, order: Order, emit: Emit) {
    this.table = new NodeTable(reserveTable(limits));
    this.forest = new Forest(this.table);
    this.batch = new PairBatch((batch) => this.add(batch), fittingBatchPairs(limits.nodes));
    this.order = order;
    this.emit = emit;
  }

  /** Emits what is left. */
  end(): void {
    this.batch.flush();
    this.emitAll();
  }

  private add(batch: PairBatch): void {
    const { table } = this;
    while (!table.hasRoom(batch) && !table.makeRoom(batch)) {
      this.isWhole = false;
      this.emitAll();
      table.clear();
    }
    this.forest.add(batch);
  }

  private emitAll(): void {
    labelForest(this.table, this.order);
    this.table.forEachChunk((nodes) => this.emit(this.table, nodes, this.isWhole));
  }
}
