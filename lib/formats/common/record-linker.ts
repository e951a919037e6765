// Pairs a record with each of its keys' values, which it packs straight into the batch as ids/value-node.ts has them.
import { copyShort, viewOfText } from "../../base/bytes";
import { IdKind } from "../../ids/packed";
import type { PairBatch } from "../../ids/pair-batch";
import { digestValue, MAX_PLAIN_VALUE_BYTES, prefixOfKey, VALUE_MARK } from "../../ids/value-node";
import type { PairFilter } from "./filter";
import type { Key } from "./linking";
import { NO_VALUE, type RowValues, ValueState } from "./row";

const NOT_PACKED: number = -(2 ** 31);

/** What gives values: a compound key, or one column of any other. */
export interface ValueSource {
  key: number;
  slots: number[];
  /** What the values' IDs start with, as a little-endian word. */
  prefix: number;
  prefixBytes: number;
}

export function listValueSources(keys: Key[]): ValueSource[] {
  return keys.flatMap(({ slots, isCompound }: Key, key: number): ValueSource[] => {
    const prefix = prefixOfKey(key);
    const shared = { key, prefix: viewOfText(prefix).getInt32(0, true), prefixBytes: prefix.length };
    return (isCompound ? [slots] : slots.map((slot) => [slot])).map((own) => ({ ...shared, slots: own }));
  });
}

export class RecordLinker {
  private readonly batch: PairBatch;
  /** The batch's words. */
  private readonly packed: DataView;
  private readonly sources: ValueSource[];
  /** The value that each slot of a source has now. */
  private readonly chosen: Int32Array;
  /** The record's ID in the batch, which its pairs share. */
  private ref: number = NOT_PACKED;
  private score: number = Number.NaN;

  constructor(
    private readonly filter: PairFilter,
    keys: Key[],
  ) {
    const { words } = filter.batch;
    this.batch = filter.batch;
    this.packed = new DataView(words.buffer, words.byteOffset, words.byteLength);
    this.sources = listValueSources(keys);
    this.chosen = new Int32Array(Math.max(...keys.map(({ slots }: Key): number => slots.length)));
  }

  /** The row must be valid, with no null or excluded value left in its slots. */
  link(row: RowValues, score: number | undefined): void {
    const { filter, sources } = this;
    const { edges } = filter.report;
    if (row.firsts[0] === NO_VALUE) return;
    this.ref = NOT_PACKED;
    if (score !== undefined) this.score = score;
    for (let i = filter.passes(score) ? 0 : sources.length; i < sources.length; i++) this.linkSource(row, i);
    if (filter.report.edges > edges) return;
    this.addRecord(row);
    this.batch.repeat(this.batch.refCount - 1);
    this.endPair(0);
  }

  /** Lists give each choice of one element from each, which are counted through as the digits of a number are. */
  private linkSource(row: RowValues, source: number): void {
    const { chosen } = this;
    const { firsts, nexts } = row;
    const { slots } = this.sources[source];
    for (let part = 0; part < slots.length; part++) {
      chosen[part] = firsts[slots[part]];
      if (chosen[part] === NO_VALUE) return;
    }
    for (let part = 0; part >= 0; ) {
      this.addRecord(row);
      if (!this.addValue(row, source)) this.addDigest(row, source);
      this.filter.report.edges++;
      this.endPair(slots[0]);
      for (part = slots.length - 1; part >= 0 && nexts[chosen[part]] === NO_VALUE; part--)
        chosen[part] = firsts[slots[part]];
      if (part >= 0) chosen[part] = nexts[chosen[part]];
    }
  }

  private addRecord({ view, starts, ends, firsts }: RowValues): void {
    const { batch } = this;
    if (this.ref !== NOT_PACKED && batch.refCount > 0) batch.refs[batch.refCount++] = this.ref;
    else batch.add(view, starts[firsts[0]], ends[firsts[0]]);
    this.ref = batch.refs[batch.refCount - 1];
  }

  /** False, with nothing added, if no ID can hold the value. */
  private addValue({ view, starts, ends, states }: RowValues, source: number): boolean {
    const { batch, packed, chosen } = this;
    const { slots, prefix, prefixBytes } = this.sources[source];
    const head = batch.wordCount;
    const start = 4 * head + 4;
    let at = start + prefixBytes;
    packed.setInt32(start, prefix, true);
    for (let part = 0; part < slots.length; part++) {
      const value = chosen[part];
      if (states[value] === ValueState.irregular || at - start + ends[value] - starts[value] > MAX_PLAIN_VALUE_BYTES)
        return false;
      if (part > 0) packed.setUint8(at++, VALUE_MARK);
      at = copyShort(view, starts[value], ends[value], packed, at);
    }
    packed.setInt32(at, 0);
    batch.words[head] = ((at - start) << 2) | IdKind.text;
    batch.refs[batch.refCount++] = ~head;
    batch.wordCount = (at + 3) >> 2;
    return true;
  }

  private addDigest(row: RowValues, source: number): void {
    const { key, slots } = this.sources[source];
    const id = digestValue(
      key,
      Array.from(slots, (_, part: number): string => row.textOf(this.chosen[part])),
    );
    this.batch.addText(viewOfText(id), 0, id.length);
  }

  private endPair(slot: number): void {
    const { filter } = this;
    filter.trace?.(filter.line, this.score, slot);
    this.batch.endPair();
  }
}
