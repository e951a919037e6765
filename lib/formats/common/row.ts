// The values that one row has in the wanted columns.
import { copyShort, KiB, PADDING, viewOf } from "../../base/bytes";

/** Ends a slot's list of values. */
export const NO_VALUE = -1;

/** What is known of a value. One that is `doubtful` has yet to pass the filter, and an `irregular` one can be no ID. */
export const ValueState = { plain: 0, doubtful: 1, irregular: 2 } as const;

function doubled(array: Int32Array): Int32Array {
  const larger = new Int32Array(2 * array.length);
  larger.set(array);
  return larger;
}

/**
 * Values are numbered as they are added, and copied, so the caller may reuse its bytes at once. A value is the UTF-8
 * text of an ID, decoded and trimmed. A slot that gets none is null, and one that gets several is a list.
 */
export class RowValues {
  bytes: Buffer = Buffer.alloc(16 * KiB);
  view: DataView = viewOf(this.bytes);
  /** How many values there are, and where each lies in `bytes`. */
  count = 0;
  starts: Int32Array = new Int32Array(64);
  ends: Int32Array = new Int32Array(64);
  states: Int32Array = new Int32Array(64);
  /** For each slot its first value, and for each value the next of its slot. */
  readonly firsts: Int32Array;
  nexts: Int32Array = new Int32Array(64);
  private readonly lasts: Int32Array;
  private used = 0;

  constructor(slots: number) {
    this.firsts = new Int32Array(slots).fill(NO_VALUE);
    this.lasts = new Int32Array(slots);
    while (this.starts.length < slots) this.grow(this.starts.length);
  }

  clear(): void {
    const { firsts } = this;
    for (let slot = 0; slot < firsts.length; slot++) firsts[slot] = NO_VALUE;
    this.count = this.used = 0;
  }

  /** Slots may come in any order. The view must have `PADDING` after the value. */
  add(slot: number, view: DataView, start: number, end: number): void {
    const at = this.open(slot, end - start);
    copyShort(view, start, end, this.view, at);
  }

  /** The same for a latin1 string, one character a byte. */
  addText(slot: number, text: string): void {
    const at = this.open(slot, text.length);
    this.bytes.write(text, at, "latin1");
  }

  /** As latin1. */
  textOf(value: number): string {
    return this.bytes.toString("latin1", this.starts[value], this.ends[value]);
  }

  /** Makes room for one more value, and returns its start. */
  private open(slot: number, length: number): number {
    const value = this.count++;
    const start = this.used;
    this.used = start + length;
    if (value === this.starts.length || this.used + PADDING > this.bytes.length) this.grow(value);
    this.starts[value] = start;
    this.ends[value] = start + length;
    this.nexts[value] = NO_VALUE;
    if (this.firsts[slot] === NO_VALUE) this.firsts[slot] = value;
    else this.nexts[this.lasts[slot]] = value;
    this.lasts[slot] = value;
    return start;
  }

  private grow(value: number): void {
    if (value === this.starts.length)
      [this.starts, this.ends, this.states, this.nexts] = [this.starts, this.ends, this.states, this.nexts].map(
        doubled,
      );
    if (this.used + PADDING <= this.bytes.length) return;
    const larger = Buffer.alloc(Math.max(2 * this.bytes.length, this.used + PADDING));
    this.bytes.copy(larger);
    this.bytes = larger;
    this.view = viewOf(larger);
  }
}
