// The way from a node's number to its ID. A small integer in the dense range is its own number. Any other ID lies
// packed in a record, and record `r` has the number `firstRecord + r`. Each thread fills pages of its own.
import { prefetch } from "../base/prefetch";
import { Id } from "../ids/id";
import {
  copyPacked,
  idOfPacked,
  MAX_PACKED_WORDS,
  packedLength,
  packSmall,
  spellPacked,
  spellSmall,
} from "../ids/packed";
import { comparePacked } from "../ids/packed-order";
import { FULL_WORDS, type PairBatch } from "../ids/pair-batch";
import { isPackedValue } from "../ids/value-node";
import { MAX_PAGE_WORDS, PAGE_SHIFT, PAGE_SIZE, TableHeader, type TableMemory } from "./table-memory";

/** The head of a record that is not in use. No packed ID has it. */
export const UNUSED = 0;

/** Up to 32 words a record is as wide as its ID, and beyond that at most an eighth wider. */
function widthOf(length: number): number {
  if (length <= 32) return length;
  const step = 1 << (28 - Math.clz32(length));
  return (length + step - 1) & -step;
}

const WIDTHS: number = widthOf(MAX_PACKED_WORDS) + 1;

export class Records {
  readonly words: Int32Array;
  readonly firstRecord: number;
  private readonly header: Int32Array;
  private readonly pageStarts: Int32Array;
  private readonly pageWidths: Uint16Array;
  private readonly values: Int32Array;
  private readonly hasValues: boolean;
  /** For each width, and then again for keys' values: the next free record of this thread's page, and that page's end. */
  private readonly next: Int32Array = new Int32Array(2 * WIDTHS);
  private readonly ends: Int32Array = new Int32Array(2 * WIDTHS);
  private readonly firstWords: Int32Array = new Int32Array(PAGE_SIZE);
  private readonly lastWords: Int32Array = new Int32Array(PAGE_SIZE);
  private readonly small: Int32Array = new Int32Array(6);
  private readonly left: Id = new Id();
  private readonly right: Id = new Id();

  constructor(memory: TableMemory) {
    this.words = new Int32Array(memory.dictionary);
    this.firstRecord = memory.firstRecord;
    this.header = memory.header;
    this.hasValues = memory.hasValues;
    this.pageStarts = memory.pageStarts;
    this.pageWidths = memory.pageWidths;
    this.values = new Int32Array(memory.values);
  }

  offsetOf(record: number): number {
    const page = record >> PAGE_SHIFT;
    return (this.pageStarts[page] + Math.imul(record & (PAGE_SIZE - 1), this.pageWidths[page])) | 0;
  }

  /** Stores a packed ID, and returns its record. One thread at a time may do so. */
  add(from: Int32Array, at: number): number {
    const width = widthOf(packedLength(from[at]));
    const kind = this.hasValues && isPackedValue(from, at) ? WIDTHS + width : width;
    if (this.next[kind] === this.ends[kind]) this.openPage(kind, width);
    const record = this.next[kind]++;
    copyPacked(from, at, this.words, this.offsetOf(record));
    return record;
  }

  /** To be called by each thread once the pages have been dropped. */
  forgetPages(): void {
    this.next.fill(0);
    this.ends.fill(0);
  }

  /** Whether a page holds keys' values. */
  isValuePage(page: number): boolean {
    return this.hasValues && isPackedValue(this.words, this.pageStarts[page]);
  }

  /** Puts a page's records that are in use into `records`, and returns how many there are. */
  listPage(page: number, records: Int32Array): number {
    const width = this.pageWidths[page];
    const end = (page << PAGE_SHIFT) + capacityOf(width);
    let count = 0;
    for (let record = page << PAGE_SHIFT, at = this.pageStarts[page]; record < end; record++, at += width) {
      if (this.words[at] !== UNUSED) records[count++] = record;
    }
    return count;
  }

  /** Brings up to a page of nodes' records into the cache. A record's end may lie in the next cache line. */
  readonly prefetch = (nodes: Int32Array, count: number): void => {
    const { firstRecord, pageStarts, pageWidths, firstWords, lastWords } = this;
    if (this.header[TableHeader.pageCount] === 0) return;
    for (let i = 0; i < count; i++) {
      const signed = (nodes[i] - firstRecord) | 0;
      const record = signed & ~(signed >> 31);
      const width = pageWidths[record >> PAGE_SHIFT];
      const at = (pageStarts[record >> PAGE_SHIFT] + Math.imul(record & (PAGE_SIZE - 1), width)) | 0;
      firstWords[i] = at;
      lastWords[i] = Math.max(at, (at + width - 1) | 0);
    }
    prefetch(this.words, firstWords, count);
    prefetch(this.words, lastWords, count);
  };

  /** Writes a node's ID, and returns its end. */
  spell(node: number, to: DataView, at: number): number {
    if (node < this.firstRecord) return spellSmall(node, to, at);
    return spellPacked(this.words, this.offsetOf(node - this.firstRecord), to, at);
  }

  /** Writes a node's packed ID, and returns the next free word. */
  pack(node: number, to: Int32Array, at: number): number {
    if (node < this.firstRecord) return packSmall(node, to, at);
    return copyPacked(this.words, this.offsetOf(node - this.firstRecord), to, at);
  }

  /** Points `id` at a node's ID. */
  load(node: number, id: Id): Id {
    return node < this.firstRecord
      ? id.setSmall(node)
      : id.setPacked(this.words, this.offsetOf(node - this.firstRecord));
  }

  addTo(batch: PairBatch, node: number): void {
    if (node < this.firstRecord) batch.refs[batch.refCount++] = node;
    else batch.addPacked(this.words, this.offsetOf(node - this.firstRecord));
  }

  /** Passes pairs of nodes through an empty batch, as IDs. */
  readonly addPairs = (firsts: Int32Array, seconds: Int32Array, count: number, batch: PairBatch): void => {
    const { refs, words } = batch;
    for (let i = 0; i < count; batch.flush()) {
      let ref = 0;
      let at = 0;
      for (; i < count && ref < refs.length && at < FULL_WORDS; i++) {
        at = this.addId(firsts[i], refs, ref++, words, at);
        at = this.addId(seconds[i], refs, ref++, words, at);
      }
      batch.refCount = ref;
      batch.wordCount = at;
    }
  };

  /** Makes `refs[ref]` stand for a node, whose ID may need to be packed at `at`. Returns the next free word. */
  addId(node: number, refs: Int32Array, ref: number, to: Int32Array, at: number): number {
    const isSmall = node < this.firstRecord;
    refs[ref] = isSmall ? node : ~at;
    return isSmall ? at : copyPacked(this.words, this.offsetOf(node - this.firstRecord), to, at);
  }

  /** A node's ID as latin1, one character a byte. */
  idOf(node: number): string {
    return node < this.firstRecord ? String(node) : idOfPacked(this.words, this.offsetOf(node - this.firstRecord));
  }

  isSmaller(a: number, b: number, isNatural: boolean): boolean {
    const { words, firstRecord, small } = this;
    if (a >= firstRecord && b >= firstRecord) {
      const left = this.offsetOf(a - firstRecord);
      const right = this.offsetOf(b - firstRecord);
      if (this.hasValues && isPackedValue(words, left) !== isPackedValue(words, right))
        return isPackedValue(words, right);
      return comparePacked(words, left, words, right, isNatural) < 0;
    }
    if (
      this.hasValues &&
      Math.max(a, b) >= firstRecord &&
      isPackedValue(words, this.offsetOf(Math.max(a, b) - firstRecord))
    )
      return a < b;
    if (isNatural && a < firstRecord && b < firstRecord) return a < b;
    const left = a < firstRecord ? small : words;
    const right = b < firstRecord ? small : words;
    const leftAt = a < firstRecord ? packSmall(a, small, 0) - 3 : this.offsetOf(a - firstRecord);
    const rightAt = b < firstRecord ? packSmall(b, small, 3) - 3 : this.offsetOf(b - firstRecord);
    return comparePacked(left, leftAt, right, rightAt, isNatural) < 0;
  }

  /** In the order of hashes. */
  precedes(a: number, b: number): boolean {
    return this.load(a, this.left).precedes(this.load(b, this.right));
  }

  private openPage(kind: number, width: number): void {
    const capacity = capacityOf(width);
    const page = this.header[TableHeader.pageCount]++;
    const start = this.header[TableHeader.recordsEnd];
    this.header[TableHeader.recordsEnd] += capacity * width;
    this.pageStarts[page] = start;
    this.pageWidths[page] = width;
    this.next[kind] = page << PAGE_SHIFT;
    this.ends[kind] = (page << PAGE_SHIFT) + capacity;
    if (this.header[TableHeader.epoch] > 0) this.words.fill(UNUSED, start, start + capacity * width);
    // Even if no dropped page has left values: fresh memory that is first read and then written faults twice.
    this.values.fill(0, this.firstRecord + (page << PAGE_SHIFT), this.firstRecord + ((page + 1) << PAGE_SHIFT));
  }
}

function capacityOf(width: number): number {
  return Math.min(PAGE_SIZE, (MAX_PAGE_WORDS / width) | 0);
}
