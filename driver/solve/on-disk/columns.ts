// `--thresholds` on disk. Each threshold's rows are spilled to the shards of their nodes, where a node's labels meet.
import { IdMap } from "../../../lib/graph/id-map";
import { packedLength } from "../../../lib/ids/packed";
import { BATCH_PAIRS, FULL_WORDS, PairBatch } from "../../../lib/ids/pair-batch";
import type { RowWriter } from "../../../lib/rows/row-writer";
import { type Run, readSegment, segmentLength } from "./runs";
import { WordBuffer } from "./scratch";

/** For each threshold, its rows. The first has every node's, and the others none of a node that is its own label. */
export type Columns = Run[][];

/** Holds one shard of all columns at a time. */
export class ColumnJoiner {
  /** From a node to its row, from 1. */
  private readonly rows: IdMap;
  private readonly buffer: WordBuffer = new WordBuffer();
  /** By row: where its node lies, and then each label. */
  private readonly places: WordBuffer = new WordBuffer();

  constructor(
    private readonly columns: Columns,
    bytes: number,
  ) {
    this.rows = new IdMap({ bytes });
  }

  /** It yields whenever the writer has handed on a piece. */
  *write(shard: number, out: RowWriter): Generator<void> {
    const lengths = this.columns.map((runs) => runs.reduce((sum, run) => sum + segmentLength(run, shard), 0));
    const words = this.buffer.atLeast(lengths.reduce((sum, length) => sum + length));
    this.columns.flat().reduce((at, run) => at + readSegment(run, shard, words, at), 0);
    const width = 1 + lengths.length;
    let count = 0;
    for (let at = 0; at < lengths[0]; at = passRow(words, at)) count++;
    const places = this.places.atLeast(count * width);
    this.rows.clear();
    lengths.reduce((at, length, column) => this.place(words, at, at + length, column, places), 0);
    for (let at = 0; at < count * width; ) {
      for (const { bytes } = out; at < count * width && out.bytes === bytes; out.endRow()) {
        out.packed(words, places[at++]);
        for (let column = 1; column < width; column++) out.tab().packed(words, places[at++]);
      }
      yield;
    }
  }

  /** Returns `end`. */
  private place(words: Int32Array, start: number, end: number, column: number, places: Int32Array): number {
    const { rows } = this;
    const width = 1 + this.columns.length;
    const refs = new Int32Array(2 * BATCH_PAIRS);
    const batch = new PairBatch((): void => {}, BATCH_PAIRS, { refs, words });
    for (let at = start, count = 0; at < end; ) {
      const stop = Math.min(end, at + FULL_WORDS);
      batch.refCount = 0;
      for (let next = at; next < stop && batch.refCount < refs.length; next = passRow(words, next))
        refs[batch.refCount++] = ~next;
      if (!rows.enterAll(batch)) throw new Error("a shard that was numbered no longer fits in memory.");
      for (let i = 0; i < batch.refCount; i++, at = passRow(words, at)) {
        if (column === 0) {
          places.fill(at, count * width, (count + 1) * width);
          rows.set(refs[i], ++count);
        }
        places[(rows.get(refs[i]) - 1) * width + 1 + column] = at + packedLength(words[at]);
      }
    }
    return end;
  }
}

function passRow(words: Int32Array, node: number): number {
  const label = node + packedLength(words[node]);
  return label + packedLength(words[label]);
}
