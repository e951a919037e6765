import { fittingBatchPairs, PairBatch } from "../ids/pair-batch";
import { NodeTable, type RootOrder } from "./node-table";
import { reserveTable, type TableLimits } from "./table-memory";

/** Takes a chunk of a flat table. `isWhole` if that table saw every pair, so that its labels are final. */
export type Emit = (table: NodeTable, chunk: number, isWhole: boolean) => void;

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

  /** Emits what is left. */
  end(): void {
    this.batch.flush();
    this.emitAll();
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
    for (let chunk = 0; chunk < table.chunkCount; chunk++) this.emit(table, chunk, this.isWhole);
  }
}
