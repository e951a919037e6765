// The fast path of the reader. It takes clean lines, and stops at any other for the general parser (rows.ts) to judge.
import { QUOTE, SPACE, TAB } from "../../base/bytes";
import { signedDigitCount } from "../../ids/byte-keys";
import type { PairBatch } from "../../ids/pair-batch";
import type { PairFilter, Trace } from "../common/filter";
import type { RowLinker } from "../common/row-linker";
import { findCellEnd, isDoubtful, passBreak, readScore, TWO_QUOTES } from "./scan-cells";
import { fillWithIntegerPairs, fillWithIntegerRows } from "./scan-integers";
import type { LinkedPlan, ScanPlan } from "./scan-plan";
import { RowScanner } from "./scan-rows";

/** While the faster scanners take no line, the slower one gets ever more bytes before their next try, up to this. */
const STRETCH = 8192;
/** A clique of more IDs than this goes to the general parser. */
const MAX_IDS = 8192;

/** A faster scanner of some clean lines into the same batch. */
export interface FastScanner {
  /** Takes lines of one pair each, and returns where it stopped. */
  take(view: DataView, start: number, end: number, plan: ScanPlan): number;
  /** How many lines the last call took. */
  readonly pairs: number;
  /** The same for lines of records, and what the last such call took. */
  takeRecords(view: DataView, start: number, end: number, plan: LinkedPlan): number;
  readonly records: { lines: number; edges: number; nulls: number };
}

export class Scanner {
  /** Running totals of the block, which the parser resets. It adds the lines that it reads itself. */
  lines = 0;
  edges = 0;
  private readonly rows: RowScanner | undefined;
  private readonly batch: PairBatch;
  private readonly trace: Trace | undefined;
  /** The start and end of each ID of the line in hand. */
  private readonly spans: Int32Array = new Int32Array(2 * MAX_IDS);
  private spanCount = 0;
  private readonly score: Float64Array = new Float64Array(1);

  constructor(
    private readonly filter: PairFilter,
    linker: RowLinker | undefined,
    private readonly fast?: FastScanner,
  ) {
    this.rows = linker && new RowScanner(filter, linker);
    this.batch = filter.batch;
    this.trace = filter.trace;
  }

  /**
   * Takes clean lines from `start` on, and returns the start of the first other line, or `end`.
   * The byte before `end` is a line break, and `PADDING` follows it, which does not start with a line feed.
   */
  scan(view: DataView, start: number, end: number, plan: ScanPlan | LinkedPlan): number {
    if ("slots" in plan) return this.scanRows(view, start, end, plan);
    const { fast } = this;
    let at = start;
    for (let stretch = 1; at < end; stretch = Math.min(STRETCH, 4 * stretch)) {
      const { lines } = this;
      if (fast) {
        at = fast.take(view, at, end, plan);
        this.lines += fast.pairs;
        this.edges += fast.pairs;
      }
      if (plan.integers && !this.trace) at = this.scanIntegers(view, at, end, plan);
      if (this.lines > lines) stretch = 1;
      const stop = Math.min(end, at + stretch);
      at = this.scanLines(view, at, stop, plan);
      if (at < stop) break;
    }
    return at;
  }

  private scanRows(view: DataView, start: number, end: number, plan: LinkedPlan): number {
    const rows = this.rows as RowScanner;
    const fast = plan.sources && this.fast;
    let at = start;
    for (let stretch = 1; at < end; stretch = Math.min(STRETCH, 4 * stretch)) {
      if (fast) {
        at = fast.takeRecords(view, at, end, plan);
        const { lines, edges, nulls } = fast.records;
        this.lines += lines;
        this.edges += edges;
        if (nulls > 0) this.filter.skip("nulls", nulls);
        if (lines > 0) stretch = 1;
      }
      for (const stop = Math.min(end, at + stretch); at < stop; this.lines++) {
        const next = rows.takeLine(view, at, this.lines, plan);
        if (next < 0) return at;
        at = next;
      }
    }
    return at;
  }

  private scanIntegers(view: DataView, start: number, end: number, plan: ScanPlan): number {
    const { batch } = this;
    const mayBePairs = plan.minCells === 2 && plan.prefix < 0;
    let at = start;
    while (at < end) {
      const before = batch.refCount;
      if (mayBePairs) at = fillWithIntegerPairs(view, at, end, plan.separator, batch);
      at = fillWithIntegerRows(view, at, end, plan, batch);
      this.lines += (batch.refCount - before) >> 1;
      this.edges += (batch.refCount - before) >> 1;
      if (batch.refCount < batch.refs.length) break;
      batch.flush();
    }
    return at;
  }

  private scanLines(view: DataView, start: number, stop: number, plan: ScanPlan): number {
    const { spans } = this;
    let at = start;
    while (at < stop) {
      const next = this.splitLine(view, at, plan);
      if (next < 0) break;
      const count = this.spanCount;
      if (count === 2 || (plan.scoreColumn >= 0 && !this.filter.passes(this.score[0]))) {
        for (let i = 0; i < count; i += 2) this.addPair(view, spans[i], spans[i + 1], i, plan);
      } else {
        for (let i = 2; i < count; i += 2) this.addPair(view, spans[0], spans[1], i, plan);
        this.edges += (count >> 1) - 1;
      }
      this.lines++;
      at = next;
    }
    return at;
  }

  private addPair(view: DataView, start: number, end: number, otherSpan: number, plan: ScanPlan): void {
    const { batch, spans } = this;
    batch.add(view, start, end);
    batch.add(view, spans[otherSpan], spans[otherSpan + 1]);
    this.trace?.(this.lines, plan.scoreColumn < 0 ? Number.NaN : this.score[0]);
    batch.endPair();
  }

  /** Finds a clean line's IDs and score, and returns the next line's start; or returns -1. */
  private splitLine(view: DataView, line: number, plan: ScanPlan): number {
    const { spans } = this;
    const { separator, otherSeparator } = plan;
    const blanks = separator === SPACE;
    let count = 0;
    let at = line;
    if (plan.prefix >= 0 && view.getUint16(at) === ((plan.prefix << 8) | SPACE)) at += 2;
    for (let cell = 0; ; cell++) {
      const isId = cell === plan.firstColumn || cell === plan.secondColumn || plan.cliques;
      const highBytes = plan.highBytes || !isId;
      let first = view.getUint8(at);
      while (first === SPACE || (blanks && first === TAB)) first = view.getUint8(++at);
      let start = at;
      let end: number;
      if (first === QUOTE && plan.quotes) {
        end = findCellEnd(view, ++start, QUOTE, highBytes);
        while (!isId && view.getUint16(end) === TWO_QUOTES) end = findCellEnd(view, end + 2, QUOTE, true);
        if (view.getUint8(end) !== QUOTE) return -1;
        at = end + 1;
      } else {
        end = findCellEnd(view, start, separator, highBytes);
        at = end;
        if (blanks && start === end) return this.endLine(view, at, cell, count, plan);
      }
      if (cell === 0 && (plan.doubtfulStarts[first] | plan.doubtfulStarts[view.getUint8(start)]) !== 0) return -1;
      if (isId) {
        if (count === spans.length || isDoubtful(view, start, end, plan)) return -1;
        if (plan.onlyIntegers && signedDigitCount(view, start, end) <= 0) return -1;
        const span = plan.cliques ? count : cell === plan.firstColumn ? 0 : 2;
        spans[span] = start;
        spans[span + 1] = end;
        count += 2;
      } else if (cell === plan.scoreColumn) {
        this.score[0] = readScore(view, start, end, plan.cutoffs);
        if (Number.isNaN(this.score[0]) || plan.watched.mayHold(view, start, end)) return -1;
      } else if (cell >= plan.maxCells && start < end) return -1;
      const after = view.getUint8(at);
      if ((after !== separator && after !== otherSeparator) || after === 0) {
        return this.endLine(view, at, cell + 1, count, plan);
      }
      at++;
    }
  }

  private endLine(view: DataView, at: number, cells: number, spanCount: number, plan: ScanPlan): number {
    this.spanCount = spanCount;
    return cells < plan.minCells ? -1 : passBreak(view, at + 1, view.getUint8(at));
  }
}
