import { copyShort, KiB, LF, PADDING, TAB, viewOf } from "../base/bytes";
import type { Labelled } from "../graph/node-table";
import type { Records } from "../graph/records";
import { encodeKey } from "../ids/byte-keys";
import type { IdBuffer } from "../ids/id-buffer";
import { MAX_ID_BYTES, type Order } from "../ids/order";
import { spellPacked } from "../ids/packed";
import type { PairBatch } from "../ids/pair-batch";
import { Tag } from "./tags";

/** A write for each row would be ten times slower. */
const FLUSH_BYTES: number = 256 * KiB;
/** Up to this length, a loop copies a string sooner than a native call. */
const SHORT_TEXT = 40;
const MAX_ROW_BYTES: number = 2 * MAX_ID_BYTES + PADDING;

/** Builds rows field by field, and hands them on in large pieces. `sink` must use or copy a piece at once. */
export class RowWriter {
  /** The rows ended, and the bytes handed on, so far. */
  rows = 0;
  bytes = 0;
  private readonly buffer: Buffer = Buffer.allocUnsafeSlow(FLUSH_BYTES + MAX_ROW_BYTES + PADDING);
  private readonly view: DataView = viewOf(this.buffer);
  private at = 0;
  private readonly sink: (piece: Buffer) => void;

  constructor(sink: (piece: Buffer) => void) {
    this.sink = sink;
  }

  byte(value: number): this {
    this.view.setUint8(this.at++, value);
    return this;
  }

  tab(): this {
    return this.byte(TAB);
  }

  copy(view: DataView, start: number, end: number): this {
    this.at = copyShort(view, start, end, this.view, this.at);
    return this;
  }

  id({ view, length }: IdBuffer): this {
    return this.copy(view, 0, length);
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

  packed(words: Int32Array, at: number): this {
    this.at = spellPacked(words, at, this.view, this.at);
    return this;
  }

  /** The sort key of an ID. */
  key(view: DataView, start: number, end: number, order: Order): this {
    this.at = (order === "text" ? copyShort : encodeKey)(view, start, end, this.view, this.at);
    return this;
  }

  nodeKey(records: Records, node: number, order: Order): this {
    if (order === "text") return this.node(records, node);
    const { view, at } = this;
    this.at = encodeKey(view, at + 1, records.spell(node, view, at + 1), view, at);
    return this;
  }

  endRow(tag: number = Tag.none): void {
    if (tag !== Tag.none) this.tab().byte(tag);
    this.byte(LF).rows++;
    this.endPart();
  }

  /** Allows a flush here, in the middle of a long line. */
  endPart(): void {
    if (this.at >= FLUSH_BYTES) this.flush();
  }

  /** A batch's pairs, as plain rows. */
  pairs(batch: PairBatch): void {
    for (let i = 0; i < batch.refCount; i += 2)
      this.batchId(batch, i)
        .tab()
        .batchId(batch, i + 1)
        .endRow();
  }

  /** A row for each of some nodes, with its label. */
  labels(records: Records, listed: Labelled, tag: number = Tag.none): void {
    for (let done = 0; done < listed.count; this.endPart()) done = this.labelsFrom(done, records, listed, tag);
  }

  /** A line of any length, as UTF-8. */
  line(text: string): void {
    this.flush();
    this.rows++;
    this.send(Buffer.from(`${text}\n`));
  }

  flush(): void {
    if (this.at > 0) this.send(this.buffer.subarray(0, this.at));
    this.at = 0;
  }

  /** Stops when a flush is due, and returns where. In a giant component most rows end as the one before does. */
  private labelsFrom(from: number, records: Records, { nodes, labels, count }: Labelled, tag: number): number {
    const { view } = this;
    let { at } = this;
    let label = -1;
    let tail = 0;
    let tailEnd = 0;
    let i = from;
    for (; i < count && at < FLUSH_BYTES; i++) {
      at = records.spell(nodes[i], view, at);
      if (labels[i] === label) {
        at = copyShort(view, tail, tailEnd, view, at);
        continue;
      }
      label = labels[i];
      tail = at;
      view.setUint8(at, TAB);
      at = records.spell(label, view, at + 1);
      if (tag !== Tag.none) {
        view.setUint16(at, (TAB << 8) | tag);
        at += 2;
      }
      view.setUint8(at++, LF);
      tailEnd = at;
    }
    this.at = at;
    this.rows += i - from;
    return i;
  }

  private longText(text: string): this {
    if (this.at + text.length <= FLUSH_BYTES) {
      this.at += this.buffer.write(text, this.at, "latin1");
    } else {
      this.flush();
      this.send(Buffer.from(text, "latin1"));
    }
    return this;
  }

  private send(piece: Buffer): void {
    this.bytes += piece.length;
    this.sink(piece);
  }
}
