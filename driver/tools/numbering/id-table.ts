// The hash table of `verify` and `explain`, which numbers IDs from 0 in the order of their arrival. It shares no hash,
// comparison or layout with the solvers' tables. All of it lies in shared memory, for one thread at a time to add to.
//
//   slots    | hash | entry |   linear probing; an entry is 0, ~number for a small integer, or else a record's offset
//   records  | number | packed ID ... |
//   refs     by number: a small integer itself, or ~offset of the packed ID, as in a batch
//
// A small integer needs no record, as its hash is one-to-one.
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

/** A hash's first slot, as an index into `slots`. It rises with the hash, so growing moves entries in order. */
function homeOf(hash: number, slotCount: number): number {
  return (((hash >>> 0) * slotCount * 2 ** -32) | 0) << 1;
}

export class IdTable {
  readonly memory: IdMemory;
  /** The sum of words that were read only to bring them into the cache, which the compiler must not drop. */
  touched = 0;
  private readonly hashes: Int32Array = new Int32Array(BATCH_IDS);
  private readonly probes: Int32Array = new Int32Array(BATCH_IDS);

  constructor(memory: IdMemory) {
    this.memory = memory;
  }

  /** Replaces each of the batch's refs by its ID's number. The caller sees to it that the memory suffices. */
  number(batch: IdBatch): void {
    const { slots, records, refs: known, sizes } = this.memory;
    const { refs, refCount, words } = batch;
    if (sizes[Size.ids] + refCount > MAX_LOAD * sizes[Size.slots]) this.grow();
    this.prefetch(batch);
    const { hashes, probes } = this;
    const end = 2 * sizes[Size.slots];
    let count = sizes[Size.ids];
    let free = sizes[Size.recordWords];
    for (let i = 0; i < refCount; i++) {
      const ref = refs[i];
      const hash = hashes[i];
      const length = ref >= 0 ? 0 : packedLength(words[~ref]);
      for (let at = probes[i]; ; at = at + 2 === end ? 0 : at + 2) {
        const entry = slots[at + 1];
        if (entry === 0) {
          slots[at] = hash;
          slots[at + 1] = ref >= 0 ? ~count : free;
          known[count] = ref >= 0 ? ref : ~(free + 1);
          if (ref < 0) records[free++] = count;
          for (let word = 0; word < length; word++) records[free++] = words[~ref + word];
          refs[i] = count++;
          break;
        }
        if (slots[at] !== hash || entry < 0 !== ref >= 0) continue;
        let same = 0;
        while (same < length && records[entry + 1 + same] === words[~ref + same]) same++;
        if (same < length) continue;
        refs[i] = entry < 0 ? ~entry : records[entry];
        break;
      }
    }
    sizes[Size.ids] = count;
    sizes[Size.recordWords] = free;
  }

  /** Finds each ID's hash and its first slot worth a look. Loops that only read let their cache misses overlap. */
  private prefetch({ refs, refCount, words }: IdBatch): void {
    const { hashes, probes } = this;
    const { slots, records, sizes } = this.memory;
    const slotCount = sizes[Size.slots];
    const end = 2 * slotCount;
    let sum = 0;
    for (let i = 0; i < refCount; i++) {
      hashes[i] = hashOf(refs[i], words);
      probes[i] = homeOf(hashes[i], slotCount);
    }
    for (let i = 0; i < refCount; i++) sum ^= slots[probes[i]] ^ slots[probes[i] + 7];
    for (let i = 0; i < refCount; i++) {
      let at = probes[i];
      while (slots[at + 1] !== 0 && slots[at] !== hashes[i]) at = at + 2 === end ? 0 : at + 2;
      probes[i] = at;
    }
    for (let i = 0; i < refCount; i++) {
      const entry = slots[probes[i] + 1];
      const record = entry & ~(entry >> 31);
      sum ^= records[record] ^ records[record + 5];
    }
    this.touched ^= sum;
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
