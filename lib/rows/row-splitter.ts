import { findControl, LF, TAB } from "../base/bytes";
import { quote } from "../base/text";
import { MAX_ID_BYTES } from "../ids/order";
import type { PairBatch } from "../ids/pair-batch";
import { ENTITY_BYTES, ENTITY_MARK } from "./entity-cell";
import { BLOCK_CAPACITY, BlockCutter } from "./line-blocks";

/** An ID, with the mark and the class that a shuffle puts before it. */
const MAX_FIELD_BYTES: number = MAX_ID_BYTES + 2;

/** A line that starts with this, as no ID can, is a block (see lib/blocks). */
export const BLOCK_MARK = 2;

/** The row in hand. Its first field lies from `start` to `middle`, and its second from `middle + 1` to `end`. */
export interface PairRow {
  readonly view: DataView;
  readonly start: number;
  readonly middle: number;
  readonly end: number;
  readonly tag: number;
}

export function addRow(batch: PairBatch, { view, start, middle, end }: PairRow): void {
  batch.add(view, start, middle);
  batch.add(view, middle + 1, end);
  batch.endPair();
}

/** Cuts the bytes that pass between jobs into rows. It detects nothing, and allows the TAB that Hadoop appends. */
export class RowSplitter implements PairRow {
  readonly view: DataView;
  start = 0;
  middle = 0;
  end = 0;
  tag = 0;
  /** The lines and bytes taken so far, notes included. */
  rows = 0;
  bytes = 0;
  private readonly cutter: BlockCutter = new BlockCutter(
    ({ stop }) => this.split(stop),
    ({ stop }) => this.refuseUnended(stop - 1),
  );
  private readonly buffer: Buffer = this.cutter.block.bytes;
  private readonly onNote: ((json: string) => void) | undefined;
  private readonly onBlock: ((line: Buffer) => void) | undefined;

  constructor(
    private readonly onRow: (row: PairRow) => void,
    onNote?: (json: string) => void,
    onBlock?: (line: Buffer) => void,
  ) {
    this.view = this.cutter.block.view;
    this.onNote = onNote;
    this.onBlock = onBlock;
  }

  write(chunk: Buffer): void {
    this.bytes += chunk.length;
    this.cutter.write(chunk);
  }

  finish(): void {
    this.cutter.finish();
  }

  private refuseUnended(length: number): never {
    if (length === BLOCK_CAPACITY) throw this.malformed(0, length);
    throw new Error(`the last row is cut off: ${quote(this.buffer.subarray(0, length))}.`);
  }

  private split(stop: number): void {
    const { view } = this;
    for (let start = 0; start < stop; this.rows++) {
      const middle = findControl(view, start);
      if (view.getUint8(middle) !== TAB) {
        start = this.takeBlock(start, middle);
        continue;
      }
      const end = findControl(view, middle + 1);
      let last = end;
      this.tag = 0;
      if (view.getUint8(last) === TAB && view.getUint8(++last) !== LF) this.tag = view.getUint8(last++);
      if (view.getUint8(last) !== LF) last = this.skipEntity(start, end, stop);
      if (middle === start) {
        this.onNote?.(this.buffer.toString("utf8", middle + 1, end));
      } else {
        if (middle - start > MAX_FIELD_BYTES || (end - middle - 2) >>> 0 >= MAX_FIELD_BYTES) {
          throw this.malformed(start, end);
        }
        this.start = start;
        this.middle = middle;
        this.end = end;
        this.onRow(this);
      }
      start = last + 1;
    }
  }

  /** The rows of a refresh's last generation may have one after `end`. Returns where the line ends. */
  private skipEntity(start: number, end: number, stop: number): number {
    const last = end + 1 + ENTITY_BYTES;
    if (
      this.tag !== ENTITY_MARK ||
      last >= stop ||
      findControl(this.view, end + 1) !== last ||
      this.buffer[last] !== LF
    ) {
      throw this.malformed(start, Math.min(stop, end + 3));
    }
    this.tag = 0;
    return last;
  }

  /** Returns where the next line starts. */
  private takeBlock(start: number, control: number): number {
    const { buffer, onBlock } = this;
    if (buffer[start] !== BLOCK_MARK || onBlock === undefined) throw this.malformed(start, control);
    const end = buffer.indexOf(LF, start);
    onBlock(buffer.subarray(start, end));
    return end + 1;
  }

  private malformed(start: number, end: number): Error {
    return new Error(`expected two IDs and a TAB between them, found ${quote(this.buffer.subarray(start, end))}.`);
  }
}
