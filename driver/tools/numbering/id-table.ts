// The hash table of `verify` and `explain`, which numbers IDs from 0 in the order of their arrival. It shares no hash,
// comparison or layout with the solvers' tables. All of it lies in shared memory, for one thread at a time to add to.
//
//   slots    | hash | entry |   linear probing; an entry is 0, ~number for a small integer, or else a record's offset
//   records  | number | packed ID ... |
//   refs     by number: a small integer itself, or ~offset of the packed ID, as in a batch
//
// A small integer needs no record, as its hash is one-to-one.
import { prefetch } from "../../../lib/base/prefetch";
import { packedLength } from "../../../lib/ids/packed";
import { BATCH_PAIRS, type PairBatch } from "../../../lib/ids/pair-batch";

export interface IdMemory {
  slots: Int32Array;
  records: Int32Array;
  refs: Int32Array;
  /** By `Size`. */
  sizes: Int32Array;
}

export const Size = { ids: 0, recordWords: 1, slots: 2 } as const;

/** What the table reads of a batch. */
export type IdBatch = Pick<PairBatch, "refs" | "refCount" | "words">;

/** The most IDs in a batch. */
export const BATCH_IDS: number = 2 * BATCH_PAIRS;
/** The slots grow by half when they are three quarters full, so there are at most two for each ID. */
const MAX_LOAD = 0.75;
const GROWTH = 1.5;
const FIRST_SLOTS: number = 4 * BATCH_IDS;
export const SLOT_WORDS_PER_ID = 4;

/** The system backs only the pages that get used. */
export function shareWords(count: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * Math.floor(count)));
}

export function reserveIdMemory(ids: number, recordWords: number): IdMemory {
  const sizes = shareWords(3);
  // Offset 0 stands for an empty slot.
  sizes.set([0, 1, FIRST_SLOTS]);
  const slots = shareWords(SLOT_WORDS_PER_ID * (ids + FIRST_SLOTS));
  return { slots, records: shareWords(recordWords), refs: shareWords(ids), sizes };
}

/** One-to-one on 32 bits. */
function mix(word: number): number {
  const product = Math.imul(word, 0x7feb352d);
  return product ^ (product >>> 15);
}

function hashOf(ref: number, words: Int32Array): number {
  if (ref >= 0) return mix(mix(ref));
  let hash = 0;
  for (let at = ~ref, end = at + packedLength(words[at]); at < end; at++) hash = mix(hash ^ words[at]);
  return mix(hash);
}

function isSame(records: Int32Array, from: number, words: Int32Array, at: number): boolean {
  const length = packedLength(words[at]);
  let same = 0;
  while (same < length && records[(from + same) | 0] === words[(at + same) | 0]) same++;
  return same === length;
}

/** A hash's first slot, as an index into `slots`. It rises with the hash, so growing moves entries in order. */
function homeOf(hash: number, slotCount: number): number {
  return (((hash >>> 1) * (slotCount * 2 ** -31)) | 0) << 1;
}

export class IdTable {
  private readonly hashes: Int32Array = new Int32Array(BATCH_IDS);
  private readonly probes: Int32Array = new Int32Array(BATCH_IDS);
  private readonly ahead: Int32Array = new Int32Array(2 * BATCH_IDS);

  constructor(readonly memory: IdMemory) {}

  /** Replaces each of the batch's refs by its ID's number. The caller sees to it that the memory suffices. */
  number(batch: IdBatch): void {
    const { slots, records, sizes } = this.memory;
    const { refCount } = batch;
    if (sizes[Size.ids] + refCount > MAX_LOAD * sizes[Size.slots]) this.grow();
    // Each trip to memory has a pass of its own, so that the cache misses overlap.
    this.findHomes(batch);
    prefetch(slots, this.probes, refCount);
    prefetch(slots, this.ahead, refCount);
    prefetch(records, this.ahead, this.skipOtherHashes(refCount));
    this.settle(batch);
  }

  private readonly findHomes = ({ refs, refCount, words }: IdBatch): void => {
    const { hashes, probes, ahead } = this;
    const slotCount = this.memory.sizes[Size.slots];
    for (let i = 0; i < refCount; i++) {
      const hash = hashOf(refs[i], words);
      const home = homeOf(hash, slotCount);
      hashes[i] = hash;
      probes[i] = home;
      ahead[i] = (home + 7) | 0;
    }
  };

  /** Takes each probe to its first slot worth a look. Lists the words of the records there, and returns how many. */
  private readonly skipOtherHashes = (refCount: number): number => {
    const { hashes, probes, ahead } = this;
    const { slots, sizes } = this.memory;
    const end = (2 * sizes[Size.slots]) | 0;
    let listed = 0;
    for (let i = 0; i < refCount; i++) {
      const hash = hashes[i];
      let at = probes[i];
      while (slots[at] !== hash && slots[at + 1] !== 0) at = at + 2 === end ? 0 : at + 2;
      const entry = slots[at + 1];
      probes[i] = at;
      ahead[listed] = entry;
      ahead[listed + 1] = (entry + 5) | 0;
      listed = (listed + (entry > 0 ? 2 : 0)) | 0;
    }
    return listed;
  };

  private readonly settle = ({ refs, refCount, words }: IdBatch): void => {
    const { hashes, probes } = this;
    const { slots, records, sizes } = this.memory;
    const end = (2 * sizes[Size.slots]) | 0;
    for (let i = 0; i < refCount; i++) {
      const ref = refs[i];
      const hash = hashes[i];
      for (let at = probes[i]; ; at = at + 2 === end ? 0 : at + 2) {
        const entry = slots[at + 1];
        if (entry === 0) refs[i] = this.add(at, hash, ref, words);
        else if (slots[at] !== hash) continue;
        else if (entry < 0 && ref >= 0) refs[i] = ~entry;
        else if (entry > 0 && ref < 0 && isSame(records, entry + 1, words, ~ref)) refs[i] = records[entry];
        else continue;
        break;
      }
    }
  };

  /** Puts a new ID into an empty slot, and returns its number. */
  private add(slot: number, hash: number, ref: number, words: Int32Array): number {
    const { slots, records, refs, sizes } = this.memory;
    const number = sizes[Size.ids]++;
    let free = sizes[Size.recordWords];
    slots[slot] = hash;
    slots[slot + 1] = ref >= 0 ? ~number : free;
    refs[number] = ref >= 0 ? ref : ~(free + 1);
    if (ref >= 0) return number;
    records[free++] = number;
    for (let at = ~ref, end = at + packedLength(words[at]); at < end; at++) records[free++] = words[at];
    sizes[Size.recordWords] = free;
    return number;
  }

  /** Moves the entries in place, from the last down. The few that would land on those not yet moved go last. */
  private grow(): void {
    const { slots, sizes } = this.memory;
    const slotCount = Math.floor(GROWTH * sizes[Size.slots]);
    const end = 2 * slotCount;
    const late: [hash: number, entry: number][] = [];
    for (let from = 2 * sizes[Size.slots] - 2; from >= 0; from -= 2) {
      const entry = slots[from + 1];
      if (entry === 0) continue;
      const hash = slots[from];
      slots[from + 1] = 0;
      const home = homeOf(hash, slotCount);
      let at = home;
      while (at < end && slots[at + 1] !== 0) at += 2;
      if (home < from || at === end) late.push([hash, entry]);
      else {
        slots[at] = hash;
        slots[at + 1] = entry;
      }
    }
    for (const slot of late) {
      let at = homeOf(slot[0], slotCount);
      while (slots[at + 1] !== 0) at = (at + 2) % end;
      slots.set(slot, at);
    }
    sizes[Size.slots] = slotCount;
  }
}
