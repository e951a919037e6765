// A block as one line. Hadoop's cost is for each line far more than for each byte, so it gets thousands of records at once.
//
//   STX reducer TAB partition kind checksum count TAB payload
//
// The reducer is a text that Hadoop's partitioner sends there. The second field, in hexadecimal, is the rest of the
// sort key: its checksum gives a partition's blocks an order, so that a retried reducer gets the same input and writes
// the same bytes. The payload is the records' words (see payload.ts).
import { LF, TAB } from "../base/bytes";
import type { RowWriter } from "../rows/row-writer";
import { type Block, MAX_BLOCK_WORDS } from "./block";
import type { Kind } from "./kinds";
import { Payload } from "./payload";

/** A line that starts with this, as no ID can, is a block. */
export const BLOCK_MARK = 2;
export const MAX_PARTITIONS: number = 2 ** 18;

export const DAMAGED_BLOCK = "a block of pairs has the wrong checksum.";

/** What the driver reconciles: the records in some blocks, and a sum that tells one block from another. */
export class BlockTotals {
  pairs = 0;
  checksums = 0;

  add(count: number, checksum: string): void {
    this.pairs += count;
    this.checksums += Number.parseInt(checksum.slice(0, 4), 16);
  }
}

const HEAD: RegExp = /^\t([\da-f]{5})([\da-f]{8})([\da-f]{16})([\da-f]{4})\t$/;
const REDUCER_BYTES = 5;
const HEAD_BYTES = 35;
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
function checksumOf({ partition, kind, count }: Block, words: Int32Array): string {
  sums[0] = Math.imul(Math.imul(partition, 0x9e3779b1) ^ kind, 0x85ebca6b) ^ count;
  sums[1] = words.length;
  addToSums(words);
  return hex(sums[0], 8) + hex(sums[1], 8);
}

const written: Payload = new Payload(MAX_BLOCK_WORDS);

/** A block that was read from a line. Its words are decoded, and checked, only if they are asked for. */
export class BlockLine implements Block {
  partition = 0;
  kind: Kind = 0;
  count = 0;
  checksum = "";
  /** The line without the reducer at its start. */
  rest: Buffer = Buffer.of(TAB, LF);
  private readonly payload: Payload = new Payload(MAX_BLOCK_WORDS);

  /** `line` has no line feed. */
  open(line: Buffer, totals: BlockTotals): this {
    const fields = HEAD.exec(line.toString("latin1", REDUCER_BYTES, REDUCER_BYTES + HEAD_BYTES));
    if (fields === null) throw new Error(DAMAGED_BLOCK);
    const [partition, kind, count] = [1, 2, 4].map((field) => Number.parseInt(fields[field], 16));
    Object.assign(this, { partition, kind, count, checksum: fields[3], rest: line.subarray(REDUCER_BYTES) });
    totals.add(count, this.checksum);
    return this;
  }

  words(): Int32Array {
    const words = this.payload.read(this.rest.subarray(HEAD_BYTES));
    if (words === undefined || checksumOf(this, words) !== this.checksum) throw new Error(DAMAGED_BLOCK);
    return words;
  }
}

/** `key` is from `keyOfReducer`. A block that came from a line is not decoded for this. */
export function writeBlock(out: RowWriter, key: string, block: Block, totals: BlockTotals): void {
  if (block instanceof BlockLine) {
    out.text(key).piece(block.rest).endRow();
    totals.add(block.count, block.checksum);
    return;
  }
  const words = block.words();
  const checksum = checksumOf(block, words);
  out.text(`${key}\t${hex(block.partition, 5)}${hex(block.kind, 8)}${checksum}${hex(block.count, 4)}\t`);
  written.write(words, out);
  out.endRow();
  totals.add(block.count, checksum);
}
