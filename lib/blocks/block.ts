// Hadoop's cost is for each line far more than for each byte, so `auto` gives it blocks: thousands of records of one kind
// and partition, as one line.
//
//   STX reducer TAB partition kind round checksum count TAB payload
//
// The reducer is a text that Hadoop's partitioner sends there. The second field, in hexadecimal, is the rest of the
// sort key: its checksum gives a partition's blocks an order, so that a retried reducer gets the same input and writes
// the same bytes. The payload is the records' words (see payload.ts).
import { LF, TAB } from "../base/bytes";
import { BLOCK_MARK } from "../rows/row-splitter";
import type { RowWriter } from "../rows/row-writer";
import { Payload } from "./payload";
import { type Kind, MAX_RECORD_WORDS } from "./records";

/** A block ends with the record that reaches this. */
export const FULL_BLOCK_WORDS: number = 12 * 1024;
export const MAX_BLOCK_WORDS: number = FULL_BLOCK_WORDS + MAX_RECORD_WORDS;
export const MAX_PARTITIONS: number = 2 ** 18;

/** The kind of a block that holds no records, but a part of the census as JSON. */
export const CENSUS = 15;

export const DAMAGED_BLOCK = "a block of pairs has the wrong checksum.";

export interface BlockHead {
  partition: number;
  kind: Kind | typeof CENSUS;
  /** The round that wrote it, if it holds pointers. */
  round: number;
  count: number;
}

/** What the driver reconciles: the records in some blocks, and a sum that tells one block from another. */
export class BlockTotals {
  pairs = 0;
  checksums = 0;

  add(count: number, checksum: string): void {
    this.pairs += count;
    this.checksums += Number.parseInt(checksum.slice(0, 4), 16);
  }
}

const HEAD: RegExp = /^\t([\da-f]{5})([\da-f])([\da-f]{6})([\da-f]{16})([\da-f]{4})\t$/;
const REDUCER_BYTES = 5;
const HEAD_BYTES = 34;
const RADIX = 31;
const ZERO_DIGIT = 48;

const hex = (value: number, digits: number): string => (value >>> 0).toString(16).padStart(digits, "0");

/** Hadoop's hash of a key is its value in base 31, so the digits can be chosen to give any remainder. */
export function keyOfReducer(reducer: number, reducers: number): string {
  const powers = [RADIX ** 3, RADIX ** 2, RADIX, 1];
  const least = powers.reduce((hash) => RADIX * hash + ZERO_DIGIT, BLOCK_MARK);
  const value = (reducer + reducers - (least % reducers)) % reducers;
  return String.fromCharCode(BLOCK_MARK, ...powers.map((power) => ZERO_DIGIT + (Math.floor(value / power) % RADIX)));
}

const sums: Int32Array = new Int32Array(2);

/** Apart from the spelling of its result, so that the compiler keeps both sums as 32-bit integers. */
function addToSums(words: Int32Array): void {
  let low = sums[0];
  let high = sums[1];
  for (let i = 0, count = words.length | 0; i < count; i = (i + 1) | 0) {
    const mixed = Math.imul(words[i], 0x9e3779b1);
    low = (low + (mixed ^ (mixed >>> 15))) | 0;
    high = (high + low) | 0;
  }
  sums[0] = low;
  sums[1] = high;
}

/** Fletcher's sums, of mixed words. A change to any one word changes its first half for certain. */
function checksumOf({ partition, kind, round, count }: BlockHead, words: Int32Array): string {
  sums[0] = Math.imul(Math.imul(partition, 0x9e3779b1) ^ round, 0x85ebca6b) ^ ((count << 4) | kind);
  sums[1] = words.length;
  addToSums(words);
  return hex(sums[0], 8) + hex(sums[1], 8);
}

const written: Payload = new Payload(MAX_BLOCK_WORDS);

export function writeBlock(out: RowWriter, key: string, head: BlockHead, words: Int32Array, totals: BlockTotals): void {
  const checksum = checksumOf(head, words);
  out.text(
    `${key}\t${hex(head.partition, 5)}${hex(head.kind, 1)}${hex(head.round, 6)}${checksum}${hex(head.count, 4)}\t`,
  );
  written.write(words, out);
  out.endRow();
  totals.add(head.count, checksum);
}

/** The block in hand. Its words are decoded, and checked, only if they are asked for. */
export class Block implements BlockHead {
  partition = 0;
  kind: BlockHead["kind"] = CENSUS;
  round = 0;
  count = 0;
  private checksum = "";
  private line: Buffer = Buffer.of(TAB, LF);
  private readonly payload: Payload = new Payload(MAX_BLOCK_WORDS);

  /** `line` has no line feed. */
  open(line: Buffer, totals: BlockTotals): this {
    const fields = HEAD.exec(line.toString("latin1", REDUCER_BYTES, REDUCER_BYTES + HEAD_BYTES));
    if (fields === null) throw new Error(DAMAGED_BLOCK);
    const [partition, kind, round, count] = [1, 2, 3, 5].map((field) => Number.parseInt(fields[field], 16));
    Object.assign(this, { partition, kind, round, count, checksum: fields[4], line });
    totals.add(count, this.checksum);
    return this;
  }

  /** They last until the next call. */
  words(): Int32Array {
    const words = this.payload.read(this.line.subarray(REDUCER_BYTES + HEAD_BYTES));
    if (words === undefined || checksumOf(this, words) !== this.checksum) throw new Error(DAMAGED_BLOCK);
    return words;
  }

  /** Writes it as it came, for another reducer. */
  copyTo(out: RowWriter, key: string, totals: BlockTotals): void {
    out.text(key).piece(this.line.subarray(REDUCER_BYTES)).endRow();
    totals.add(this.count, this.checksum);
  }
}
