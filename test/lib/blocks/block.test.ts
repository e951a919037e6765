import fc from "fast-check";
import { expect, test } from "vitest";
import { FULL_BLOCK_WORDS } from "../../../lib/blocks/block";
import { BlockLine, BlockTotals, keyOfReducer, writeBlock } from "../../../lib/blocks/line";
import { RowWriter } from "../../../lib/rows/row-writer";
import { LineReader } from "../../../lib/steps/lines";

const pieces = [];
const out = new RowWriter((piece) => void pieces.push(Buffer.from(piece)));
const block = new BlockLine();

function lineOf(words) {
  writeBlock(out, keyOfReducer(0, 1), { partition: 3, kind: 2, count: 1, words: () => words }, new BlockTotals());
  out.flush();
  return Buffer.concat(pieces.splice(0));
}

const wordsOf = (line) => block.open(line, new BlockTotals()).words().slice();

/** Mostly the bytes that end a line or a field, before and after the mask. */
const anyByte = fc.oneof(fc.constantFrom(0, 9, 10, 13, 0xf8, 0xf1, 0xf2, 0xf5, 0xe8), fc.nat(255));
const anyWords = fc
  .array(anyByte, { minLength: 4, maxLength: 200, size: "max" })
  .map((bytes) => new Int32Array(Uint8Array.from(bytes).buffer, 0, bytes.length >> 2));

test("any words come back from a line that holds no LF, CR or NUL", () => {
  fc.assert(
    fc.property(anyWords, (words) => {
      const line = lineOf(words).subarray(0, -1);
      expect([0, 10, 13].filter((byte) => line.includes(byte))).toEqual([]);
      expect(wordsOf(line)).toEqual(words);
    }),
    { seed: 15, numRuns: 500 },
  );
});

test("a full block, with every byte escaped, is a line that a task takes", () => {
  const words = new Int32Array(FULL_BLOCK_WORDS).fill(0xf2f5f8f2);
  const read = [];
  const reader = new LineReader({ take: (taken) => read.push(taken.words().slice()) });
  reader.write(Buffer.concat([lineOf(words), lineOf(words)]));
  expect(read).toEqual([words, words]);
});

test("a change to any byte after the reducer's key is seen", () => {
  const line = lineOf(Int32Array.of(1, 0xf2f2, -7, 0xf8)).subarray(0, -1);
  for (let at = keyOfReducer(0, 1).length; at < line.length; at++) {
    for (let bit = 0; bit < 8; bit++) {
      const changed = Buffer.from(line);
      changed[at] ^= 1 << bit;
      expect(() => wordsOf(changed), `byte ${at}, bit ${bit}`).toThrow("checksum");
    }
  }
});
