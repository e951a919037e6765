import { fittingBatchPairs, PairBatch } from "../ids/pair-batch";
import { NodeTable, type RootOrder } from "./node-table";
import { reserveTable, type TableLimits } from "./table-memory";

/** Takes a chunk of a flat table. */
export type Emit = (table: NodeTable, chunk: number) => void;

/** Union-find in bounded memory, for one thread. A full table is flattened, emitted and cleared. */
export class Contractor {
  /** Where the pairs go. */
  readonly batch: PairBatch;
  private readonly table: NodeTable;
  private isWhole = true;

  constructor(
    limits: TableLimits,
    order: RootOrder,
    private readonly emit: Emit,
  ) {
    this.table = new NodeTable(reserveTable(limits), order);
    this.batch = new PairBatch((batch) => this.add(batch), fittingBatchPairs(limits.nodes));
  }

  /** Emits what is left. If the table has seen every pair, `takeWhole` is given it instead, before it is flattened. */
  end(takeWhole?: (table: NodeTable) => void): void {
    this.batch.flush();
    if (takeWhole && this.isWhole) takeWhole(this.table);
    else this.emitAll();
  }

  private add(batch: PairBatch): void {
    const { table } = this;
    while (!table.add(batch)) {
      if (table.makeRoom(batch)) continue;
      this.isWhole = false;
      this.emitAll();
      table.clear();
    }
  }

  private emitAll(): void {
    const { table } = this;
    for (let chunk = 0; chunk < table.chunkCount; chunk++) table.flatten(chunk);
    for (let chunk = 0; chunk < table.chunkCount; chunk++) this.emit(table, chunk);
  }
}
