import { copyShort, KiB, LF, PADDING, TAB, viewOf } from "../base/bytes";
import type { Records } from "../graph/records";
import { MAX_ID_BYTES } from "../ids/order";
import { BATCH_PAIRS, MAX_ROWS_WORDS, PairBatch } from "../ids/pair-batch";
import { putBatch } from "../ids/spelled";
import { getKernel, type Kernel } from "../kernels/kernel";
import type { LineBlock } from "./line-blocks";
import { SHORT_RUN, type Tally, tallyLines } from "./stored-rows";

/** A write for each row would be ten times slower. */
const FLUSH_BYTES: number = 256 * KiB;
/** Up to this length, a loop copies a string sooner than a native call. */
const SHORT_TEXT = 40;
/** A whole batch fits after the last check. */
const ROW_BUFFER_BYTES: number = FLUSH_BYTES + 2 * BATCH_PAIRS * (MAX_ID_BYTES + 2) + 2 * PADDING;

/** Takes the bytes that a writer has gathered. It must use or copy them at once. */
export type Sink = (piece: Buffer) => void;

export interface WriterOptions {
  /** Whether the writer sums the checksum of its rows. None may then be written by `line`. */
  isSummed?: boolean;
}

/** Builds rows field by field, and hands them on in large pieces. */
export class RowWriter {
  /** The rows ended, and the bytes handed on, so far. */
  rows = 0;
  bytes = 0;
  /** That of the rows handed on, while `isSummed` is set. */
  checksum = 0;
  isSummed: boolean;
  private readonly buffer: Buffer;
  private readonly view: DataView;
  private at = 0;
  /** The rows from here to `at` are not in the checksum yet. */
  private unsummed = 0;
  /** Pairs that are added to it become plain rows. Flush it before writing anything else. */
  readonly batch: PairBatch;
  /** If it is set, it gets those pairs instead, and they are not spelled. */
  takePairs: ((batch: PairBatch) => void) | undefined;

  constructor(
    private readonly sink: Sink,
    { isSummed = false }: WriterOptions = {},
  ) {
    this.isSummed = isSummed;
    this.buffer = Buffer.allocUnsafeSlow(ROW_BUFFER_BYTES);
    this.view = viewOf(this.buffer);
    const storage = { refs: new Int32Array(2 * BATCH_PAIRS), words: new Int32Array(MAX_ROWS_WORDS) };
    this.batch = new PairBatch((full) => this.drain(full), BATCH_PAIRS, storage);
  }

  tab(): this {
    this.view.setUint8(this.at++, TAB);
    return this;
  }

  copy(view: DataView, start: number, end: number): this {
    this.at = copyShort(view, start, end, this.view, this.at);
    return this;
  }

  /** Up to a megabyte between two flushes. */
  piece(bytes: Buffer): this {
    this.at += bytes.copy(this.buffer, this.at);
    return this;
  }

  /** Latin1 text, from its character `from` on. */
  text(text: string, from = 0): this {
    const { buffer } = this;
    if (text.length > SHORT_TEXT) return this.longText(text.slice(from));
    let { at } = this;
    for (let i = from; i < text.length; i++) buffer[at++] = text.charCodeAt(i);
    this.at = at;
    return this;
  }

  node(records: Records, node: number): this {
    this.at = records.spell(node, this.view, this.at);
    return this;
  }

  batchId(batch: PairBatch, index: number): this {
    this.at = batch.spell(index, this.view, this.at);
    return this;
  }

  endRow(): void {
    this.view.setUint8(this.at++, LF);
    this.rows++;
    this.flushIfFull();
  }

  /** A line of any length, as UTF-8. */
  line(text: string): void {
    this.flush();
    this.rows++;
    this.send(Buffer.from(`${text}\n`));
  }

  /** Copies `rows` whole rows of a stored table. They are not summed, since that table's checksum is known. */
  copyRows({ bytes, view }: LineBlock, start: number, stop: number, rows: number): void {
    const length = stop - start;
    this.rows += rows;
    this.sum();
    if (this.at + length >= FLUSH_BYTES) this.flush();
    if (length >= FLUSH_BYTES) {
      this.send(bytes.subarray(start, stop));
      return;
    }
    if (length <= SHORT_RUN) copyShort(view, start, stop, this.view, this.at);
    else this.buffer.set(new Uint8Array(bytes.buffer, bytes.byteOffset + start, length), this.at);
    this.unsummed = this.at += length;
  }

  /** Subtracts from the checksum a row of that table which is not copied. `feed` is the place of its line feed. */
  leaveOut(view: DataView, start: number, feed: number): void {
    this.checksum = (this.checksum - tallyLines(view, start, feed + 1).checksum) | 0;
  }

  /** Flushes the last rows, and returns the tally of all. */
  end(): Tally {
    this.flush();
    return { rows: this.rows, checksum: this.checksum >>> 0 };
  }

  flush(): void {
    this.sum();
    if (this.at > 0) this.send(this.buffer.subarray(0, this.at));
    this.unsummed = this.at = 0;
  }

  /** Writes a row for each pair of a batch, or for each `width` IDs. */
  pairs(batch: PairBatch, width = 2): void {
    this.rows += batch.refCount / width;
    this.spellBatch(batch, ({ run, top }) => run.spellRows(batch.refCount, width, top));
  }

  /** Writes the first ID of each pair, and then a TAB if the second is 0, or a line feed if it is 1. It counts no rows. */
  cells(batch: PairBatch): void {
    this.spellBatch(batch, ({ run, top }) => run.spellRaggedRows(batch.refCount, top));
  }

  /** `spell` writes text at the kernel's top, and returns its end. */
  private spellBatch(batch: PairBatch, spell: (kernel: Kernel) => number): void {
    const kernel = getKernel();
    putBatch(kernel, batch);
    this.at += kernel.bytes.copy(this.buffer, this.at, kernel.top, spell(kernel));
    this.flushIfFull();
  }

  private flushIfFull(): void {
    if (this.at >= FLUSH_BYTES) this.flush();
  }

  private drain(batch: PairBatch): void {
    if (this.takePairs) {
      this.takePairs(batch);
      this.rows += batch.refCount >> 1;
    } else this.pairs(batch);
  }

  private longText(text: string): this {
    // Only a row that is longer than any stored one is handed on in pieces.
    if (this.at + text.length <= 2 * FLUSH_BYTES) {
      this.at += this.buffer.write(text, this.at, "latin1");
    } else {
      this.flush();
      this.send(Buffer.from(text, "latin1"));
    }
    return this;
  }

  private sum(): void {
    const { view, unsummed, at } = this;
    if (!this.isSummed || at === unsummed) return;
    this.checksum = (this.checksum + tallyLines(view, unsummed, at).checksum) | 0;
    this.unsummed = at;
  }

  private send(piece: Buffer): void {
    this.bytes += piece.length;
    this.sink(piece);
  }
}
