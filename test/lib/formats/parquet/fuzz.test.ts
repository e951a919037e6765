// The decoders on damaged files and on made-up pages.
import { closeSync, ftruncateSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import fc from "fast-check";
import { snappyUncompress } from "hyparquet";
import { afterAll, beforeAll, expect, test } from "vitest";
import { openScratchFile } from "../../../../lib/base/scratch-file";
import { createParser } from "../../../../lib/formats";
import { textOf } from "../../../../lib/formats/columns/column";
import * as parquet from "../../../../lib/formats/parquet";
import { loadParquet } from "../../../../lib/formats/parquet/bundle";
import { CellMaker } from "../../../../lib/formats/parquet/cells";
import { openCodec } from "../../../../lib/formats/parquet/codecs";
import { PageBuffer } from "../../../../lib/formats/parquet/file";
import { decompressLz4, decompressLz4Raw } from "../../../../lib/formats/parquet/lz4";
import { PairBatch } from "../../../../lib/ids/pair-batch";
import { getKernel } from "../../../../lib/kernels/kernel";
import { bundle } from "../../../support/ccf";
import { bytesOf, idsOf } from "../../../support/parquet";
import { excluding } from "../../../support/read";

const runs = (count) => ({ seed: 16, numRuns: count * Number(process.env.CCF_TEST_RUNS ?? 1) });
const READING = { bundle: bundle("parquet"), maxPageBytes: 2 ** 24 };

const fd = openScratchFile(tmpdir());
beforeAll(() => Promise.all([parquet.startCodecs(), loadParquet(READING.bundle).startCodecs()]));
afterAll(() => closeSync(fd));
const spelled = Buffer.alloc(8192);
const view = new DataView(spelled.buffer);

/** The pairs and reports of some columns, or why the file is refused. Any other error is thrown. */
function read(
  bytes,
  names,
  { kind = "edges", hasScore = false, isSampled = false, piece = Number.POSITIVE_INFINITY, ...rules } = {},
) {
  ftruncateSync(fd, 0);
  writeSync(fd, bytes, 0, bytes.length, 0);
  const pairs = [];
  const reports = [];
  const batch = new PairBatch((full) => {
    const id = (index) => spelled.toString("latin1", 0, full.spell(index, view, 0));
    for (let i = 0; i < full.refCount; i += 2) pairs.push(`${id(i)}\t${id(i + 1)}`);
  });
  try {
    const footer = parquet.readFooter(bytes.length, READING.maxPageBytes, parquet.readerOf(fd));
    if (isSampled) parquet.sampleRows(fd, footer, READING);
    const columns = names.map((wanted) => footer.columns.find(({ name }) => name === wanted));
    if (columns.includes(undefined)) return { refusal: "a column is missing" };
    const layout = { ...READING, format: "parquet", kind, columns, hasScore, encoding: { kind: "utf8" } };
    parquet.checkUses(layout, rules.linking);
    parquet.measurePages(fd, parquet.measureExtent(footer, layout).largest, layout);
    const parsers = [0, 1].map(() => createParser({ ...rules, excluded: excluding(rules.excluded) }, batch));
    for (const whole of parquet.listRanges(fd, footer, layout)) {
      for (let from = whole.from; from < whole.to; from += piece) {
        const range = { ...whole, from, to: Math.min(whole.to, from + piece) };
        const report = parsers[reports.length % 2].parse(spelled, { length: 0, layout, layoutNumber: 0, range });
        if (report.refusal) return { refusal: report.refusal.cause };
        reports.push(report);
      }
    }
  } catch (error) {
    if (error instanceof parquet.ParquetFault) return { refusal: error.message };
    throw error;
  }
  batch.flush();
  return { pairs, reports };
}

const ALL = ["i64_l", "i64_r", "text_l", "text_r", "docs"];
const FILES = ["checksums", "delta", "lz4", "zstd", "gzip"]
  .map((name) => `pyarrow-${name}`)
  .concat("pyarrow", "duckdb-v2", "spark", "spark-legacy-lz4");

/** Places are counted from the start or from the end, so that a footer gets its share. */
const damage = fc.array(
  fc.record({
    at: fc.noBias(fc.oneof(fc.nat(30_000), fc.integer({ min: -1500, max: -1 }))),
    bytes: fc.oneof(fc.uint8Array({ minLength: 1, maxLength: 3 }), fc.constant([255, 255, 255, 255, 7])),
  }),
  { minLength: 1, maxLength: 3 },
);

function spoil(whole, changes) {
  const copy = Buffer.from(whole);
  for (const { at, bytes } of changes) Buffer.from(bytes).copy(copy, ((at % copy.length) + copy.length) % copy.length);
  return copy;
}

test.for(FILES)("damage to %s is refused, or gives valid IDs", (name) => {
  const whole = bytesOf(`${name}.parquet`);
  let refusals = 0;
  const property = fc.property(damage, fc.boolean(), (changes, isClique) => {
    const bytes = spoil(whole, changes);
    const { pairs = [], refusal } = isClique
      ? read(bytes, ALL, { kind: "cliques" })
      : read(bytes, ["i64_l", "text_r"], { isSampled: changes.length === 3 });
    if (refusal) refusals++;
    return pairs.every((pair) => /^[^\0-\x1f\x7f]+\t[^\0-\x1f\x7f]+$/.test(pair));
  });
  fc.assert(property, runs(100));
  expect(refusals).toBeGreaterThan(5);
});

test("with checksums, no change to a page's values changes a pair", () => {
  const whole = bytesOf("pyarrow-checksums.parquet");
  const places = idsOf("text_l").flatMap(([id]) => (id?.length > 8 ? whole.indexOf(id, 0, "latin1") + 3 : []));
  for (const at of new Set(places))
    expect(read(spoil(whole, [{ at, bytes: [33] }]), ALL, { kind: "cliques" }).refusal).toMatch(/fails its checksum/);
});

test("the pairs are the same however rows are shared out", () => {
  const bytes = bytesOf("pyarrow.parquet");
  const names = ["i64", "i32", "u64", "dec", "float", "text", "uuid"].flatMap((type) => [`${type}_l`, `${type}_r`]);
  const tokens = fc.array(
    fc.constantFrom(
      ...idsOf(...names)
        .flat()
        .slice(0, 200),
    ),
    { maxLength: 20 },
  );
  const ends = fc.shuffledSubarray(names, { minLength: 2, maxLength: 2 });
  const property = fc.property(
    ends,
    fc.boolean(),
    tokens,
    fc.option(tokens),
    fc.integer({ min: 1, max: 80 }),
    (columns, hasScore, excluded, nulls, piece) => {
      const rules = { hasScore, minScore: 0.5, excluded, nulls: nulls ?? undefined };
      const wanted = hasScore ? [...columns, "score32"] : columns;
      const shared = read(bytes, wanted, { ...rules, piece });
      expect(shared.pairs).toEqual(read(bytes, wanted, rules).pairs);
      expect(shared.pairs.length).toBeGreaterThan(0);
    },
  );
  fc.assert(property, runs(40));
  for (const piece of [1, 7, 33])
    expect(read(bytes, ALL, { kind: "cliques", piece }).pairs).toEqual(read(bytes, ALL, { kind: "cliques" }).pairs);
});

test("every integer of 64 bits keeps its digits", () => {
  const near = (unit) =>
    fc.tuple(fc.bigInt(0n, 2n ** 64n / unit), fc.bigInt(-3000n, 3000n)).map(([n, more]) => n * unit + more);
  const kernel = getKernel();
  const property = fc.property(
    fc.oneof(fc.bigInt(-(2n ** 63n), 2n ** 64n - 1n), near(10n ** 8n), near(10n ** 16n)),
    (value) => {
      for (const [meaning, cut] of [
        ["signed", BigInt.asIntN],
        ["unsigned", BigInt.asUintN],
      ]) {
        view.setBigInt64(0, value, true);
        const text = kernel.withScratch(() => {
          const maker = new CellMaker(kernel, { meaning, type: "INT64", width: 8 }, {}, true, 1);
          maker.add({ view, starts: [0], ends: [8] }, 0, 1);
          return textOf(kernel, maker.finish().first);
        });
        if (text !== String(cut(64, value))) return false;
      }
      return true;
    },
  );
  fc.assert(property, runs(5000));
});

/** Literals, each followed by a copy of some bytes before it. */
const steps = fc.array(
  fc.record({
    literal: fc.oneof(...[12, 70, 400].map((maxLength) => fc.uint8Array({ minLength: 1, maxLength, size: "max" }))),
    back: fc.oneof(fc.nat(20), fc.nat()),
    length: fc.integer({ min: 4, max: 64 }),
    form: fc.nat(2),
  }),
  { minLength: 1 },
);

function encode(given) {
  const [plain, snappy, lz4] = [[], [], []];
  const more = (count) => (count < 15 ? [] : [...Array(Math.floor((count - 15) / 255)).fill(255), (count - 15) % 255]);
  for (const { literal, back, length, form } of given) {
    plain.push(...literal);
    const offset = 1 + (back % plain.length);
    for (let i = 0; i < length; i++) plain.push(plain[plain.length - offset]);
    const [size, low, high] = [literal.length - 1, offset & 255, offset >> 8];
    snappy.push(...(size < 60 ? [size << 2] : [61 << 2, size & 255, size >> 8]), ...literal);
    if (form === 0 && length < 12 && high < 8) snappy.push((high << 5) | ((length - 4) << 2) | 1, low);
    else snappy.push(((length - 1) << 2) | (form === 1 ? 3 : 2), low, high, ...(form === 1 ? [0, 0] : []));
    lz4.push((Math.min(15, literal.length) << 4) | Math.min(15, length - 4), ...more(literal.length), ...literal);
    lz4.push(low, high, ...more(length - 4));
  }
  const bigEndian = (count) => [0, 0, count >> 8, count & 255];
  const forms = [
    [openCodec("SNAPPY"), [(plain.length & 127) | 128, plain.length >> 7, ...snappy]],
    [decompressLz4Raw, lz4],
    [decompressLz4, [...bigEndian(plain.length), ...bigEndian(lz4.length), ...lz4]],
    [decompressLz4, lz4],
  ];
  return { plain: Buffer.from(plain), forms };
}

test("Snappy and LZ4 undo any sequence of literals and copies, and refuse one of another size", () => {
  const property = fc.property(steps, (given) => {
    const { plain, forms } = encode(given);
    for (const [decompress, stored] of forms) {
      const [input, output] = [stored.length, plain.length + 1].map((size) => new PageBuffer().reserve(size));
      input.bytes.set(stored);
      decompress(input, 0, stored.length, output, plain.length);
      expect(output.bytes.subarray(0, plain.length).equals(plain)).toBe(true);
      for (const off of [-1, 1])
        expect(() => decompress(input, 0, stored.length, output, plain.length + off)).toThrow();
    }
  });
  fc.assert(property, runs(100));
});

/** What a codec makes of a page, in buffers that hold `filling` everywhere else. */
function outcomeOf(decompress, stored, size, filling) {
  const [input, output] = [stored.length, size].map((length) => new PageBuffer().reserve(length));
  for (const { bytes } of [input, output]) bytes.fill(filling);
  input.bytes.set(stored);
  try {
    decompress(input, 0, stored.length, output, size);
  } catch {
    return "refused";
  }
  return output.bytes.toString("hex", 0, size);
}

test("a damaged page of Snappy is refused, or read as hyparquet reads it", () => {
  const property = fc.property(steps, damage, fc.option(fc.nat()), (given, changes, cut) => {
    const { plain, forms } = encode(given);
    const [[decompress, whole]] = forms;
    const stored = cut === null ? spoil(Buffer.from(whole), changes) : Buffer.from(whole.slice(0, cut % whole.length));
    // The library's memory then holds another page, which must not show through.
    outcomeOf(decompress, Buffer.from(whole), plain.length, 0);
    const outcome = outcomeOf(decompress, stored, plain.length, 255);
    if (outcome === "refused") return true;
    const expected = Buffer.alloc(plain.length);
    snappyUncompress(stored, expected);
    return cut === null && outcome === expected.toString("hex");
  });
  fc.assert(property, runs(500));
});
