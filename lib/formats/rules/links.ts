// The last step: pairs of cells, packed into the batch.
import { packPairs } from "../../ids/pack-cells";
import type { PairBatch } from "../../ids/pair-batch";
import type { Kernel } from "../../kernels/kernel";
import { type Column, MOST_ROWS } from "../columns/column";
import type { Rows } from "../columns/rows";

/** Pairs are packed when there are this many before a row, or this many of one row. */
const STEP: number = MOST_ROWS;
export const MOST_LINKS: number = 2 * STEP;

/**
 * Is told of each pair: its place in the batch; its line, from 0 at the block's start; its score or NaN; its slot; and,
 * if values are shown, a key's value as it was written, unless it is compared so.
 */
export type Trace = (pair: number, line: number, score: number, slot: number, written?: string) => void;

/** Puts each pair's score into the `scores` of its batch. */
export function traceScores(scores: Float64Array): Trace {
  return (pair: number, _, score: number): void => {
    scores[pair] = score;
  };
}

/**
 * Call `open` for some rows, `beginRow` and `add` for each that gives pairs, and then `flush`. Where batches end depends
 * on the rows alone, and not on how they are grouped, so a mapper that is tried again gives the same output.
 */
export class Links {
  /** The pairs that are not packed yet. */
  count = 0;
  /** If it is set, it is called before they are packed, to give cells their text. */
  complete: (() => void) | undefined;
  private readonly words: Int32Array;
  private readonly rowOfPair: Int32Array = new Int32Array(MOST_LINKS);
  private readonly slotOfPair: Int32Array = new Int32Array(MOST_LINKS);
  private readonly writtenOfPair: (string | undefined)[] = [];
  private rows!: Rows;
  private scores: Float64Array | undefined;
  private list = 0;
  private row = 0;
  private limit = 0;
  /** Whether the pairs are the rows of two columns, so that no cell is in two of them or paired with itself. */
  private isZipped = false;

  constructor(
    private readonly kernel: Kernel,
    private readonly batch: PairBatch,
    private readonly trace: Trace | undefined,
    readonly showsValues: boolean,
  ) {
    this.words = kernel.words;
  }

  open(rows: Rows, scores: Float64Array | undefined): void {
    this.rows = rows;
    this.scores = scores;
    this.list = this.kernel.allocateWords(2 * MOST_LINKS);
    this.count = 0;
    this.complete = undefined;
    this.isZipped = false;
  }

  beginRow(row: number): void {
    if (this.count >= STEP) this.flush();
    this.row = row;
    this.limit = this.count + STEP;
  }

  /** Says how the value of the next pair was written. */
  noteWritten(text: string | undefined): void {
    this.writtenOfPair[this.count] = text;
  }

  /** A node that links nothing is a pair with itself. `slot` is the second cell's. */
  add(first: number, second: number, slot: number): void {
    const { words, count } = this;
    words[this.list + 2 * count] = first;
    words[this.list + 2 * count + 1] = second;
    if (this.trace !== undefined) {
      this.rowOfPair[count] = this.row;
      this.slotOfPair[count] = slot;
    }
    this.count = count + 1;
    if (count + 1 === this.limit) this.flush();
  }

  /** Whether `addValues` can take rows with so many values. A trace must be told of each pair's row. */
  takesValues(columns: number): boolean {
    return this.trace === undefined && columns < STEP;
  }

  /**
   * Pairs records with their values in some columns, for the rows from `from` on until one has a value that is not made
   * yet. `columns` lies in the kernel's memory, and has their first cells. Returns that row, and the number of edges.
   */
  addValues(records: Column, columns: Int32Array, from: number): { row: number; edges: number } {
    const { kernel, list } = this;
    const [start, end] = [columns.byteOffset, columns.byteOffset + columns.byteLength];
    for (let row = from, edges = 0; ; this.flush()) {
      const to = 4 * list + 8 * this.count;
      const listed = kernel.run.pairValues(4 * records.first, row, records.count, start, end, to, 4 * list + 8 * STEP);
      this.count += (listed - to) >> 3;
      row = kernel.result(0);
      edges += kernel.result(1);
      if (this.count < STEP) return { row, edges };
    }
  }

  /** Adds a pair for each row of two columns. */
  addColumns(firsts: Column, seconds: Column): void {
    this.kernel.run.zipCells(firsts.first, seconds.first, firsts.count, 4 * this.list);
    this.count = firsts.count;
    this.isZipped = true;
    for (let row = 0; this.trace && row < firsts.count; row++) {
      this.rowOfPair[row] = row;
      this.slotOfPair[row] = 1;
    }
  }

  flush(): void {
    const { kernel, batch, list } = this;
    const { top } = kernel;
    this.complete?.();
    let end = list + 2 * this.count;
    if (batch.sieve && !this.trace) {
      end = batch.sieve(4 * list, 4 * end) >> 2;
      if (!this.isZipped) end = kernel.run.dropRepeatedNodes(4 * list, 4 * end, kernel.top) >> 2;
    }
    for (let at = list; at < end; ) {
      const { refCount } = batch;
      const next = packPairs(kernel, at, end, batch);
      if (!this.isZipped) batch.mayRepeat = true;
      if (this.trace) this.tracePairs(this.trace, (at - list) >> 1, (next - list) >> 1, refCount >> 1);
      batch.endPair();
      at = next;
    }
    kernel.top = top;
    this.count = 0;
    this.limit = STEP;
    this.writtenOfPair.length = 0;
  }

  private tracePairs(trace: Trace, from: number, to: number, firstPair: number): void {
    const { rows, scores, rowOfPair, slotOfPair } = this;
    for (let i = from; i < to; i++) {
      const row = rowOfPair[i];
      trace(
        firstPair + i - from,
        rows.origin.lineOf(row),
        scores === undefined ? Number.NaN : scores[row],
        slotOfPair[i],
        this.showsValues ? this.writtenOfPair[i] : undefined,
      );
    }
  }
}
