import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { openScanner } from "../../../driver/simd/scanner";
import { batchStorageOf, blockOf, createThreadMemory } from "../../../driver/simd/thread-memory";
import { PLAIN_LAYOUT } from "../../../lib/formats/text/layout";
import { Parser } from "../../../lib/formats/text/parser";
import { Scanner } from "../../../lib/formats/text/scan";
import { NO_ANCHOR } from "../../../lib/graph/giant-filter";
import { packedLength } from "../../../lib/ids/packed";
import { BATCH_PAIRS, PairBatch } from "../../../lib/ids/pair-batch";
import { sample } from "../../lib/formats/arbitraries";
import { hexLike } from "../../lib/ids/arbitraries";
import { AWKWARD_IDS } from "../../support/graphs";

vi.mock("../../../driver/paths", () => ({ distPath: (name) => `${__dirname}/../../../dist/${name}` }));

const RUNS = Number(process.env.CCF_TEST_RUNS ?? 1);
const CSV = { ...PLAIN_LAYOUT, kind: "edges", separator: ",", quotes: true, encoding: { kind: "guess" } };
const own = createThreadMemory();

/** The report, and each ID as it is packed: two spellings of one ID would be two nodes. */
function parse({ text, layout, setup }, withSimd, pairs = BATCH_PAIRS) {
  const ids = [];
  const keep = ({ refs, refCount, words }) => {
    for (const ref of refs.subarray(0, refCount)) {
      const size = ref < 0 && packedLength(words[~ref]);
      ids.push(ref < 0 ? words.subarray(~ref, ~ref + size).join() : ref);
    }
  };
  const batch = new PairBatch(keep, pairs, batchStorageOf(own, pairs));
  const options = withSimd ? { fast: openScanner(own, batch, { anchor: NO_ANCHOR }) } : { withoutScanners: true };
  const block = blockOf(own, 1);
  // What lies around a block must not matter.
  blockOf(own, 0).fill(0x37, -64);
  block.set(Buffer.from(text + "\n1".repeat(32), "latin1"));
  const report = new Parser(setup, batch, options).parse(block, { length: text.length, layout, layoutNumber: 0 });
  batch.flush();
  return { ids, report };
}

function expectAgreement(input, pairs) {
  expect(parse(input, true, pairs)).toEqual(parse(input, false));
}

test("the SIMD scanner agrees with the general parser on any layout and any lines", () => {
  fc.assert(fc.property(sample, fc.constantFrom(1, 3, BATCH_PAIRS), expectAgreement), {
    seed: 8,
    numRuns: 2000 * RUNS,
  });
});

test("and on IDs of every length, next to integers and next to doubtful ones", () => {
  const digits = fc.string({ unit: fc.constantFrom(..."0019"), minLength: 1, maxLength: 41, size: "max" });
  const text = fc.string({ unit: fc.constantFrom(...'0019a.+- "\xc3\xa9'), maxLength: 36, size: "max" });
  const id = fc.oneof(
    fc.nat(9).chain((size) => fc.nat(10 ** size)),
    digits,
    digits.map((cell) => `-${cell}`),
    fc.tuple(digits, text).map((parts) => parts.join("")),
    text,
    hexLike,
    fc.constantFrom(...AWKWARD_IDS),
  );
  const cell = fc.oneof(
    id,
    id,
    id,
    id.map((inner) => `"${inner}"`),
  );
  const lines = fc.array(fc.tuple(cell, cell, fc.constantFrom("\n", "\n", "\r\n", "\r")), { minLength: 1 });
  const holds = (rows, separator, quotes) => {
    const text = rows.map(([a, b, ending]) => a + separator + b + ending).join("");
    expectAgreement({ text, layout: { ...CSV, separator, quotes }, setup: { excluded: ["1000000000", "a"] } });
  };
  fc.assert(fc.property(lines, fc.constantFrom(",", "\t", " "), fc.boolean(), holds), {
    seed: 8,
    numRuns: 2000 * RUNS,
  });
});

test.each([
  ["integers", "0,12345678\r\n", {}],
  ["64-bit integers", "-9007199254740993,18446744073709551615\n", {}],
  ["quoted cells", '"12","Doe, Zo\xc3\xab J."\n', {}],
  ["UUIDs and digests", `0a1b2c3d-0000-4000-8000-00000000000f,${"A0".repeat(20)}\n`, {}],
  ["long text", `${"x".repeat(200)},0a1b\n`, {}],
  ["further cells", 'ann,123456789,0.5,"a, b"\n', { minCells: 4, maxCells: 4 }],
])("lines with %s stay in the SIMD scanner, across batches", (_, line, changes) => {
  const input = { text: line.repeat(3000), layout: { ...CSV, ...changes }, setup: { excluded: [] } };
  const spy = vi.spyOn(Scanner.prototype, "splitLine");
  const { report } = parse(input, true);
  const calls = spy.mock.calls.length;
  spy.mockRestore();
  expect([calls, report.edges]).toEqual([0, 3000]);
  expectAgreement(input);
});
