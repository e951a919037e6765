// Numbers IDs from 0 in the order of their arrival, so that all else about them can be kept in plain arrays.
import { MiB, sharedWords, viewOfText } from "../base/bytes";
import { MAX_ID_BYTES, type Order } from "../ids/order";
import { packedLength } from "../ids/packed";
import { comparePacked } from "../ids/packed-order";
import { PairBatch } from "../ids/pair-batch";
import { isPackedValue } from "../ids/value-node";
import { ABSENT } from "./dictionary";
import { IdMap } from "./id-map";
import type { Records } from "./records";
import type { TableLimits, TableMemory } from "./table-memory";

/** Besides its own bytes, an ID takes no more of a table than this. */
export const TABLE_BYTES_PER_ID = 32;
/** Room for a first index, and for a page of each width of record. */
const LEAST_BYTES: number = 4 * MiB;
const FIRST_ENTRIES = 1024;

/** What another thread needs to read the IDs, as long as none is added. It survives `postMessage`. */
export interface SharedIds {
  memory: TableMemory;
  /** For each number, the ID's entry in the map. */
  entries: Int32Array;
}

export class NumberedIds {
  count: number;
  /** An entry's value is its ID's number plus one. */
  protected readonly map: IdMap;
  private readonly records: Records;
  private entries: Int32Array;
  private readonly one: PairBatch = new PairBatch((): void => {}, 1);

  constructor(source: TableLimits | SharedIds) {
    const isShared = "entries" in source;
    this.map = new IdMap(isShared ? source.memory : source);
    this.records = this.map.records;
    this.entries = isShared ? source.entries : sharedWords(FIRST_ENTRIES);
    this.count = isShared ? source.entries.length : 0;
  }

  /** An empty table with room for `count` IDs that take `bytes` together. */
  static sizedFor(count: number, bytes: number): NumberedIds {
    // Pages of wide records and an index that was grown too far both leave part of a table unused.
    return new NumberedIds({ bytes: LEAST_BYTES + 2 * bytes + TABLE_BYTES_PER_ID * count });
  }

  /** Reads what `pack` wrote. Each ID gets the number that it had there. */
  static unpack(words: Int32Array, count: number): NumberedIds {
    const ids = NumberedIds.sizedFor(count, words.byteLength);
    const batch = new PairBatch((full) => ids.number(full));
    for (let at = 0; at < words.length; at += packedLength(words[at])) {
      batch.addPacked(words, at);
      batch.endPair();
    }
    batch.flush();
    return ids;
  }

  /** Replaces each of a batch's refs by its ID's number, which is the next one if the ID is new. Returns those refs. */
  number(batch: PairBatch): Int32Array {
    const { map } = this;
    const { refs, refCount } = batch;
    if (!map.enterAll(batch)) throw this.describeFull();
    if (this.count + refCount > this.entries.length) {
      const old = this.entries;
      this.entries = sharedWords(2 * (this.count + refCount));
      this.entries.set(old);
    }
    for (let i = 0; i < refCount; i++) {
      const entry = refs[i];
      if (map.get(entry) === 0) {
        this.entries[this.count] = entry;
        map.set(entry, ++this.count);
      }
      refs[i] = map.get(entry) - 1;
    }
    return refs.subarray(0, refCount);
  }

  /** Replaces each of a batch's refs by its ID's number, or by `ABSENT`. */
  lookUp(batch: PairBatch): void {
    const { map } = this;
    const { refs, refCount } = batch;
    map.lookUp(batch);
    for (let i = 0; i < refCount; i++) if (refs[i] !== ABSENT) refs[i] = map.get(refs[i]) - 1;
  }

  /** Numbers one ID, which is given as latin1. A batch of many is much faster. */
  addText(id: string): number {
    return this.number(this.hold(id))[0];
  }

  /** The number of an ID that is given as latin1, or `ABSENT`. The text need not be a valid ID. */
  findText(id: string): number {
    if (id.length === 0 || id.length > MAX_ID_BYTES) return ABSENT;
    this.lookUp(this.hold(id));
    return this.one.refs[0];
  }

  /** Writes an ID's bytes, and returns their end. */
  spell(id: number, to: DataView, at: number): number {
    return this.records.spell(this.entries[id], to, at);
  }

  /** An ID as latin1, one character a byte. */
  textOf(id: number): string {
    return this.records.idOf(this.entries[id]);
  }

  addTo(batch: PairBatch, id: number): void {
    this.records.addTo(batch, this.entries[id]);
  }

  /** Whether an ID is the value of a key (see ids/value-node.ts). */
  isValue(id: number): boolean {
    return isPackedValue(this.records.words, this.offsetOf(id));
  }

  /** Negative if the ID numbered `a` comes first, zero if the two are the same, and else positive. */
  compare(a: number, b: number, order: Order): number {
    const { words } = this.records;
    return comparePacked(words, this.offsetOf(a), words, this.offsetOf(b), order === "natural");
  }

  share(): SharedIds {
    return { memory: this.map.memory, entries: this.entries.subarray(0, this.count) };
  }

  /** All IDs in their packed form and in the order of their numbers, for another process. */
  pack(): Int32Array {
    const { records, entries, count } = this;
    let length = 0;
    for (let id = 0; id < count; id++) length += packedLength(records.words[this.offsetOf(id)]);
    const words = new Int32Array(length);
    for (let id = 0, at = 0; id < count; id++) at = records.pack(entries[id], words, at);
    return words;
  }

  /** The error that is thrown when the IDs outgrow their limits. */
  protected describeFull(): Error {
    return new Error("the IDs do not fit in memory.");
  }

  /** A map has no dense range, so each of its entries is a record. */
  private offsetOf(id: number): number {
    return this.records.offsetOf(this.entries[id]);
  }

  private hold(id: string): PairBatch {
    this.one.clear();
    this.one.add(viewOfText(id), 0, id.length);
    return this.one;
  }
}
