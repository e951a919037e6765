import { Id } from "../ids/id";
import { fittingBatchPairs, PairBatch } from "../ids/pair-batch";
import { IdMap } from "./id-map";
import type { TableLimits } from "./table-memory";

/** Passes on IDs without their repeats, as far as its memory goes. */
export class DistinctIds {
  private readonly seen: IdMap;
  private readonly batch: PairBatch;
  private readonly id: Id = new Id();

  constructor(
    limits: TableLimits,
    private readonly emit: (id: Id) => void,
  ) {
    this.seen = new IdMap(limits);
    this.batch = new PairBatch((batch) => this.take(batch), fittingBatchPairs(limits.nodes));
  }

  add(id: Id): void {
    const { batch } = this;
    id.addTo(batch);
    batch.endPair();
  }

  end(): void {
    this.batch.flush();
  }

  private take(batch: PairBatch): void {
    const { seen } = this;
    while (!seen.enterAll(batch)) seen.clear();
    for (let i = 0; i < batch.refCount; i++) {
      if (seen.get(batch.refs[i]) !== 0) continue;
      seen.set(batch.refs[i], 1);
      this.emit(seen.records.load(batch.refs[i], this.id));
    }
  }
}
