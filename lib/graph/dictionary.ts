// Gives each distinct ID a number, by a hash index with linear probing over its records (Knuth, TAOCP 3, 6.4).
//
// A slot is 0, or holds a record plus one in its low bits and part of the ID's hash in the others, so a probe seldom
// has to fetch a record that turns out to be another. A batch is looked up in passes, one for each trip to memory, so
// that the processor overlaps the cache misses (group prefetching: Chen et al., ICDE 2004).
//
// Threads may call `hasRoom`, `number` and `lookUp` at the same time. They probe freely, and take the lock once for
// a batch, to add what they did not find. A rebuild (see growth.ts) needs them all to have stopped.
//
// The loops over a batch are arrow functions, for the reason given in forest.ts.
import { acquire, release } from "../base/lock";
import { prefetch } from "../base/prefetch";
import { hashPacked, isSamePacked, packSmall } from "../ids/packed";
import { BATCH_PAIRS, type PairBatch } from "../ids/pair-batch";
import { Records } from "./records";
import { PAGE_SHIFT, PAGE_SIZE, TableHeader, type TableMemory } from "./table-memory";

export const ABSENT = -1;
/** Stands for a ref that repeats the latest first ID of a pair, and so needs no look-up. No small integer is so large. */
const REPEATED: number = 2 ** 30 - 1;

const SEED = 0;
const BATCH: number = Math.max(2 * BATCH_PAIRS, PAGE_SIZE);

export class Dictionary {
  readonly records: Records;
  private readonly header: Int32Array;
  // This thread's view of the index.
  private slots: Int32Array = new Int32Array(0);
  private numberBits = 0;
  private epoch = 0;
  // For each ID in hand: its place in the batch, its hash, and the slot that its probe has reached.
  private readonly places: Int32Array = new Int32Array(BATCH);
  private readonly hashes: Int32Array = new Int32Array(BATCH);
  private readonly homes: Int32Array = new Int32Array(BATCH);
  /** The IDs in hand that have a candidate, and those that have none or a wrong one. */
  private readonly matched: Int32Array = new Int32Array(BATCH);
  private readonly missed: Int32Array = new Int32Array(BATCH);
  /** The places of the refs that `setRepeatsAside` has replaced by `REPEATED`. */
  private readonly repeated: Int32Array = new Int32Array(BATCH);
  /** For each ID in `matched`, the node whose slot has the same bits of hash. */
  private readonly candidates: Int32Array = new Int32Array(BATCH);

  constructor(readonly memory: TableMemory) {
    this.records = new Records(memory);
    this.header = memory.header;
  }

  get slotCount(): number {
    return this.memory.header[TableHeader.slotCount];
  }

  get pageCount(): number {
    return this.header[TableHeader.pageCount];
  }

  get recordCount(): number {
    return this.header[TableHeader.recordCount];
  }

  /** The words that the table touches, values included. */
  get usedWords(): number {
    const { header } = this;
    const pageWords = header[TableHeader.recordsEnd] + (header[TableHeader.pageCount] << PAGE_SHIFT);
    return header[TableHeader.denseEnd] + pageWords + header[TableHeader.slotCount];
  }

  /** Whether the limits allow so many more IDs. An empty table takes any. */
  isWithinLimits(ids: number): boolean {
    const records = this.header[TableHeader.recordCount];
    return records === 0 || (this.usedWords <= this.memory.budgetWords && records + ids <= this.memory.maxNodes);
  }

  get isCrowded(): boolean {
    const { header } = this;
    return (
      header[TableHeader.recordCount] > header[TableHeader.recordLimit] ||
      header[TableHeader.pageCount] > header[TableHeader.pageLimit]
    );
  }

  /** Whether `number` may be called. If not, the table must grow or be cleared. */
  hasRoom(batch: PairBatch): boolean {
    return !this.isCrowded && this.isWithinLimits(batch.refCount);
  }

  /** Replaces each of the batch's refs by its ID's number, which is new if the ID is. */
  number(batch: PairBatch): void {
    const repeats = batch.mayRepeat ? this.setRepeatsAside(batch) : 0;
    this.resolve(batch, true);
    if (repeats > 0) this.numberRepeats(batch, repeats);
  }

  /** Replaces each ref by its number, or by `ABSENT`. In the dense range, every integer has a number. */
  lookUp(batch: PairBatch): void {
    this.resolve(batch, false);
  }

  /** Visits the number of each ID that has a record. `visit` may not use the dictionary. */
  forEachRecord(visit: (node: number) => void): void {
    const { records, candidates } = this;
    for (let page = 0; page < this.pageCount; page++) {
      const count = records.listPage(page, candidates);
      for (let i = 0; i < count; i++) visit(records.firstRecord + candidates[i]);
    }
  }

  /** Empties one of `parts` parts of the index. */
  clearIndex(part: number, parts: number): void {
    this.openIndex();
    const size = Math.ceil(this.slots.length / parts);
    this.slots.fill(0, part * size, (part + 1) * size);
  }

  /** Enters a page's records into an index that does not have them. */
  readonly reindex = (page: number): void => {
    this.openIndex();
    const { records, candidates, hashes, homes, slots, numberBits } = this;
    const count = records.listPage(page, candidates);
    for (let i = 0; i < count; i++) hashes[i] = hashPacked(records.words, records.offsetOf(candidates[i]), SEED);
    this.fetchHomes(count);
    acquire(this.memory.dictionaryLock);
    for (let i = 0; i < count; i++) {
      let slot = homes[i];
      while (slots[slot] !== 0) if (++slot === slots.length) slot = 0;
      slots[slot] = (hashes[i] << numberBits) | (candidates[i] + 1);
    }
    release(this.memory.dictionaryLock);
  };

  /** Drops all records, and leaves the index to be emptied. */
  dropRecords(): void {
    const { header } = this;
    const pageWords = header[TableHeader.recordsEnd] + (header[TableHeader.pageCount] << PAGE_SHIFT);
    header[TableHeader.residentWords] = Math.max(header[TableHeader.residentWords], pageWords);
    header[TableHeader.recordCount] =
      header[TableHeader.pageCount] =
      header[TableHeader.recordsEnd] =
      header[TableHeader.hasSmallRecords] =
        0;
    header[TableHeader.epoch]++;
  }

  /** Renews this thread's view of the index, which another thread may have rebuilt. */
  private openIndex(): void {
    const { header } = this;
    const count = header[TableHeader.slotCount];
    const { dictionary } = this.memory;
    if (count !== this.slots.length) this.slots = new Int32Array(dictionary, dictionary.byteLength - 4 * count, count);
    if (this.epoch !== header[TableHeader.epoch]) this.records.forgetPages();
    this.epoch = header[TableHeader.epoch];
    this.numberBits = header[TableHeader.numberBits];
  }

  private resolve(batch: PairBatch, mayAdd: boolean): void {
    const count = this.hashBatch(batch);
    if (count === 0) return;
    this.openIndex();
    this.fetchHomes(count);
    const matches = this.findCandidates(count);
    this.records.prefetch(this.candidates, matches);
    // A processor may show another thread's slot before its record, but not once that thread has released the lock.
    const lock = this.memory.dictionaryLock;
    acquire(lock);
    release(lock);
    const misses = this.confirm(batch, matches, count - matches);
    if (misses === 0) return;
    acquire(lock);
    this.settle(batch, misses, mayAdd);
    release(lock);
  }

  /** Marks the refs that repeat the latest first ID of a pair, as those of a record or a lone node do. Returns how many. */
  private readonly setRepeatsAside = ({ refs, refCount }: PairBatch): number => {
    const { repeated } = this;
    let count = 0;
    for (let i = 1, first = refs[0]; i < refCount; i++) {
      const ref = refs[i];
      repeated[count] = i;
      if (ref === first) {
        refs[i] = REPEATED;
        count++;
      }
      if ((i & 1) === 0) first = ref;
    }
    return count;
  };

  private readonly numberRepeats = ({ refs }: PairBatch, count: number): void => {
    const { repeated } = this;
    for (let i = 0; i < count; i++) refs[repeated[i]] = refs[(repeated[i] - 1) & ~1];
  };

  /** Lists and hashes the IDs that are not their own number. */
  private readonly hashBatch = (batch: PairBatch): number => {
    const { refs, refCount, words } = batch;
    const { places, hashes, header } = this;
    const denseEnd = header[TableHeader.denseEnd];
    let count = 0;
    for (let i = 0; i < refCount; i++) {
      const ref = refs[i];
      if (ref >= 0) {
        if (ref < denseEnd || ref === REPEATED) continue;
        refs[i] = ~batch.wordCount;
        batch.wordCount = packSmall(ref, words, batch.wordCount);
        if (header[TableHeader.hasSmallRecords] === 0) header[TableHeader.hasSmallRecords] = 1;
      }
      places[count] = i;
      hashes[count++] = hashPacked(words, ~refs[i], SEED);
    }
    return count;
  };

  private readonly fetchHomes = (count: number): void => {
    const { slots, hashes, homes } = this;
    const scale = slots.length / 2 ** 31;
    for (let i = 0; i < count; i++) homes[i] = (hashes[i] >>> 1) * scale;
    prefetch(slots, homes, count);
  };

  /** Probes until an empty slot or one with the ID's bits of hash, and returns how many IDs met the latter. */
  private readonly findCandidates = (count: number): number => {
    const { slots, hashes, homes, matched, missed, candidates, numberBits } = this;
    const first = this.records.firstRecord;
    const slotCount = slots.length;
    let matches = 0;
    for (let i = 0; i < count; i++) {
      const mark = hashes[i] << numberBits;
      let slot = homes[i];
      let entry = slots[slot];
      // One branch for both ways to end, which the processor then guesses right more often.
      while (((entry | (0 - entry)) & (0 - ((entry ^ mark) >>> numberBits))) < 0) {
        if (++slot === slotCount) slot = 0;
        entry = slots[slot];
      }
      homes[i] = slot;
      matched[matches] = missed[i - matches] = i;
      candidates[matches] = (first + (entry ^ mark) - 1) | 0;
      matches = (matches + ((entry | (0 - entry)) >>> 31)) | 0;
    }
    return matches;
  };

  /** Numbers the IDs whose candidate is right. Adds the others to the missed, and returns how many those are now. */
  private readonly confirm = ({ refs, words }: PairBatch, matches: number, missedBefore: number): number => {
    const { records, places, matched, missed, candidates } = this;
    let misses = missedBefore;
    for (let i = 0; i < matches; i++) {
      const place = places[matched[i]];
      const at = records.offsetOf(candidates[i] - records.firstRecord);
      if (isSamePacked(records.words, at, words, ~refs[place])) refs[place] = candidates[i];
      else missed[misses++] = matched[i];
    }
    return misses;
  };

  /** Under the lock: takes the missed IDs' probes to their end. Mostly they are there already, at an empty slot. */
  private readonly settle = ({ refs, words }: PairBatch, misses: number, mayAdd: boolean): void => {
    const { slots, records, places, hashes, homes, missed, numberBits } = this;
    let added = 0;
    for (let i = 0; i < misses; i++) {
      const place = places[missed[i]];
      const mark = hashes[missed[i]] << numberBits;
      let slot = homes[missed[i]];
      if (slots[slot] !== 0) slot = this.probe(words, ~refs[place], slot, mark);
      if (slots[slot] === 0 && mayAdd) {
        slots[slot] = mark | (records.add(words, ~refs[place]) + 1);
        added++;
      }
      refs[place] = slots[slot] === 0 ? ABSENT : records.firstRecord + (slots[slot] ^ mark) - 1;
    }
    this.header[TableHeader.recordCount] += added;
  };

  /** The first slot from `from` on that is empty or has the ID. */
  private probe(words: Int32Array, at: number, from: number, mark: number): number {
    const { slots, records, numberBits } = this;
    let slot = from;
    for (; slots[slot] !== 0; slot = slot + 1 === slots.length ? 0 : slot + 1) {
      const entry = slots[slot] ^ mark;
      if (entry >>> numberBits === 0 && isSamePacked(records.words, records.offsetOf(entry - 1), words, at)) break;
    }
    return slot;
  }
}
