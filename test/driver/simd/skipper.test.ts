// A pass must read and write the same with the WebAssembly that skips rows as without it.
import fc from "fast-check";
import { expect, test } from "vitest";
import { openSkipper } from "../../../driver/simd/skipper";
import { viewOf } from "../../../lib/base/bytes";
import { createBlock } from "../../../lib/generation/blocks";
import { IdIndex } from "../../../lib/generation/id-index";
import { openPass, searchOf } from "../../../lib/generation/pass-spec";
import { xxh32 } from "../../../lib/generation/xxh32";

const anyId = fc.string({ unit: fc.constantFrom(..."ab \x7f\x80\xff"), minLength: 1, maxLength: 40, size: "max" });
const anyEntity = fc.integer({ min: 0, max: 3 }).map((n) => `e${n}`.padEnd(24, "0"));
const anyLine = fc.oneof(
  { weight: 5, arbitrary: fc.tuple(anyId, anyId) },
  { weight: 5, arbitrary: fc.tuple(anyId, anyId, anyEntity) },
  fc.array(fc.oneof(anyId, fc.constantFrom("", "\r", "x".repeat(4097))), { maxLength: 4 }),
);

function runPass(spec, text, isFast) {
  let found = "";
  const pass = openPass(spec, { labels: (piece) => (found += piece.toString("latin1")) });
  const fast = isFast ? openSkipper(searchOf(spec), true, text.length) : undefined;
  const block = isFast ? fast.block : createBlock(text.length);
  pass.fast = fast;
  block.stop = block.bytes.write(text, "latin1");
  pass.take(block);
  return [pass.end(true), pass.reading, found];
}

test("the same rows are found, counted, summed and rejected", () => {
  const anyCell = fc.constantFrom("node", "label", "entity");
  const property = fc.property(fc.array(anyLine, { minLength: 1, size: "medium" }), anyCell, (lines, cell) => {
    const ids = new IdIndex();
    for (const id of lines.slice(0, 3).flat()) if (id.length > 0 && id.length < 100) ids.addText(id);
    const spec = { kind: "find", cell, ids: ids.select(() => true), isChecked: true };
    const text = lines.map((cells) => `${cells.join("\t")}\n`).join("");
    expect(runPass(spec, text, true)).toEqual(runPass(spec, text, false));
  });
  fc.assert(property, { seed: 18, numRuns: 100 * Number(process.env.CCF_TEST_RUNS ?? 1) });
});

test("the checksum is XXH32", () => {
  const sum = (text) => (xxh32(viewOf(Buffer.from(text)), 0, text.length) >>> 0).toString(16);
  expect(["", "abc", "Nobody inspects the spammish repetition"].map(sum)).toEqual(["2cc5d05", "32d153ff", "e2293b2f"]);
});
