import { Id } from "../ids/id";
import type { PairBatch } from "../ids/pair-batch";
import type { RowWriter } from "../rows/row-writer";
import { BlockTotals, FULL_BLOCK_WORDS, keyOfReducer, MAX_BLOCK_WORDS, writeBlock } from "./block";
import { Kind } from "./records";

/** Writes batches of pairs as blocks of edges, for a mapper to read. */
export class EdgeBlocks {
  private readonly words: Int32Array = new Int32Array(MAX_BLOCK_WORDS);
  private readonly id: Id = new Id();
  private used = 0;
  private count = 0;

  constructor(
    private readonly out: RowWriter,
    readonly totals: BlockTotals = new BlockTotals(),
  ) {}

  add({ refs, refCount, words }: PairBatch): void {
    const { id } = this;
    for (let i = 0; i < refCount; i++) {
      this.used = (refs[i] >= 0 ? id.setSmall(refs[i]) : id.setPacked(words, ~refs[i])).copyTo(this.words, this.used);
      this.count += i & 1;
      if ((i & 1) === 1 && this.used >= FULL_BLOCK_WORDS) this.flush();
    }
  }

  flush(): void {
    if (this.count === 0) return;
    const head = { partition: 0, kind: Kind.edge, round: 0, count: this.count };
    writeBlock(this.out, keyOfReducer(0, 1), head, this.words.subarray(0, this.used), this.totals);
    this.used = this.count = 0;
  }
}
