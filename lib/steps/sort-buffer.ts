// Holds records in memory. It groups them by key with a hash table, and sorts them by a radix sort that starts with the
// most significant digits. A record's digits are its key's hash, the key's words, its kind and its other words: see
// record-order.ts.
import { copyArray } from "../base/bytes";
import { type Block, FULL_BLOCK_WORDS, MAX_BLOCK_WORDS } from "../blocks/block";
import { type Kind, skipRecord } from "../blocks/kinds";
import { compactLength, Id } from "../ids/id";
import { compareKeys, type RecordOrder } from "./record-order";

/** Up to this many records are sorted by insertion. */
const FEW = 12;
const MOST_BUCKET_BITS = 16;
/** Each array below has a word for each record, and the hash table up to three. */
const WORDS_PER_RECORD = 10;

/** A power of two, for a table that is at most two thirds full. */
function countSlots(records: number): number {
  return 2 ** (32 - Math.clz32(1.5 * records + 1));
}

/** In one buffer, since glibc may take one of under 32 MiB from its heap, and clear all of it at once. */
function reserveArrays(lengths: number[]): Int32Array[] {
  const buffer = new ArrayBuffer(4 * lengths.reduce((sum, length) => sum + length));
  let start = 0;
  return lengths.map((length): Int32Array => {
    start += length;
    return new Int32Array(buffer, 4 * (start - length), length);
  });
}

export class SortBuffer {
  count = 0;
  readonly words: Int32Array;
  /** By record, in the order of arrival. A record ends where the next one starts. */
  readonly starts: Int32Array;
  readonly hashes: Int32Array;
  readonly kinds: Int32Array;
  /** The records' numbers, in their order. */
  readonly sorted: Int32Array;
  /** After `group`: where each key's records end in `sorted`. */
  readonly groupEnds: Int32Array;
  groups = 0;
  private readonly slots: Int32Array;
  private readonly digits: Int32Array;
  private readonly spare: Int32Array;
  private readonly buckets: Int32Array = new Int32Array((1 << MOST_BUCKET_BITS) + 1);
  /** The stretches of `sorted` that are yet to be sorted: start, end, and the first digit that may differ. */
  private readonly pending: number[] = [];
  private readonly key: Id = new Id();
  private readonly fullWords: number;
  private readonly fullCount: number;

  /** The system backs only the part of `bytes` that gets used. */
  constructor(
    bytes: number,
    private readonly order: RecordOrder,
  ) {
    this.fullWords = Math.ceil(bytes / 8);
    this.fullCount = Math.ceil(this.fullWords / WORDS_PER_RECORD);
    const records = this.fullCount + FULL_BLOCK_WORDS + 1;
    [
      this.words,
      this.slots,
      this.starts,
      this.hashes,
      this.kinds,
      this.sorted,
      this.groupEnds,
      this.digits,
      this.spare,
    ] = reserveArrays([this.fullWords + MAX_BLOCK_WORDS, countSlots(records), ...Array<number>(7).fill(records)]);
  }

  /** Until it is full, it has room for one more block. */
  get isFull(): boolean {
    return this.count >= this.fullCount || this.starts[this.count] >= this.fullWords;
  }

  addBlock(block: Block): void {
    const { words, starts, hashes, kinds, key } = this;
    const { kind } = block;
    const added = block.words();
    let { count } = this;
    let at = starts[count];
    copyArray(added, words, at);
    for (const end = at + added.length; at < end; starts[++count] = at) {
      hashes[count] = key.set(words, at).hash();
      kinds[count] = kind;
      at = skipRecord(kind, words, at);
    }
    this.count = count;
  }

  addRecord(hash: number, kind: Kind, from: Int32Array, start: number, end: number): void {
    const { words, count } = this;
    let to = this.starts[count];
    for (let at = start; at < end; at++) words[to++] = from[at];
    this.hashes[count] = hash;
    this.kinds[count] = kind;
    this.starts[++this.count] = to;
  }

  clear(): void {
    this.count = this.groups = 0;
  }

  /** Puts each key's records side by side. Keys and records keep the order in which they came. */
  group(): void {
    // Each loop is a method of its own. V8 compiles a long loop while it runs, and gives up at any code that has not run yet.
    this.groups = this.numberKeys();
    this.findGroupStarts();
    this.fillGroups();
  }

  /** The same for records that were added in their sorted order. Their hashes are close, and would crowd the hash table. */
  groupSorted(): void {
    const { count, words, starts, hashes, sorted, groupEnds } = this;
    this.groups = 0;
    for (let record = 0, next = 1; record < count; record = next++) {
      sorted[record] = record;
      const isSameKey =
        next < count &&
        hashes[record] === hashes[next] &&
        compareKeys(words, starts[record], words, starts[next]) === 0;
      if (!isSameKey) groupEnds[this.groups++] = next;
    }
  }

  sortAll(): void {
    for (let record = 0; record < this.count; record++) this.sorted[record] = record;
    this.sort(0, this.count, 0);
  }

  /** Sorts the records of one key, which lie in `sorted` from `start` to `end`. */
  sortGroup(start: number, end: number): void {
    this.sort(start, end, 1 + compactLength(this.words[this.starts[this.sorted[start]]]));
  }

  /** Leaves each record's group in `digits`, and each group's size in `groupEnds`. Returns the number of groups. */
  private numberKeys(): number {
    const { count, words, starts, hashes, slots, groupEnds: sizes, digits: groupOf, spare: firsts } = this;
    const mask = countSlots(count) - 1;
    // The hash's low bits have chosen the partition.
    const shift = Math.clz32(mask) - 1;
    let groups = 0;
    slots.fill(0, 0, mask + 1);
    for (let record = 0; record < count; record++) {
      let slot = hashes[record] >> shift;
      for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
        const first = firsts[slots[slot] - 1];
        if (hashes[first] === hashes[record] && compareKeys(words, starts[first], words, starts[record]) === 0) break;
      }
      if (slots[slot] === 0) {
        firsts[groups] = record;
        sizes[groups] = 0;
        slots[slot] = ++groups;
      }
      groupOf[record] = slots[slot] - 1;
      sizes[slots[slot] - 1]++;
    }
    return groups;
  }

  /** Turns each group's size into its start. */
  private findGroupStarts(): void {
    const { groups, groupEnds } = this;
    for (let group = 0, start = 0; group < groups; group++) {
      const size = groupEnds[group];
      groupEnds[group] = start;
      start += size;
    }
  }

  /** Deals the records out, which turns each group's start into its end. */
  private fillGroups(): void {
    const { count, sorted, groupEnds, digits: groupOf } = this;
    for (let record = 0; record < count; record++) sorted[groupEnds[groupOf[record]]++] = record;
  }

  /** Sorts a stretch whose records agree in all digits before `firstDepth`. */
  private sort(from: number, to: number, firstDepth: number): void {
    const { pending } = this;
    this.sortLater(from, to, firstDepth);
    while (pending.length > 0) {
      const depth = pending.pop() as number;
      const end = pending.pop() as number;
      const start = pending.pop() as number;
      if (this.loadDigits(start, end, depth)) this.distribute(start, end, depth);
    }
  }

  private sortLater(start: number, end: number, depth: number): void {
    const { sorted } = this;
    if (end - start > FEW) {
      this.pending.push(start, end, depth);
      return;
    }
    const hasOneKey = depth > compactLength(this.words[this.starts[sorted[start]]]);
    for (let i = start + 1; i < end; i++) {
      const record = sorted[i];
      let place = i;
      for (; place > start && this.compare(sorted[place - 1], record, hasOneKey) > 0; place--)
        sorted[place] = sorted[place - 1];
      sorted[place] = record;
    }
  }

  private compare(a: number, b: number, hasOneKey: boolean): number {
    const { words, starts, hashes, kinds } = this;
    const byKey = hasOneKey ? 0 : hashes[a] - hashes[b] || compareKeys(words, starts[a], words, starts[b]);
    return byKey || kinds[a] - kinds[b] || this.order.compare(kinds[a], words, starts[a], words, starts[b]);
  }

  /** The records of the stretch agree in all digits before `depth`. False if the stretch needs no more digits. */
  private loadDigits(start: number, end: number, depth: number): boolean {
    const { words, starts, sorted, digits } = this;
    const first = sorted[start];
    const kindDepth = 1 + compactLength(words[starts[first]]);
    if (depth === 0 || depth === kindDepth) {
      const values = depth === 0 ? this.hashes : this.kinds;
      for (let i = start; i < end; i++) digits[i] = values[sorted[i]];
      return true;
    }
    const offset = depth < kindDepth ? depth - 1 : depth - 2;
    if (starts[first] + offset === starts[first + 1]) return false;
    if (depth > kindDepth && !this.order.isByWord(this.kinds[first], depth - kindDepth - 1)) {
      if (this.order.isOrdered(this.kinds[first])) sorted.subarray(start, end).sort((a, b) => this.compare(a, b, true));
      return false;
    }
    for (let i = start; i < end; i++) digits[i] = ~words[starts[sorted[i]] + offset];
    return true;
  }

  /** A counting sort by as many of the digits' highest differing bits as give about one bucket for each record. */
  private distribute(start: number, end: number, depth: number): void {
    const { sorted, digits, spare, buckets } = this;
    let least = digits[start];
    let most = least;
    for (let i = start + 1; i < end; i++) {
      least = Math.min(least, digits[i]);
      most = Math.max(most, digits[i]);
    }
    if (least === most) {
      this.pending.push(start, end, depth + 1);
      return;
    }
    const bits = Math.min(MOST_BUCKET_BITS, 32 - Math.clz32(end - start));
    const shift = Math.max(0, 32 - Math.clz32(most - least) - bits);
    const count = ((most - least) >>> shift) + 1;
    buckets.fill(0, 0, count + 1);
    for (let i = start; i < end; i++) {
      digits[i] = (digits[i] - least) >>> shift;
      spare[i] = sorted[i];
      buckets[digits[i] + 1]++;
    }
    buckets[0] = start;
    for (let bucket = 1; bucket < count; bucket++) buckets[bucket] += buckets[bucket - 1];
    for (let i = start; i < end; i++) sorted[buckets[digits[i]]++] = spare[i];
    for (let bucket = 0, from = start; bucket < count; from = buckets[bucket++])
      if (buckets[bucket] - from > 1) this.sortLater(from, buckets[bucket], shift === 0 ? depth + 1 : depth);
  }
}
