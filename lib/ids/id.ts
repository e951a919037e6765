// One field of a record, in compact form: an integer from 0 to 2^31 - 1 is one word, `~value`, and any other ID is
// packed (see packed.ts). A field may also be blank, or a number such as a score. Both are stored like text.
import { viewOfText } from "../base/bytes";
import {
  copyPacked,
  hashPacked,
  idOfPacked,
  isSamePacked,
  MAX_PACKED_WORDS,
  packedLength,
  packId,
  packSmall,
  spellPacked,
  spellSmall,
  unpackSmall,
} from "./packed";
import { comparePacked } from "./packed-order";
import type { PairBatch } from "./pair-batch";
import { isPackedValue } from "./value-node";

/** Not the dictionary's, or a partition's IDs would crowd its index. */
const SEED = 0x510e527f;
/** The head of a text of eight bytes. */
const NUMBER_HEAD: number = 8 << 2;
const SIGN_BIT: number = 1 << 31;

const double: Float64Array = new Float64Array(1);
const doubleWords: Int32Array = new Int32Array(double.buffer);

/** How many words a compact ID takes, from its first. */
export function compactLength(head: number): number {
  return head < 0 ? 1 : packedLength(head);
}

/** It mostly points into words that are not its own, and is valid only until those change. A new one is blank. */
export class Id {
  words: Int32Array;
  at = 0;
  /** A small integer's compact form, and then room for its packed form. */
  private readonly own: Int32Array = new Int32Array(4);
  /** Room for a copy of any ID. */
  private held: Int32Array | undefined = undefined;

  constructor() {
    this.words = this.own;
  }

  get length(): number {
    return compactLength(this.words[this.at]);
  }

  get isBlank(): boolean {
    return this.words[this.at] === 0;
  }

  /** Whether it is the node of a key's value (see value-node.ts). */
  get hasValueMark(): boolean {
    return this.words[this.at] > 0 && isPackedValue(this.words, this.at);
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

  /** Points at the ID of `batch.refs[index]`. */
  setRef({ refs, words }: PairBatch, index: number): this {
    return refs[index] >= 0 ? this.setSmall(refs[index]) : this.setPacked(words, ~refs[index]);
  }

  /** Takes a valid ID, or no bytes for a blank. The view must have `PADDING` after it. */
  setText(view: DataView, start: number, end: number): this {
    if (start === end) return this.hold(BLANK);
    this.held ??= new Int32Array(MAX_PACKED_WORDS);
    const small = packId(view, start, end, this.held, 0);
    return small >= 0 ? this.setSmall(small) : this.set(this.held, 0);
  }

  /** Its words are chosen so that a reducer gets numbers in ascending order, and NaN last. */
  setNumber(value: number): this {
    // Adding 0 makes -0 equal to 0.
    double[0] = Number.isNaN(value) ? Number.NaN : value + 0;
    const sign = doubleWords[1] >> 31;
    this.own[0] = NUMBER_HEAD;
    this.own[1] = ~(doubleWords[1] ^ (sign >>> 1));
    this.own[2] = ~(doubleWords[0] ^ sign ^ SIGN_BIT);
    return this.set(this.own, 0);
  }

  /** Takes a copy of another field, which then lasts. */
  hold(other: Id): this {
    this.held ??= new Int32Array(MAX_PACKED_WORDS);
    other.copyTo(this.held, 0);
    return this.set(this.held, 0);
  }

  /** The value of a field that `setSmall` or `setNumber` made. */
  toNumber(): number {
    const { words, at } = this;
    if (words[at] < 0) return ~words[at];
    const sign = ~words[at + 1] >> 31;
    doubleWords[1] = ~words[at + 1] ^ (sign >>> 1);
    doubleWords[0] = ~words[at + 2] ^ sign ^ SIGN_BIT;
    return double[0];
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

  /** Writes its bytes at the start of a view, and returns how many they are. */
  spell(to: DataView): number {
    const head = this.words[this.at];
    return head < 0 ? spellSmall(~head, to, 0) : spellPacked(this.words, this.at, to, 0);
  }

  /** As latin1, one character a byte. */
  toString(): string {
    const head = this.words[this.at];
    return head < 0 ? String(~head) : idOfPacked(this.words, this.at);
  }
}

/** An empty cell. Nothing may change it. */
export const BLANK: Id = new Id();

/** A valid ID, from latin1. */
export function idOfText(text: string): Id {
  return new Id().setText(viewOfText(text), 0, text.length);
}

export function addPair(batch: PairBatch, a: Id, b: Id): void {
  a.addTo(batch);
  b.addTo(batch);
  batch.endPair();
}
