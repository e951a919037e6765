// The fast path for plain edges: some rows of each column are packed into the batch, and then paired. It stops at each
// row that it doubts, for the general parser.
import { BATCH_PAIRS, FULL_WORDS, type PairBatch } from "../../ids/pair-batch";
import type { PairFilter } from "../common/filter";
import { ABSENT, type ColumnReader } from "./column-reader";
import { IdPacker, NO_ID } from "./id-packer";
import { findIntegerForm, IntegerForm } from "./integers";
import type { ParquetLayout } from "./layout";
import { Values } from "./values";

/** A row that does not link gives two pairs. */
const ROW_REFS = 4;

export class EdgeScanner {
  private readonly batch: PairBatch;
  private readonly left: IdPacker;
  private readonly right: IdPacker;
  private readonly scores: Values | undefined;
  /** How many rows to pack at once. Where doubts are many, most of a long stretch would be packed in vain. */
  private stretch: number = BATCH_PAIRS;

  constructor(
    private readonly filter: PairFilter,
    layout: ParquetLayout,
    private readonly readers: ColumnReader[],
  ) {
    this.batch = filter.batch;
    this.left = new IdPacker(readers[0], filter, layout);
    this.right = new IdPacker(readers[1], filter, layout);
    this.scores = layout.hasScore ? new Values(layout.columns[2]) : undefined;
  }

  static fits({ setup, batch }: PairFilter, { kind, columns }: ParquetLayout): boolean {
    const isPlain = kind === "edges" && !setup.linking && columns[2]?.meaning !== "text";
    // The general parser warns of those that may have been rounded.
    const hasNarrowFloats = columns.slice(0, 2).some((column) => findIntegerForm(column) === IntegerForm.float);
    return isPlain && !hasNarrowFloats && batch.refs.length >= 2 * ROW_REFS;
  }

  /** Takes up to `most` rows from a line of the block on, and returns how many. Fewer means that the next is in doubt. */
  scan(line: number, most: number): number {
    const { readers, batch, left, right } = this;
    let done = 0;
    for (let taken = -1; taken !== 0 && done < most; done += taken) {
      if (2 * batch.refCount > batch.refs.length || 2 * batch.wordCount > FULL_WORDS) batch.flush();
      let count = Math.min(most - done, this.stretch, (batch.refs.length - batch.refCount) >> (this.scores ? 2 : 1));
      for (const reader of readers) count = Math.min(count, reader.fill());
      taken = left.pack(count, batch.wordCount, (batch.wordCount + FULL_WORDS) >> 1);
      taken = right.pack(taken, left.ids.wordCount, FULL_WORDS);
      this.stretch = Math.min(BATCH_PAIRS, taken < count ? 8 + ((this.stretch + taken) >> 1) : 2 * this.stretch);
      if (taken > 0) batch.wordCount = right.ids.wordCount;
      this.pairRows(line + done, taken);
      for (const reader of readers) reader.at += taken;
    }
    batch.endPair();
    return done;
  }

  private pairRows(line: number, count: number): void {
    const { batch, filter, scores } = this;
    const { refs } = batch;
    const lefts = this.left.ids.refs;
    const rights = this.right.ids.refs;
    const isPlain = scores === undefined && filter.trace === undefined;
    let edges = 0;
    let { refCount } = batch;
    for (let row = 0; row < count; row++) {
      const a = lefts[row];
      const b = rights[row];
      if (isPlain && a !== NO_ID && b !== NO_ID) {
        refs[refCount++] = a;
        refs[refCount++] = b;
        edges++;
      } else {
        batch.refCount = refCount;
        this.pairRow(line + row, a, b, scores && this.readScore(scores, row));
        refCount = batch.refCount;
      }
    }
    batch.refCount = refCount;
    filter.report.edges += edges;
  }

  private pairRow(line: number, a: number, b: number, score: number | undefined): void {
    const { filter } = this;
    if (a !== NO_ID && b !== NO_ID && filter.passes(score)) {
      filter.report.edges++;
      this.addPair(line, a, b, score, 1);
      return;
    }
    if (a === NO_ID) filter.skip("nulls");
    else this.addPair(line, a, a, score, 0);
    if (b === NO_ID) filter.skip("nulls");
    else this.addPair(line, b, b, score, 1);
  }

  private addPair(line: number, a: number, b: number, score: number | undefined, slot: number): void {
    const { batch } = this;
    batch.refs[batch.refCount++] = a;
    batch.refs[batch.refCount++] = b;
    this.filter.trace?.(line, score ?? Number.NaN, slot);
  }

  private readScore(scores: Values, row: number): number {
    const { view, starts, ends, at } = this.readers[2];
    return starts[at + row] === ABSENT ? Number.NaN : scores.toNumber(view, starts[at + row], ends[at + row]);
  }
}
