// Numbers the few IDs that a refresh or a look-up is about, as the bytes that they are in a row, so that millions of
// rows can be held against them without being parsed. Linear probing, behind a Bloom filter that stays in the cache.
import { copyShort, PADDING, sharedWords, viewOf } from "../base/bytes";
import { compareBytes, encodeKey } from "../ids/byte-keys";
import { MAX_ID_BYTES, type Order } from "../ids/order";
import { hashText } from "../ids/spelled";

export const ABSENT = -1;

/** With two bits set for each ID, another passes the filter about once in 50 times, or less often. */
const FILTER_BITS_PER_ID = 16;

/** An index as plain data in shared memory. ID `i` lies in `bytes` from `offsets[i]` to `offsets[i + 1]`. */
export interface IdData {
  bytes: Uint8Array;
  offsets: Int32Array;
  /** Two words a slot: a hash, and an ID's number plus one. */
  slots: Int32Array;
  filter: Int32Array;
}

export function sharedBytes(length: number): Uint8Array {
  return new Uint8Array(new SharedArrayBuffer(length));
}

/** A hash's high bits choose its word of the filter. */
function filterShiftOf(filter: Int32Array): number {
  return Math.clz32(filter.length - 1);
}

function filterBitsOf(hash: number): number {
  return (1 << hash) | (1 << (hash >>> 5));
}

function roundUpToPower(count: number): number {
  return 2 ** (32 - Math.clz32(Math.max(64, count) - 1));
}

function place(slots: Int32Array, hash: number, entry: number): void {
  const mask = slots.length - 1;
  let slot = (hash << 1) & mask;
  while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
  slots[slot] = hash;
  slots[slot + 1] = entry;
}

/** An index to search. Every view that it is given must have `PADDING` after the ID. */
export class IdSet {
  view: DataView;
  offsets: Int32Array;
  protected slots: Int32Array;
  private readonly filter: Int32Array;
  private readonly filterShift: number;

  constructor({ bytes, offsets, slots, filter }: IdData) {
    this.view = viewOf(bytes);
    this.offsets = offsets;
    this.slots = slots;
    this.filter = filter;
    this.filterShift = filterShiftOf(filter);
  }

  /** An ID's number, or `ABSENT`. */
  find(view: DataView, start: number, end: number): number {
    return this.findHashed(view, start, end, hashText(view, start, end));
  }

  /** The same for an ID whose `hashText` is known. */
  findHashed(view: DataView, start: number, end: number, hash: number): number {
    return this.mayHave(hash) ? this.probe(view, start, end, hash) : ABSENT;
  }

  /** The first of the places `from`, `from + step` and so on whose hash may be that of an ID, or that is past the end. */
  skipAbsent(hashes: Int32Array, from: number, step: number): number {
    let at = from;
    while (at < hashes.length && !this.mayHave(hashes[at])) at += step;
    return at;
  }

  private mayHave(hash: number): boolean {
    const bits = filterBitsOf(hash);
    return (this.filter[hash >>> this.filterShift] & bits) === bits;
  }

  protected probe(view: DataView, start: number, end: number, hash: number): number {
    const { slots, offsets } = this;
    const mask = slots.length - 1;
    for (let slot = (hash << 1) & mask; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const id = slots[slot + 1] - 1;
      if (slots[slot] === hash && compareBytes(this.view, offsets[id], offsets[id + 1], view, start, end) === 0)
        return id;
    }
    return ABSENT;
  }
}

const scratch: Buffer = Buffer.alloc(2 * (MAX_ID_BYTES + PADDING));
const scratchView: DataView = viewOf(scratch);

/** An index that grows. To search it, open an `IdSet` on what `select` gives. */
export class IdIndex extends IdSet {
  count = 0;
  private bytes: Buffer;

  constructor() {
    const bytes = Buffer.from(new SharedArrayBuffer(2 * MAX_ID_BYTES));
    super({ bytes, offsets: sharedWords(256), slots: new Int32Array(1024), filter: new Int32Array(1) });
    this.bytes = bytes;
  }

  get byteCount(): number {
    return this.offsets[this.count];
  }

  /** An ID's number, which is the next one if the ID is new. */
  add(view: DataView, start: number, end: number, hash: number = hashText(view, start, end)): number {
    const found = this.probe(view, start, end, hash);
    if (found !== ABSENT) return found;
    this.makeRoom(end - start);
    this.offsets[this.count + 1] = copyShort(view, start, end, this.view, this.byteCount);
    place(this.slots, hash, ++this.count);
    return this.count - 1;
  }

  /** The same for an ID in latin1. */
  addText(id: string): number {
    return this.add(scratchView, 0, scratch.write(id, "latin1"));
  }

  /** In latin1. */
  textOf(id: number): string {
    return this.bytes.toString("latin1", this.offsets[id], this.offsets[id + 1]);
  }

  /** Negative, zero or positive. */
  compare(a: number, b: number, order: Order): number {
    const { view, offsets } = this;
    if (order === "text") return compareBytes(view, offsets[a], offsets[a + 1], view, offsets[b], offsets[b + 1]);
    const middle = encodeKey(view, offsets[a], offsets[a + 1], scratchView, 0);
    const end = encodeKey(view, offsets[b], offsets[b + 1], scratchView, middle);
    return compareBytes(scratchView, 0, middle, scratchView, middle, end);
  }

  /** An index in which only some IDs are found. All keep their numbers. */
  select(isWanted: (id: number) => boolean): IdData {
    let wanted = 0;
    for (let id = 0; id < this.count; id++) if (isWanted(id)) wanted++;
    const slots = sharedWords(2 * roundUpToPower(1.5 * wanted + 1));
    const filter = sharedWords(roundUpToPower((FILTER_BITS_PER_ID * wanted) / 32));
    const shift = filterShiftOf(filter);
    for (let slot = 0; slot < this.slots.length; slot += 2) {
      const hash = this.slots[slot];
      const entry = this.slots[slot + 1];
      if (entry === 0 || !isWanted(entry - 1)) continue;
      place(slots, hash, entry);
      filter[hash >>> shift] |= filterBitsOf(hash);
    }
    const bytes = new Uint8Array(this.bytes.buffer, 0, this.byteCount + PADDING);
    return { bytes, offsets: this.offsets.subarray(0, this.count + 1), slots, filter };
  }

  private makeRoom(length: number): void {
    const { bytes, offsets, slots } = this;
    if (this.byteCount + length + PADDING > bytes.length) {
      this.bytes = Buffer.from(new SharedArrayBuffer(2 * bytes.length));
      this.bytes.set(bytes);
      this.view = viewOf(this.bytes);
    }
    if (this.count + 1 === offsets.length) {
      this.offsets = sharedWords(2 * offsets.length);
      this.offsets.set(offsets);
    }
    if (3 * this.count < slots.length) return;
    this.slots = new Int32Array(2 * slots.length);
    for (let slot = 0; slot < slots.length; slot += 2)
      if (slots[slot + 1] !== 0) place(this.slots, slots[slot], slots[slot + 1]);
  }
}
