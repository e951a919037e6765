import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { openScanner } from "../../../driver/simd/scanner";
import { blockOf, createThreadMemory } from "../../../driver/simd/thread-memory";
import { PLAIN_LAYOUT } from "../../../lib/formats/text/layout";
import { Parser } from "../../../lib/formats/text/parser";
import { Scanner } from "../../../lib/formats/text/scan";
import { RowScanner } from "../../../lib/formats/text/scan-rows";
import { packedLength } from "../../../lib/ids/packed";
import { BATCH_PAIRS } from "../../../lib/ids/pair-batch";
import { sample } from "../../lib/formats/arbitraries";
import { hexLike } from "../../lib/ids/arbitraries";
import { AWKWARD_IDS } from "../../support/graphs";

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
  const { batch, fast } = openScanner(own, keep, pairs);
  const options = withSimd ? { fast } : { withoutScanners: true };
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

const RECORDS = {
  layout: { ...CSV, columns: [2, 1, 4, 3], minCells: 5, maxCells: 6, idNames: ["id", "email"] },
  setup: {
    excluded: ["7", "ab"],
    linking: {
      mode: "records",
      columns: Array(4).fill({}),
      idSlots: 1,
      keys: [
        { slots: [1, 2], isCompound: false },
        { slots: [3, 0, 1], isCompound: true },
      ],
    },
  },
};

test("and on records, whatever their cells hold", () => {
  const usual = fc.oneof(fc.string({ unit: fc.constantFrom(..."1ab"), maxLength: 40, size: "max" }), fc.constant(""));
  const odd = fc.oneof(
    fc.string({ unit: fc.constantFrom(...'07ab#.+ "\xc3\xa9\xff\t'), maxLength: 6 }),
    fc.constantFrom(
      "NULL",
      "NA",
      "id",
      "email",
      "\xc3\xa9b\xc3\xa9b",
      "x".repeat(160),
      "x".repeat(161),
      ...AWKWARD_IDS,
    ),
    hexLike,
  );
  const cell = fc
    .tuple(fc.oneof({ arbitrary: usual, weight: 6 }, odd), fc.nat(4))
    .map(([text, style]) => (style === 0 ? `"${text}"` : text));
  const line = fc.tuple(fc.array(cell, { minLength: 4, maxLength: 7 }), fc.constantFrom("\n", "\r\n", "\r"));
  const holds = (lines, kind, pairs) => {
    const text = lines.map(([cells, ending]) => cells.join() + ending).join("");
    expectAgreement({ ...RECORDS, text, layout: { ...RECORDS.layout, encoding: { kind } } }, pairs);
  };
  const lines = fc.array(line, { minLength: 1, maxLength: 6 });
  fc.assert(fc.property(lines, fc.constantFrom("guess", "bytes"), fc.constantFrom(1, 4, BATCH_PAIRS), holds), {
    seed: 8,
    numRuns: 1000 * RUNS,
  });
});

test("clean records stay in the SIMD scanner, across batches", () => {
  const lines = `x,zo@x.org,17,"Doe, Zo\xc3\xab J.",${"y".repeat(160)}\r\n,,c1,,,\n`;
  const input = { ...RECORDS, text: lines.repeat(1500) };
  const spy = vi.spyOn(RowScanner.prototype, "takeLine");
  const { report } = parse(input, true);
  const calls = spy.mock.calls.length;
  spy.mockRestore();
  expect([calls, report.edges, report.skipped]).toEqual([0, 4500, { nulls: 4500 }]);
  expectAgreement(input);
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
