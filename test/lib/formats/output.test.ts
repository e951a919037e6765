// The encoders of CSV and Parquet, against other people's decoders.
import fc from "fast-check";
import { expect, test } from "vitest";
import { fromFormula } from "../../../lib/formats/output/excel";
import { encodeStream } from "../../../lib/formats/output/stream";
import { utf8 } from "../../support/ccf";
import { decode } from "../../support/forms";
import { AWKWARD_IDS, range, seededRandom } from "../../support/graphs";

const runs = { seed: 16, numRuns: 60 * Number(process.env.CCF_TEST_RUNS ?? 1) };

async function encode(
  writeAs,
  rows,
  { idType = "text", pieceBytes = 100_000, columns = rows[0].length, isSearch = false } = {},
) {
  const text = Buffer.from(rows.map((ids) => `${ids.join("\t")}\n`).join(""), "latin1");
  const form = { writeAs, idType, names: range(columns).map((i) => `c${i}`), groupBytes: 200_000, isSearch };
  async function* pieces() {
    for (let at = 0; at < text.length; at += pieceBytes) yield text.subarray(at, at + pieceBytes);
  }
  const out = [];
  const encoded = {};
  for await (const piece of encodeStream(pieces(), form, (all) => Object.assign(encoded, all))) out.push(piece);
  const bytes = Buffer.concat(out);
  return { bytes, plainBytes: text.length, findings: encoded.findings, ...(await decode(writeAs, bytes)) };
}

const linesOf = (rows) => rows.map((ids) => ids.join("\t"));
const tablesOf = (id) =>
  fc.tuple(fc.integer({ min: 2, max: 17 }), fc.array(id, { minLength: 1, maxLength: 30 })).chain(([width, ids]) =>
    fc.array(fc.array(fc.constantFrom(...ids), { minLength: width, maxLength: width }), {
      minLength: 1,
      maxLength: 60,
    }),
  );
const awkward = fc.string({ unit: fc.constantFrom(...'aab;=",&# n-1\\é😀'), minLength: 1, size: "+1" }).map(utf8);
const anyId = fc.oneof(fc.constantFrom(...AWKWARD_IDS, "node"), fc.uuid(), awkward, fc.emailAddress());

test.each(["csv", "excel", "parquet"])("%s holds any IDs, in any number of columns, however the text is cut", (form) =>
  fc.assert(
    fc.asyncProperty(tablesOf(anyId), fc.integer({ min: 1, max: 5000 }), async (rows, pieceBytes) => {
      expect((await encode(form, rows, { pieceBytes })).rows).toEqual(linesOf(rows));
    }),
    runs,
  ),
);

test("int64 is exact over its whole range", () => {
  const near = (base) => fc.tuple(fc.constantFrom(...base), fc.bigInt(-2n, 2n), fc.constantFrom(1n, -1n));
  const edges = [...range(64).map((bits) => 2n ** BigInt(bits)), ...range(19).map((digits) => 10n ** BigInt(digits))];
  const integer = fc
    .oneof(
      fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
      near(edges).map(([base, step, sign]) => sign * base + step),
    )
    .map((value) => String(BigInt.asIntN(64, value)));
  return fc.assert(
    fc.asyncProperty(tablesOf(integer), async (rows) => {
      const { rows: read, types } = await encode("parquet", rows, { idType: "int64" });
      expect([read, types[0]]).toEqual([linesOf(rows), "INT64"]);
    }),
    runs,
  );
});

test.each(["9223372036854775808", "-9223372036854775809", "1".repeat(400), "007", "-0", "-", "1.0", "a"])(
  "%s is never written as an int64",
  (id) => expect(encode("parquet", [["1", id]], { idType: "int64" })).rejects.toThrow(/64-bit integer/),
);

test("a row of another width is an error", () =>
  expect(encode("parquet", [["a", "b", "c"]], { columns: 2 })).rejects.toThrow(/2 columns/));

test.each([
  ["a shared start", (n) => `https://example.com/people/${n}`, 0.5],
  ["a shared end", (n) => `${n}@mail.example.com`, 0.6],
  ["one digit", (n) => String(n % 10), 2],
])("many row groups of IDs with %s are compressed", async (_, idOf, share) => {
  const roll = seededRandom(1);
  const rows = range(150_000).map(() => [idOf(roll(1e6)), idOf(roll(3))]);
  const { rows: read, groups, bytes, plainBytes } = await encode("parquet", rows);
  expect(read.join() === linesOf(rows).join()).toBe(true);
  expect(groups).toBeGreaterThan(1);
  expect(bytes.length).toBeLessThan(share * plainBytes);
});

test("a column that stops being random is compressed again", async () => {
  const rows = range(400_000).map((i) => [
    "1",
    i < 20_000 ? String(BigInt.asIntN(64, BigInt(i + 1e6) ** 9n)) : "2".repeat(19),
  ]);
  const { rows: read, bytes } = await encode("parquet", rows, { idType: "int64" });
  expect(read.join() === linesOf(rows).join()).toBe(true);
  expect(bytes.length).toBeLessThan(6 * rows.length);
});

test("the densest integers fit their pages", async () => {
  const rows = range(300_000).map((i) => [String(i % 7), "0"]);
  const { rows: read } = await encode("parquet", rows, { idType: "int64", pieceBytes: 2 ** 22 });
  expect(read.join() === linesOf(rows).join()).toBe(true);
});

test("excel's constants are short and whole, read back, and start no formula after a semicolon", () =>
  fc.assert(
    fc.asyncProperty(fc.array(awkward, { minLength: 1 }), async (parts) => {
      const id = parts.join("");
      const { bytes } = await encode("excel", [[id, "a"]]);
      const [, line] = bytes.toString().split("\r\n");
      const formula = line.slice(1, -'","=""a"""'.length).replaceAll('""', '"');
      expect(fromFormula(utf8(formula))).toBe(id);
      for (const [, text] of formula.matchAll(/"((?:[^"]|"")*)"/g)) expect(text.length).toBeLessThanOrEqual(255);
      expect(line).not.toMatch(/;[ "]*[=+@-]/);
    }),
    runs,
  ));

test("findings name the first ID that is a formula or no UTF-8", async () => {
  const rows = [
    ["-5", "-1.5"],
    ["a", "-1+1"],
    ["=1", "\xe9"],
  ];
  expect((await encode("csv", rows)).findings).toEqual({ formula: "-1+1" });
  expect(await encode("parquet", rows)).toMatchObject({
    findings: { notUtf8: "\xe9" },
    types: ["BYTE_ARRAY", "BYTE_ARRAY"],
  });
});

test.each([
  ...["-5", "+44 20 7946 0958", "+1 (555) 010-9999", "-1.5e3", "+1E-7", "+49 30/1234 ext. 5", "-", "a=b", "k;-5"].map(
    (id) => [id, undefined],
  ),
  ...["=1", "@SUM(A1)", "+cmd|' /C calc'!A0", "-2+3+cmd|x", "-1e3(2)", "-e5", "+1 (f(2))", 'a; "=f(1)'].map((id) => [
    id,
    id,
  ]),
])("the encoder and the search agree whether %s is a formula", async (id, formula) => {
  for (const isSearch of [false, true])
    expect(
      (
        await encode(
          "csv",
          [
            ["a;", "b"],
            ["c", id],
          ],
          { isSearch },
        )
      ).findings,
    ).toEqual({ formula });
});
