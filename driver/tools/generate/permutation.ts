import { type Random, scramble } from "./random";

/** Halves of fewer bits give few different orders. */
const FEWEST_BITS = 8;

/**
 * A keyed shuffle of 0 to `size` - 1 that needs no memory: a Feistel network over the next power of two, applied
 * again until the result is in range (Black and Rogaway's cycle walking).
 */
export class Permutation {
  private readonly lowSpan: number;
  private readonly highMask: number;
  private readonly keys: Int32Array;

  constructor(
    private readonly size: number,
    random: Random,
  ) {
    let bits = FEWEST_BITS;
    while (2 ** bits < size) bits++;
    this.lowSpan = 1 << (bits >> 1);
    this.highMask = (1 << (bits - (bits >> 1))) - 1;
    this.keys = Int32Array.from({ length: 4 }, (): number => random.word());
  }

  at(index: number): number {
    const { size, lowSpan, highMask, keys } = this;
    const lowMask = lowSpan - 1;
    let high = (index / lowSpan) | 0;
    let low = index & lowMask;
    for (;;) {
      high ^= scramble(low ^ keys[0]) & highMask;
      low ^= scramble(high ^ keys[1]) & lowMask;
      high ^= scramble(low ^ keys[2]) & highMask;
      low ^= scramble(high ^ keys[3]) & lowMask;
      const result = high * lowSpan + low;
      if (result < size) return result;
    }
  }
}
