// One ID in its compact form, which the blocks between jobs hold: an integer of up to nine digits is one word, `~value`,
// and any other ID is packed (see packed.ts).
import { copyPacked, hashPacked, idOfPacked, isSamePacked, packedLength, packSmall, unpackSmall } from "./packed";
import { comparePacked } from "./packed-order";
import type { PairBatch } from "./pair-batch";

/** Not the dictionary's, or a partition's IDs would crowd its index. */
const SEED = 0x510e527f;

/** How many words a compact ID takes, from its first. */
export function compactLength(head: number): number {
  return head < 0 ? 1 : packedLength(head);
}

/** It points into words that are not its own, so it is valid only until those change. */
export class Id {
  words: Int32Array;
  at = 0;
  /** A small integer's compact form, and then room for its packed form. */
  private readonly own: Int32Array = new Int32Array(4);

  constructor() {
    this.words = this.own;
  }

  get length(): number {
    return compactLength(this.words[this.at]);
  }

  set(words: Int32Array, at: number): this {
    // Storing a reference costs a write barrier.
    if (this.words !== words) this.words = words;
    this.at = at;
    return this;
  }

  setSmall(value: number): this {
    this.own[0] = ~value;
    return this.set(this.own, 0);
  }

  setPacked(words: Int32Array, at: number): this {
    const value = unpackSmall(words, at);
    return value >= 0 ? this.setSmall(value) : this.set(words, at);
  }

  /** 31 bits, the same in every task. */
  hash(): number {
    const head = this.words[this.at];
    let hash = head < 0 ? Math.imul(head ^ SEED, 0x9e3779b1) : hashPacked(this.words, this.at, SEED);
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
    return (hash ^ (hash >>> 16)) >>> 1;
  }

  /** Negative, zero or positive, in the order of IDs. */
  compare(other: Id, isNatural: boolean): number {
    const head = this.words[this.at];
    const otherHead = other.words[other.at];
    if ((head & otherHead) < 0 && isNatural) return otherHead - head;
    if (head < 0) packSmall(~head, this.own, 1);
    if (otherHead < 0) packSmall(~otherHead, other.own, 1);
    const left = head < 0 ? this.own : this.words;
    const right = otherHead < 0 ? other.own : other.words;
    return comparePacked(left, head < 0 ? 1 : this.at, right, otherHead < 0 ? 1 : other.at, isNatural);
  }

  equals(other: Id): boolean {
    const head = this.words[this.at];
    return head < 0 ? head === other.words[other.at] : isSamePacked(other.words, other.at, this.words, this.at);
  }

  /** Whether it comes first in the order of hashes, which no shape of graph is correlated with. */
  precedes(other: Id): boolean {
    return (this.hash() - other.hash() || this.compare(other, true)) < 0;
  }

  /** Returns the next free word. */
  copyTo(to: Int32Array, at: number): number {
    const head = this.words[this.at];
    if (head >= 0) return copyPacked(this.words, this.at, to, at);
    to[at] = head;
    return at + 1;
  }

  addTo(batch: PairBatch): void {
    const head = this.words[this.at];
    if (head < 0) batch.refs[batch.refCount++] = ~head;
    else batch.addPacked(this.words, this.at);
  }

  /** As latin1, one character a byte. */
  toString(): string {
    const head = this.words[this.at];
    return head < 0 ? String(~head) : idOfPacked(this.words, this.at);
  }
}

export function addPair(batch: PairBatch, a: Id, b: Id): void {
  a.addTo(batch);
  b.addTo(batch);
  batch.endPair();
}
