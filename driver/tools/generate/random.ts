// Random numbers that are a function of a seed and an index, so that any line of a graph can be made at any time.

const WORD: number = 2 ** 32;
const GOLDEN: number = 0x9e3779b9 | 0;

/** A one-to-one scramble of 32 bits, in which each bit of the input reaches each bit of the result. */
export function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x21f0aaad);
  const second = Math.imul(first ^ (first >>> 15), 0x735a2d97);
  return second ^ (second >>> 15);
}

/** Each use of one seed has its own sequence, so that shuffling a graph does not change its shape. */
export const Purpose = { shape: 1, idOrder: 2, lineOrder: 3, idDigits: 4 } as const;

export class Random {
  private readonly keyA: number;
  private readonly keyB: number;
  // Two words of state: with one, a hundred million lines would share their sequences.
  private counter = 0;
  private salt = 0;

  constructor(seed: number, purpose: number) {
    this.keyA = scramble(scramble(seed + GOLDEN) + Math.imul(purpose, GOLDEN));
    this.keyB = scramble(this.keyA + scramble((seed / WORD) | 0) + GOLDEN);
    this.seek(0);
  }

  /** Goes to the start of the sequence that belongs to `index`. */
  seek(index: number): void {
    this.counter = scramble((index | 0) ^ this.keyA);
    this.salt = scramble((this.counter ^ this.keyB) + ((index / WORD) | 0));
  }

  /** 32 random bits, as a signed integer. */
  word(): number {
    this.counter = (this.counter + GOLDEN) | 0;
    return scramble(scramble(this.counter) ^ this.salt);
  }

  /** At least 0 and below 1. */
  fraction(): number {
    return ((this.word() >>> 6) * 2 ** 26 + (this.word() >>> 6)) / 2 ** 52;
  }

  /** A whole number from 0 to `bound` - 1. */
  below(bound: number): number {
    return Math.floor(this.fraction() * bound);
  }
}
