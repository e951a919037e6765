// The table of IDs of `verify`. It numbers IDs from 0 in the order of their arrival, so that all else about them can live
// in typed arrays. It knows an ID only by its bytes, and shares no code with the table whose results it checks.
//
//   record   an ID as 32-bit words: its length in bytes, and then its bytes, filled up with zeros
//   pages    the records, one after the other; a record never crosses the end of a page
//   places   for each number, the page of its record and the record's start in that page
//   slots    a hash table with linear probing; a slot is a record's hash and its number plus one, or two zeros
import { CcfError, Exit } from "../../../lib/base/errors";
import { formatCount, quote } from "../../../lib/base/text";
import type { PairBatch } from "../../../lib/ids/pair-batch";
import { type SpelledIds, withSpelledIds } from "../../../lib/ids/spelled";
import type { TableBudget } from "../numbering/budget";
import { growTo } from "../numbering/grow";

const PAGE_WORDS: number = 2 ** 18;
/** The slots double when more than this share of them is taken. */
const MAX_LOAD = 0.7;
/** With no more IDs than this there are at most 2^30 slots, so every index and number fits a signed 32-bit integer. */
const MAX_IDS = 750_000_000;

/** How many words the record at `start` has. */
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
  private places: Int32Array = new Int32Array(0);
  private slots: Int32Array = new Int32Array(2 * 1024);

  /** `bytesPerId` is what the caller keeps for each ID, and is charged to the budget with the table's own. */
  constructor(
    readonly budget: TableBudget,
    private readonly bytesPerId: number,
  ) {}

  /** The number of each ID of a batch, two for a pair. New IDs are added. */
  number(batch: PairBatch): Int32Array {
    return withSpelledIds(batch, (arrivals): Int32Array => this.numberAll(arrivals));
  }

  /** Writes the bytes of an ID, and up to three more. Returns the end of the ID. */
  spell(id: number, to: DataView, at: number): number {
    const page = this.places[2 * id];
    const start = this.places[2 * id + 1];
    const length = this.pages[page][start];
    for (let i = 0; i < length; i += 4) to.setInt32(at + i, this.pageViews[page].getInt32(4 * (start + 1) + i));
    return at + length;
  }

  bytesOf(id: number): Buffer {
    const page = this.pages[this.places[2 * id]];
    const start = this.places[2 * id + 1];
    return Buffer.from(page.buffer, 4 * (start + 1), page[start]);
  }

  /** An ID as it stands in a message. */
  quote(id: number): string {
    return quote(this.bytesOf(id));
  }

  private numberAll(arrivals: SpelledIds): Int32Array {
    const numbers = new Int32Array(arrivals.hashes.length);
    this.warm(arrivals.hashes);
    for (let i = 0; i < numbers.length; i++) {
      const slot = this.findSlot(arrivals, i);
      numbers[i] = this.slots[slot + 1] === 0 ? this.add(arrivals, i, slot) : this.slots[slot + 1] - 1;
    }
    return numbers;
  }

  /** The index in `slots` of the slot that holds an arrival, or else of the empty one where it belongs. */
  private findSlot(arrivals: SpelledIds, arrival: number): number {
    const { slots } = this;
    const hash = arrivals.hashes[arrival];
    let slot = firstSlotOf(hash, slots);
    while (slots[slot + 1] !== 0 && !(slots[slot] === hash && this.isSame(arrivals, arrival, slots[slot + 1] - 1)))
      slot = slotAfter(slot, slots);
    return slot;
  }

  private isSame({ words, starts }: SpelledIds, arrival: number, id: number): boolean {
    const page = this.pages[this.places[2 * id]];
    const start = this.places[2 * id + 1];
    const from = starts[arrival];
    for (let i = 0, size = sizeOf(words, from); i < size; i++) if (page[start + i] !== words[from + i]) return false;
    return true;
  }

  /** Puts an arrival into its empty slot, and returns its number. */
  private add({ words, starts, hashes }: SpelledIds, arrival: number, slot: number): number {
    if (this.count === MAX_IDS)
      throw new CcfError(Exit.failed, `this takes at most ${formatCount(MAX_IDS)} IDs. Give it a part of the input.`);
    const from = starts[arrival];
    const size = sizeOf(words, from);
    this.budget.spend(4 * (size + 2) + this.bytesPerId);
    if (this.usedOfPage + size > PAGE_WORDS) this.addPage();
    const id = this.count++;
    this.places = growTo(this.places, 2 * this.count);
    this.places[2 * id] = this.pages.length - 1;
    this.places[2 * id + 1] = this.usedOfPage;
    const page = this.pages[this.pages.length - 1];
    for (let i = 0; i < size; i++) page[this.usedOfPage++] = words[from + i];
    this.slots[slot] = hashes[arrival];
    this.slots[slot + 1] = id + 1;
    if (this.count > (MAX_LOAD * this.slots.length) / 2) this.doubleSlots();
    return id;
  }

  private addPage(): void {
    const page = new Int32Array(PAGE_WORDS);
    this.pages.push(page);
    this.pageViews.push(new DataView(page.buffer));
    this.usedOfPage = 0;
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

  /** Reads what the arrivals' look-ups are likely to need, so that their cache misses overlap. No result depends on it. */
  private warm(hashes: Int32Array): void {
    const { slots, places, pages } = this;
    const count = hashes.length;
    const likely: number[] = [];
    let sum = 0;
    for (let i = 0; i < count; i++) sum ^= slots[firstSlotOf(hashes[i], slots)];
    for (let i = 0; i < count; i++) {
      let slot = firstSlotOf(hashes[i], slots);
      while (slots[slot + 1] !== 0 && slots[slot] !== hashes[i]) slot = slotAfter(slot, slots);
      if (slots[slot + 1] !== 0) likely.push(slots[slot + 1] - 1);
    }
    for (const id of likely) sum ^= places[2 * id];
    for (const id of likely) sum ^= pages[places[2 * id]][places[2 * id + 1]];
    this.warmed ^= sum;
  }
}

// The length of `slots` is a power of two, so the mask keeps an index within it.

function firstSlotOf(hash: number, slots: Int32Array): number {
  return (hash << 1) & (slots.length - 1);
}

function slotAfter(slot: number, slots: Int32Array): number {
  return (slot + 2) & (slots.length - 1);
}
