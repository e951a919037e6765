// Gives each distinct ID a number, by a hash index with linear probing over its records (Knuth, TAOCP 3, 6.4).
//
// A slot is 0, or holds a record plus one in its low bits and part of the ID's hash in the others, so a probe seldom
// has to fetch a record that turns out to be another. A batch is looked up in passes, one for each trip to memory, so
// that the processor overlaps the cache misses (group prefetching: Chen et al., ICDE 2004).
//
// Threads may call `hasRoom`, `number` and `lookUp` at the same time: a slot is claimed by compare-and-swap, after its
// record has been written. A rebuild (see growth.ts) needs them all to have stopped.
import { prefetch } from "../base/prefetch";
import { hashPacked, isSamePacked, packSmall } from "../ids/packed";
import { BATCH_PAIRS, type PairBatch } from "../ids/pair-batch";
import { Records } from "./records";
import { PAGE_SHIFT, PAGE_SIZE, State, type TableMemory } from "./table-memory";

export const ABSENT = -1;

const SEED = 0;
const BATCH: number = Math.max(2 * BATCH_PAIRS, PAGE_SIZE);

export class Dictionary {
  readonly memory: TableMemory;
  readonly records: Records;
  private readonly state: Int32Array;
  private readonly isShared: boolean;
  // This thread's view of the index.
  private slots: Int32Array = new Int32Array(0);
  private numberBits = 0;
  private epoch = 0;
  // For each ID in hand: its place in the batch, its hash, its home slot, and the node that it may be.
  private readonly places: Int32Array = new Int32Array(BATCH);
  private readonly hashes: Int32Array = new Int32Array(BATCH);
  private readonly homes: Int32Array = new Int32Array(BATCH);
  private readonly candidates: Int32Array = new Int32Array(BATCH);
  private added = 0;

  constructor(memory: TableMemory) {
    this.memory = memory;
    this.records = new Records(memory);
    this.state = memory.state;
    this.isShared = memory.threads > 1;
  }

  get pageCount(): number {
    return this.state[State.pageCount];
  }

  /** The words that the table touches, values included. */
  get usedWords(): number {
    const { state } = this;
    const pageWords = state[State.recordsEnd] + (state[State.pageCount] << PAGE_SHIFT);
    return state[State.denseEnd] + pageWords + state[State.slotCount];
  }

  /** Whether the limits allow so many more IDs. An empty table takes any. */
  isWithinLimits(ids: number): boolean {
    const records = this.state[State.recordCount];
    return records === 0 || (this.usedWords <= this.memory.budgetWords && records + ids <= this.memory.maxNodes);
  }

  get isCrowded(): boolean {
    const { state } = this;
    return state[State.recordCount] > state[State.recordLimit] || state[State.pageCount] > state[State.pageLimit];
  }

  /** Whether `number` may be called. If not, the table must grow or be cleared. */
  hasRoom(batch: PairBatch): boolean {
    return !this.isCrowded && this.isWithinLimits(batch.refCount);
  }

  /** Replaces each of the batch's refs by its ID's number, which is new if the ID is. */
  number(batch: PairBatch): void {
    this.resolve(batch, true);
    if (this.added > 0) Atomics.add(this.state, State.recordCount, this.added);
    this.added = 0;
  }

  /** Replaces each ref by its number, or by `ABSENT`. In the dense range, every integer has a number. */
  lookUp(batch: PairBatch): void {
    this.resolve(batch, false);
  }

  /** Empties one of `parts` parts of the index. */
  clearIndex(part: number, parts: number): void {
    this.openIndex();
    const size = Math.ceil(this.slots.length / parts);
    this.slots.fill(0, part * size, (part + 1) * size);
  }

  /** Enters a page's records into an index that does not have them. */
  reindex(page: number): void {
    this.openIndex();
    const { records, candidates, hashes, homes, slots, numberBits } = this;
    const count = records.listPage(page, candidates);
    for (let i = 0; i < count; i++) hashes[i] = hashPacked(records.words, records.offsetOf(candidates[i]), SEED);
    this.fetchHomes(count);
    for (let i = 0; i < count; i++) {
      const entry = (hashes[i] << numberBits) | (candidates[i] + 1);
      for (let slot = homes[i]; slots[slot] !== 0 || !this.claim(slot, entry); ) if (++slot === slots.length) slot = 0;
    }
  }

  /** Drops all records, and leaves the index to be emptied. */
  dropRecords(): void {
    const { state } = this;
    const pageWords = state[State.recordsEnd] + (state[State.pageCount] << PAGE_SHIFT);
    state[State.residentWords] = Math.max(state[State.residentWords], pageWords);
    state[State.recordCount] = state[State.pageCount] = state[State.recordsEnd] = state[State.hasSmallRecords] = 0;
    state[State.epoch]++;
  }

  /** Catches up with a rebuild. */
  private openIndex(): void {
    const { state } = this;
    const count = state[State.slotCount];
    const { dictionary } = this.memory;
    if (count !== this.slots.length) this.slots = new Int32Array(dictionary, dictionary.byteLength - 4 * count, count);
    if (this.epoch !== state[State.epoch]) this.records.forgetPages();
    this.epoch = state[State.epoch];
    this.numberBits = state[State.numberBits];
  }

  private resolve(batch: PairBatch, mayAdd: boolean): void {
    const count = this.hashBatch(batch);
    if (count === 0) return;
    this.openIndex();
    this.fetchHomes(count);
    const matches = this.findCandidates(batch, count, mayAdd);
    this.records.prefetch(this.candidates, matches);
    this.confirm(batch, matches, mayAdd);
  }

  /** Lists and hashes the IDs that are not their own number. */
  private hashBatch(batch: PairBatch): number {
    const { refs, refCount, words } = batch;
    const { places, hashes, state } = this;
    const denseEnd = state[State.denseEnd];
    let count = 0;
    for (let i = 0; i < refCount; i++) {
      const ref = refs[i];
      if (ref >= 0) {
        if (ref < denseEnd) continue;
        refs[i] = ~batch.wordCount;
        batch.wordCount = packSmall(ref, words, batch.wordCount);
        if (state[State.hasSmallRecords] === 0) state[State.hasSmallRecords] = 1;
      }
      places[count] = i;
      hashes[count++] = hashPacked(words, ~refs[i], SEED);
    }
    return count;
  }

  private fetchHomes(count: number): void {
    const { slots, hashes, homes } = this;
    const scale = slots.length / 2 ** 31;
    for (let i = 0; i < count; i++) homes[i] = (hashes[i] >>> 1) * scale;
    prefetch(slots, homes, count);
  }

  /** Settles the IDs whose probe ends at an empty slot. Lists the others, which meet their hash, and counts them. */
  private findCandidates({ refs, words }: PairBatch, count: number, mayAdd: boolean): number {
    const { slots, places, hashes, homes, candidates, numberBits } = this;
    const first = this.records.firstRecord;
    const slotCount = slots.length;
    let matches = 0;
    for (let i = 0; i < count; i++) {
      const place = places[i];
      const mark = hashes[i] << numberBits;
      for (let slot = homes[i]; ; ) {
        const entry = slots[slot];
        if (entry === 0) {
          const node = mayAdd ? this.insert(words, ~refs[place], slot, mark) : ABSENT;
          if (mayAdd && node === ABSENT) continue;
          refs[place] = node;
          break;
        }
        if ((entry ^ mark) >>> numberBits === 0) {
          places[matches] = place;
          hashes[matches] = mark;
          homes[matches] = slot;
          candidates[matches++] = (first + (entry ^ mark) - 1) | 0;
          break;
        }
        if (++slot === slotCount) slot = 0;
      }
    }
    return matches;
  }

  private confirm({ refs, words }: PairBatch, matches: number, mayAdd: boolean): void {
    const { records, places, candidates } = this;
    for (let i = 0; i < matches; i++) {
      const at = ~refs[places[i]];
      const isSame = isSamePacked(records.words, records.offsetOf(candidates[i] - records.firstRecord), words, at);
      refs[places[i]] = isSame ? candidates[i] : this.probe(words, at, this.homes[i], this.hashes[i], mayAdd);
    }
  }

  /** Goes on, one ID alone, from a slot whose record had the same bits of hash but another ID. */
  private probe(words: Int32Array, at: number, from: number, mark: number, mayAdd: boolean): number {
    const { slots, records } = this;
    for (let slot = from; ; slot = slot + 1 === slots.length ? 0 : slot + 1) {
      if (slots[slot] === 0) {
        const node = mayAdd ? this.insert(words, at, slot, mark) : ABSENT;
        if (!mayAdd || node !== ABSENT) return node;
      }
      const entry = Atomics.load(slots, slot) ^ mark;
      if (entry >>> this.numberBits !== 0) continue;
      if (isSamePacked(records.words, records.offsetOf(entry - 1), words, at)) return records.firstRecord + entry - 1;
    }
  }

  /** Offers a new record to an empty slot, and returns its node. `ABSENT` if another thread filled the slot first. */
  private insert(words: Int32Array, at: number, slot: number, mark: number): number {
    const record = this.records.add(words, at);
    if (!this.claim(slot, mark | (record + 1))) {
      this.records.undo(record);
      return ABSENT;
    }
    this.added++;
    return (this.records.firstRecord + record) | 0;
  }

  private claim(slot: number, entry: number): boolean {
    if (this.isShared) return Atomics.compareExchange(this.slots, slot, 0, entry) === 0;
    this.slots[slot] = entry;
    return true;
  }
}
