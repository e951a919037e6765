import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { openSpeller } from "../../../driver/simd/speller";
import { createThreadMemory } from "../../../driver/simd/thread-memory";
import { MAX_ID_BYTES } from "../../../lib/ids/order";
import { RowWriter } from "../../../lib/rows/row-writer";
import { hexLike } from "../../lib/ids/arbitraries";

const simd = openSpeller(createThreadMemory());

/** Of every length, with runs of zeros and nines at the borders of the groups of digits. */
const integer = fc
  .tuple(
    fc.constantFrom("", "", "-"),
    fc.constantFrom("0123456789", "01", "09", "0001"),
    fc.integer({ min: 1, max: 23 }),
  )
  .chain(([sign, digits, length]) =>
    fc.string({ unit: fc.constantFrom(...digits), minLength: length, maxLength: length }).map((id) => sign + id),
  );
const text = fc.string({ unit: fc.constantFrom(..."az0-é日"), minLength: 1, maxLength: 70, size: "max" });
const id = fc.oneof(integer, integer, hexLike, text);

describe.each([
  ["WebAssembly", simd],
  ["JavaScript", undefined],
])("rows that %s spells", (_, speller) => {
  function expectSpelledAsGiven(pairs) {
    const pieces = [];
    const out = new RowWriter((piece) => pieces.push(Buffer.from(piece)), speller);
    for (const pair of pairs) {
      for (const one of pair) out.batch.addCopy(Buffer.from(one));
      out.batch.endPair();
    }
    out.batch.flush();
    out.flush();
    expect(Buffer.concat(pieces).toString()).toBe(pairs.map(([a, b]) => `${a}\t${b}\n`).join(""));
    expect(out.rows).toBe(pairs.length);
  }

  test("have the IDs as they were given", () => {
    expect(simd).toBeDefined();
    fc.assert(fc.property(fc.array(fc.tuple(id, id), { maxLength: 20 }), expectSpelledAsGiven), {
      seed: 14,
      numRuns: 1000,
    });
  });

  test("have every group of four digits, in every place", () => {
    const groups = Array.from({ length: 10_000 }, (_, group) => String(group));
    expectSpelledAsGiven(groups.map((group) => [group + group.padStart(4, "0").repeat(4), group]));
  });

  test("have IDs of the greatest length, across flushes", () => {
    expectSpelledAsGiven(
      Array.from({ length: 1000 }, (_, i) => ["x".repeat(MAX_ID_BYTES), "y".repeat(MAX_ID_BYTES - i)]),
    );
  });
});
