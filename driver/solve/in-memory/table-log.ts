// The log of a table's pairs. A small integer outside the dense range may get another number while the table grows, so
// until the last ID is in, the log holds `~integer` for it.
import { writeWords } from "../../../lib/base/scratch-file";
import type { NodeTable } from "../../../lib/graph/node-table";
import { BATCH_PAIRS, PairBatch } from "../../../lib/ids/pair-batch";
import type { RunWriter } from "../on-disk/runs";
import type { Scratch } from "../on-disk/scratch";
import { forEachBatch, PairLog, type Piece, readPiece } from "../pair-log";

export class TableLog extends PairLog {
  private readonly ends: Int32Array = new Int32Array(2 * BATCH_PAIRS);

  constructor(
    scratch: Scratch,
    thread: number,
    private readonly table: NodeTable,
  ) {
    super(scratch, thread);
  }

  /** Makes each end a node. False, with nothing done, if the table has no room. */
  addBatch(batch: PairBatch): boolean {
    const { ends } = this;
    const { firstRecord } = this.table.records;
    const { refs, refCount } = batch;
    ends.set(refs);
    if (!this.table.number(batch)) return false;
    this.table.forest.addNodes(refs, refCount);
    for (let i = 0; i < refCount; i++) ends[i] = ends[i] < 0 || refs[i] < firstRecord ? refs[i] : ~ends[i];
    this.add(ends, refCount, batch.levels);
    return true;
  }

  /** Once all IDs are in: rewrites a piece with plain numbers. */
  number(piece: Piece): void {
    const integers = new PairBatch((): void => {});
    const all = readPiece(piece);
    forEachBatch(all, (ends): void => {
      const { refs } = integers;
      integers.clear();
      for (let i = 0; i < ends.length; i++) if (ends[i] < 0) refs[integers.refCount++] = ~ends[i];
      this.table.dictionary.lookUp(integers);
      for (let i = 0, next = 0; i < ends.length; i++) if (ends[i] < 0) ends[i] = refs[next++];
    });
    writeWords(piece.fd, piece.start, all.length, all);
  }

  /** If the table is full instead: spills a piece's pairs as IDs. */
  spill(piece: Piece, runs: RunWriter, hasLevels: boolean): void {
    const { records } = this.table;
    const batch = new PairBatch((full) => runs.addPairs(full));
    if (hasLevels) batch.levels = new Uint8Array(BATCH_PAIRS).fill(piece.level);
    const ends = readPiece(piece);
    for (let i = 0; i < ends.length; i++) {
      if (ends[i] < 0) batch.refs[batch.refCount++] = ~ends[i];
      else records.addTo(batch, ends[i]);
      if ((i & 1) === 1) batch.endPair();
    }
    batch.flush();
  }
}
