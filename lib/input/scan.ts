// The fast paths of the reader: clean lines, four bytes at a time, straight into a batch.
import { CR, firstMarkedByte, fourDigits, LF, markControl, markNonDigit, QUOTE, SPACE, ZERO } from "../bytes";
import { MAX_ID_BYTES } from "../ids/order";
import type { PairBatch } from "../table/pair-batch";
import type { ScanPlan } from "./scan-plan";

const POWERS_OF_TEN: Int32Array = Int32Array.of(1, 10, 100, 1000);
/** After a line that is not two small integers, this many bytes go to the slower scanner before the next try. */
const STRETCH = 8192;
const DOT = 0x2e;
const PLUS = 0x2b;
/** The last byte of a no-break space in UTF-8, and all of it in Windows-1252. */
const NO_BREAK_SPACE = 0xa0;

export class Scanner {
  /** How many lines have been taken so far, each as one edge. */
  lines = 0;
  private readonly batch: PairBatch;

  constructor(batch: PairBatch) {
    this.batch = batch;
  }

  /**
   * Takes clean lines from `start` on, and returns the start of the first other line, or `end`.
   * The byte before `end` is a line feed, and `PADDING` follows it.
   */
  scan(view: DataView, start: number, end: number, plan: ScanPlan): number {
    const twoIntegers = plan.plainIntegers && plan.cells === 2;
    let at = start;
    while (at < end) {
      if (twoIntegers) at = this.scanSmallIntegers(view, at, end, plan.separator);
      const stop = Math.min(end, at + STRETCH);
      at = this.scanCells(view, at, stop, plan);
      if (at < stop) break;
    }
    return at;
  }

  private scanSmallIntegers(view: DataView, start: number, end: number, separator: number): number {
    const { batch } = this;
    let at = start;
    while (at < end) {
      const before = batch.refCount;
      at = fillWithSmallIntegers(view, at, end, separator, batch);
      this.lines += (batch.refCount - before) >> 1;
      if (batch.refCount < batch.refs.length) break;
      batch.flush();
    }
    return at;
  }

  private scanCells(view: DataView, start: number, stop: number, plan: ScanPlan): number {
    const { batch } = this;
    let at = start;
    while (at < stop) {
      const { refCount, wordCount } = batch;
      const next = addLine(view, at, plan, batch);
      if (next < 0) {
        batch.refCount = refCount;
        batch.wordCount = wordCount;
        break;
      }
      this.lines++;
      batch.endPair();
      at = next;
    }
    return at;
  }
}

/** Takes lines of two canonical integers of up to nine digits until the batch is full. Returns where it stopped. */
function fillWithSmallIntegers(
  view: DataView,
  start: number,
  end: number,
  separator: number,
  batch: PairBatch,
): number {
  const { refs } = batch;
  let count = batch.refCount;
  let line = start;
  let at = start;
  while (at < end && count < refs.length) {
    const first = at;
    let word = view.getInt32(at, true);
    const leadingZero = (word & 0xff) === ZERO;
    let marks = markNonDigit(word);
    let value = 0;
    while (marks === 0) {
      value = (Math.imul(value, 10_000) + fourDigits(word)) | 0;
      at += 4;
      word = view.getInt32(at, true);
      marks = markNonDigit(word);
    }
    const digits = firstMarkedByte(marks);
    at += digits;
    if ((at - first - 1) >>> 0 > (leadingZero ? 0 : 8)) break;
    refs[count] = Math.imul(value, POWERS_OF_TEN[digits]) + fourDigits((word << (24 - 8 * digits)) << 8);
    const after = (word >> (8 * digits)) & 0xff;
    at++;
    if ((count & 1) === 0) {
      if (after !== separator) break;
    } else {
      if (after !== LF && (after !== CR || view.getUint8(at++) !== LF)) break;
      line = at;
    }
    count++;
  }
  batch.refCount = count & ~1;
  return line;
}

/** Adds one clean line's IDs and returns the next line's start, or -1 with the batch to be rolled back. */
function addLine(view: DataView, line: number, plan: ScanPlan, batch: PairBatch): number {
  const { separator, cells } = plan;
  let at = line;
  for (let cell = 0; ; cell++) {
    const quoted = plan.quotes && view.getUint8(at) === QUOTE;
    const start = quoted ? at + 1 : at;
    const end = findCellEnd(view, start, plan);
    at = end;
    if (quoted && view.getUint8(at++) !== QUOTE) return -1;
    const isId = cell === plan.firstColumn || cell === plan.secondColumn;
    if (isId || cell === 0 || separator === SPACE) {
      if (isDoubtful(view, start, end, plan.doubtful)) return -1;
      if (isId) batch.add(view, start, end);
    }
    const after = view.getUint8(at++);
    if (cell === cells - 1) return after === LF || (after === CR && view.getUint8(at++) === LF) ? at : -1;
    if (after !== separator) return -1;
  }
}

function markByte(word: number, fourOfIt: number): number {
  const difference = word ^ fourOfIt;
  return (difference - 0x01010101) & ~difference;
}

/** The first separator, quote, control character or unclean high byte. */
function findCellEnd(view: DataView, start: number, plan: ScanPlan): number {
  const separators = Math.imul(plan.separator, 0x01010101);
  const highBits = plan.highBytes ? 0 : -1;
  for (let at = start; ; at += 4) {
    const word = view.getInt32(at, true);
    const special = markByte(word, separators) | markByte(word, 0x22222222) | markByte(word, 0x7f7f7f7f);
    const marks = (special | markControl(word) | (word & highBits)) & 0x80808080;
    if (marks !== 0) return at + firstMarkedByte(marks);
  }
}

/** Whether a cell is empty, too long, in need of trimming, in the plan's list, or ends like `1.0` or `1E+11`. */
function isDoubtful(view: DataView, start: number, end: number, doubtful: Int32Array): boolean {
  const length = end - start;
  if (length === 0 || length > MAX_ID_BYTES) return true;
  const first = view.getUint8(start);
  const last = view.getUint8(end - 1);
  if (first === SPACE || last === SPACE || last === NO_BREAK_SPACE) return true;
  if (((doubtful[first] >> Math.min(length, 31)) & 1) !== 0) return true;
  return length > 2 && ((view.getUint8(end - 2) === DOT && last === ZERO) || view.getUint8(end - 3) === PLUS);
}
