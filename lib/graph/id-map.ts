import { PairBatch } from "../ids/pair-batch";
import { Dictionary } from "./dictionary";
import { makeRoom } from "./growth";
import type { Records } from "./records";
import { reserveTable, type TableLimits, type TableMemory } from "./table-memory";

/**
 * A bounded map from IDs to 32-bit integers. Each ID has an entry, which is a number that never changes, and a new
 * entry has the value 0. One thread fills the map. Others may open its `memory` and read it while nothing is added.
 */
export class IdMap {
  readonly memory: TableMemory;
  readonly records: Records;
  private readonly dictionary: Dictionary;
  private readonly values: Int32Array;
  private readonly one: PairBatch = new PairBatch((): void => {}, 1);
  private copy: PairBatch | undefined;

  constructor(source: TableLimits | TableMemory) {
    // A limit on nodes leaves no dense range, so entries are never renumbered.
    this.memory =
      "header" in source ? source : reserveTable({ ...source, nodes: source.nodes ?? Number.POSITIVE_INFINITY });
    this.dictionary = new Dictionary(this.memory);
    this.records = this.dictionary.records;
    this.values = new Int32Array(this.memory.values);
  }

  get usedBytes(): number {
    return 4 * this.dictionary.usedWords;
  }

  /** The map is full at about this size, which may be less than its limits asked for. */
  get mostBytes(): number {
    return 4 * this.memory.budgetWords;
  }

  /** Replaces each of a batch's refs by its entry. False, with nothing done, if the map is full. */
  enterAll(batch: PairBatch): boolean {
    const hasRoom = makeRoom(this.dictionary, batch);
    if (hasRoom) this.dictionary.number(batch);
    return hasRoom;
  }

  /** An ID's entry, or `ABSENT` if it is new and the map is full. */
  enter(view: DataView, start: number, end: number): number {
    const one = this.hold(view, start, end);
    if (!this.enterAll(one)) this.dictionary.lookUp(one);
    return one.refs[0];
  }

  /** An ID's entry, or `ABSENT`. */
  find(view: DataView, start: number, end: number): number {
    const one = this.hold(view, start, end);
    this.dictionary.lookUp(one);
    return one.refs[0];
  }

  /** Replaces each of a batch's refs by its entry, or by `ABSENT`. */
  lookUp(batch: PairBatch): void {
    this.dictionary.lookUp(batch);
  }

  /** Like `lookUp`, but it leaves the batch as it is. The result is valid until the next call. */
  findAll(batch: PairBatch): Int32Array {
    this.copy ??= new PairBatch((): void => {});
    const [refs, words] = [batch.refs.subarray(0, batch.refCount), batch.words.subarray(0, batch.wordCount)];
    this.dictionary.lookUp(this.copy.load({ refs, words }));
    return this.copy.refs.subarray(0, batch.refCount);
  }

  get(entry: number): number {
    return this.values[entry];
  }

  set(entry: number, value: number): void {
    this.values[entry] = value;
  }

  forEachEntry(visit: (entry: number, value: number) => void): void {
    this.dictionary.forEachRecord((entry) => visit(entry, this.values[entry]));
  }

  clear(): void {
    this.dictionary.dropRecords();
    this.dictionary.clearIndex(0, 1);
  }

  private hold(view: DataView, start: number, end: number): PairBatch {
    this.one.clear();
    this.one.add(view, start, end);
    return this.one;
  }
}
