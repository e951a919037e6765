// The table of IDs of `verify`. It numbers IDs from 0 in the order of their arrival, so that all else about them can live
// in typed arrays. It knows an ID only by its bytes, and shares no code with the table whose results it checks.
//
//   record   32-bit words: the ID's number, its length in bytes, and then its bytes, filled up with zeros
//   pages    the records, each at an even word; a record never crosses the end of a page
//   place    a record's page and half of its start there, in one word; none is 0
//   slots    a hash table with linear probing; a slot is an ID's hash and its place, or two zeros
import { GiB } from "../../../lib/base/bytes";
import { CcfError, Exit } from "../../../lib/base/errors";
import { prefetch } from "../../../lib/base/prefetch";
import { formatCount, quote } from "../../../lib/base/text";
import type { PairBatch } from "../../../lib/ids/pair-batch";
import { type SpelledIds, withSpelledIds } from "../../../lib/ids/spelled";
import type { TableBudget } from "../numbering/budget";
import { growTo } from "../numbering/grow";

const START_BITS = 20;
const PAGE_WORDS: number = 2 * 2 ** START_BITS;
const MAX_PAGES: number = 2 ** (32 - START_BITS);
/** The words of a record. */
const Word = { number: 0, length: 1, bytes: 2 } as const;
/** The slots double when more than this share of them is taken. */
const MAX_LOAD = 0.7;
/** With no more IDs than this there are at most 2^30 slots, so every index and number fits a signed 32-bit integer. */
const MAX_IDS = 750_000_000;

/** Where the bytes of an ID lie. */
export interface IdBytes {
  view: DataView;
  start: number;
  length: number;
}

function pageOf(place: number): number {
  return place >>> START_BITS;
}

function startOf(place: number): number {
  return 2 * (place & (2 ** START_BITS - 1));
}

/** How many words the length at `start` and the bytes after it take. */
function sizeOf(words: Int32Array, start: number): number {
  return 1 + ((words[start] + 3) >> 2);
}

export class IdTable {
  count = 0;
  /** What `warm` has read, which is kept only so that the compiler does not drop the reads. */
  warmed = 0;
  private readonly pages: Int32Array[] = [];
  private readonly pageViews: DataView[] = [];
  private usedOfPage: number = PAGE_WORDS;
  /** By number. */
  private places: Int32Array = new Int32Array(0);
  private slots: Int32Array = new Int32Array(2 * 1024);
  /** The slots or places that are to be warmed. */
  private wanted: Int32Array = new Int32Array(0);

  /** `bytesPerId` is what the caller keeps for each ID, and is charged to the budget with the table's own. */
  constructor(
    readonly budget: TableBudget,
    private readonly bytesPerId: number,
  ) {}

  /** The number of each ID of a batch, two for a pair. New IDs are added. */
  number(batch: PairBatch): Int32Array {
    return withSpelledIds(batch, (arrivals): Int32Array => this.numberAll(arrivals));
  }

  find(id: number): IdBytes {
    const place = this.places[id];
    const length = this.pages[pageOf(place)][startOf(place) + Word.length];
    return { view: this.pageViews[pageOf(place)], start: 4 * (startOf(place) + Word.bytes), length };
  }

  /** Writes the bytes of an ID, and up to three more. Returns the end of the ID. */
  spell(id: number, to: DataView, at: number): number {
    const { view, start, length } = this.find(id);
    for (let i = 0; i < length; i += 4) to.setInt32(at + i, view.getInt32(start + i));
    return at + length;
  }

  bytesOf(id: number): Buffer {
    const { view, start, length } = this.find(id);
    return Buffer.from(view.buffer, start, length);
  }

  /** An ID as it stands in a message. */
  quote(id: number): string {
    return quote(this.bytesOf(id));
  }

  /** Reads the records of the first `count` of some IDs, so that their cache misses overlap. No result depends on it. */
  warmIds(ids: Int32Array, count: number): void {
    this.wanted = growTo(this.wanted, count);
    for (let i = 0; i < count; i++) this.wanted[i] = this.places[ids[i]];
    this.warmRecords(count);
  }

  private numberAll(arrivals: SpelledIds): Int32Array {
    const numbers = new Int32Array(arrivals.hashes.length);
    this.warm(arrivals.hashes);
    for (let i = 0; i < numbers.length; i++) {
      const slot = this.findSlot(arrivals, i);
      const place = this.slots[slot + 1];
      numbers[i] = place === 0 ? this.add(arrivals, i, slot) : this.pages[pageOf(place)][startOf(place) + Word.number];
    }
    return numbers;
  }

  /** The index in `slots` of the slot that holds an arrival, or else of the empty one where it belongs. */
  private findSlot(arrivals: SpelledIds, arrival: number): number {
    const { slots } = this;
    const hash = arrivals.hashes[arrival];
    let slot = firstSlotOf(hash, slots);
    while (slots[slot + 1] !== 0 && !(slots[slot] === hash && this.isSame(arrivals, arrival, slots[slot + 1])))
      slot = slotAfter(slot, slots);
    return slot;
  }

  private isSame({ words, starts }: SpelledIds, arrival: number, place: number): boolean {
    const page = this.pages[pageOf(place)];
    const start = startOf(place) + Word.length;
    const from = starts[arrival];
    for (let i = 0, size = sizeOf(words, from); i < size; i++) if (page[start + i] !== words[from + i]) return false;
    return true;
  }

  /** Puts an arrival into its empty slot, and returns its number. */
  private add({ words, starts, hashes }: SpelledIds, arrival: number, slot: number): number {
    const from = starts[arrival];
    const size = sizeOf(words, from);
    const evenSize = (Word.length + size + 1) & ~1;
    if (this.usedOfPage + evenSize > PAGE_WORDS) this.addPage();
    if (this.count === MAX_IDS || this.pages.length > MAX_PAGES) throw refuseMore();
    this.budget.spend(4 * (evenSize + 1) + this.bytesPerId);
    const [id, start] = [this.count++, this.usedOfPage];
    const page = this.pages[this.pages.length - 1];
    page[start + Word.number] = id;
    for (let i = 0; i < size; i++) page[start + Word.length + i] = words[from + i];
    this.usedOfPage += evenSize;
    this.places = growTo(this.places, this.count);
    this.places[id] = ((this.pages.length - 1) << START_BITS) | (start >> 1);
    this.slots[slot] = hashes[arrival];
    this.slots[slot + 1] = this.places[id];
    if (this.count > (MAX_LOAD * this.slots.length) / 2) this.doubleSlots();
    return id;
  }

  private addPage(): void {
    const page = new Int32Array(PAGE_WORDS);
    this.pages.push(page);
    this.pageViews.push(new DataView(page.buffer));
    this.usedOfPage = 2;
  }

  private doubleSlots(): void {
    const old = this.slots;
    // Both arrays are held for a while.
    this.budget.spend(2 * old.byteLength);
    const slots = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = firstSlotOf(old[from], slots);
      while (slots[slot + 1] !== 0) slot = slotAfter(slot, slots);
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
    this.budget.spend(-old.byteLength);
  }

  /** The same as `warmIds`, for what the arrivals' look-ups are likely to need. */
  private warm(hashes: Int32Array): void {
    this.wanted = growTo(this.wanted, hashes.length);
    const { slots, wanted } = this;
    for (let i = 0; i < hashes.length; i++) wanted[i] = firstSlotOf(hashes[i], slots);
    prefetch(slots, wanted, hashes.length);
    let count = 0;
    for (let i = 0; i < hashes.length; i++) {
      let slot = wanted[i];
      while (slots[slot + 1] !== 0 && slots[slot] !== hashes[i]) slot = slotAfter(slot, slots);
      if (slots[slot + 1] !== 0) wanted[count++] = slots[slot + 1];
    }
    this.warmRecords(count);
  }

  /** Reads the records at the first `count` places of `wanted`. */
  private warmRecords(count: number): void {
    const { pages, wanted } = this;
    let sum = 0;
    for (let i = 0; i < count; i++) {
      const page = pages[pageOf(wanted[i])];
      // The record of a UUID may lie in two lines of the cache.
      sum ^= page[startOf(wanted[i])] ^ page[(startOf(wanted[i]) + 10) % PAGE_WORDS];
    }
    this.warmed ^= sum;
  }
}

function refuseMore(): CcfError {
  const limits = `${formatCount(MAX_IDS)} IDs, in ${(4 * PAGE_WORDS * MAX_PAGES) / GiB} GiB`;
  return new CcfError(Exit.failed, `this takes at most ${limits}. Give it a part of the input.`);
}

// The length of `slots` is a power of two, so the mask keeps an index within it.

function firstSlotOf(hash: number, slots: Int32Array): number {
  return (hash << 1) & (slots.length - 1);
}

function slotAfter(slot: number, slots: Int32Array): number {
  return (slot + 2) & (slots.length - 1);
}
