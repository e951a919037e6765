// The passes over stored rows, held against a plain reading of the same lines.
import fc from "fast-check";
import { expect, test } from "vitest";
import { createStops, takeWithStops } from "../../../driver/refresh/passes/stops";
import { viewOf, viewOfText } from "../../../lib/base/bytes";
import { selectIds } from "../../../lib/generation/id-search";
import { openPass, packSpec, unpackSpec } from "../../../lib/generation/pass-spec";
import { NumberedIds } from "../../../lib/graph/numbered-ids";
import { MAX_ROW_BYTES, tallyLines } from "../../../lib/rows/stored-rows";

const CELLS = ["node", "label", "entity"];
const anyId = fc.string({ unit: fc.constantFrom(..."ab \x7f\x80\xff"), minLength: 1, maxLength: 40, size: "max" });
const anyEntity = fc.integer({ min: 0, max: 3 }).map((n) => `e${n}`.padEnd(12 * n, "0"));
const anyLine = fc.oneof(
  { weight: 5, arbitrary: fc.tuple(anyId, anyId) },
  { weight: 5, arbitrary: fc.tuple(anyId, anyId, anyEntity) },
  fc.array(fc.oneof(anyId, fc.constantFrom("", "\r", "x".repeat(4097))), { maxLength: 4 }),
);

const textOf = (lines) => lines.map((cells) => `${cells.join("\t")}\n`).join("");
const sumOf = (text) => tallyLines(viewOfText(text), 0, text.length).checksum;

function blockOf(text) {
  const bytes = Buffer.from(`before\n${text}${"\0".repeat(16)}`, "latin1");
  return { bytes, view: viewOf(bytes), start: 7, stop: 7 + text.length };
}

function find(wanted, options, take) {
  const ids = NumberedIds.sizedFor(wanted.length, wanted.join("").length);
  for (const id of wanted) ids.addText(id);
  let found = "";
  const spec = { kind: "find", ids: selectIds(ids), ...options };
  const pass = openPass(spec, { labels: (piece) => (found += piece.toString("latin1")) });
  take(pass);
  pass.end(true);
  return { ...pass.reading, found };
}

function isRow(cells, cell, hasMoreCells) {
  const isId = (id) => id.length > 0 && id.length <= 4096 && id !== "\r";
  if (hasMoreCells && cell === "node") {
    return cells.length > 1 && cells[0] !== "\r" && cells.join("\t").length < MAX_ROW_BYTES;
  }
  const hasRightEnd = cells.length === 3 ? isId(cells[2]) : cells.length === 2 && cell !== "entity";
  return hasRightEnd && isId(cells[0]) && isId(cells[1]);
}

test("rows are found, counted, summed and rejected", () => {
  const anyLines = fc.array(anyLine, { minLength: 1, size: "medium" });
  const property = fc.property(anyLines, fc.constantFrom(...CELLS), fc.boolean(), (lines, cell, hasMoreCells) => {
    const wanted = lines.slice(0, 3).flatMap((cells) => cells.filter((id) => id.length > 0 && id.length < 100));
    const rows = lines.filter((cells) => isRow(cells, cell, hasMoreCells));
    const text = textOf(lines);
    expect(find(wanted, { cell, hasMoreCells, isChecked: true }, (pass) => pass.take(blockOf(text)))).toEqual({
      rows: lines.length,
      bytes: text.length,
      badRows: lines.length - rows.length,
      checksum: lines.reduce((sum, cells) => (sum + sumOf(textOf([cells]))) >>> 0, 0),
      found: textOf(rows.filter((cells) => wanted.includes(cells[CELLS.indexOf(cell)]))),
    });
  });
  fc.assert(property, { seed: 18, numRuns: 100 * Number(process.env.CCF_TEST_RUNS ?? 1) });
});

test("short rows of several labels are not taken for one row with an entity", () => {
  const text = "1\t1\t1\n22\t22\t22\n3333\t3333\t333\n";
  const reading = find(["22"], { cell: "node", hasMoreCells: true }, (pass) => pass.take(blockOf(text)));
  expect(reading).toMatchObject({ rows: 3, badRows: 0, found: "22\t22\t22\n" });
});

test("a later pass looks only at the rows at which the first stopped", () => {
  const stops = createStops(1);
  const take = (pass) => takeWithStops(pass, blockOf("a\ta\nb\tb\nc\ta\nd\td\n"), 0, stops);
  expect(find(["a", "b"], { cell: "label" }, take)).toMatchObject({ rows: 4, found: "a\ta\nb\tb\nc\ta\n" });
  expect(find(["d", "a"], { cell: "label" }, take)).toMatchObject({ rows: 4, found: "a\ta\nc\ta\n" });
});

test("a mapper finds just the selected IDs, in more rows than one batch holds", () => {
  const spell = (n) => [`${n}`, `-${n + 1}`, `${n}`.padEnd(300, "x"), n.toString(16).padStart(32, "0")][n % 4];
  const labels = Array.from({ length: 3000 }, (_, n) => spell(n));
  const ids = NumberedIds.sizedFor(labels.length, labels.join("").length);
  for (const label of labels) ids.addText(label);
  const packed = packSpec({ kind: "find", cell: "label", ids: selectIds(ids, (id) => id % 3 === 0) });
  const shipped = unpackSpec(Buffer.from(new Uint8Array(Buffer.concat(packed)).buffer));
  const rowsOf = (some) => textOf(some.flatMap((label) => ["a", "b"].map((node) => [node, label])));
  const { found } = find([], shipped, (pass) => pass.take(blockOf(rowsOf(labels))));
  expect(found).toBe(rowsOf(labels.filter((_, id) => id % 3 === 0)));
});

test("the checksum is XXH32", () => {
  const sum = (text) => sumOf(`${text}\n`).toString(16);
  expect(["", "abc", "Nobody inspects the spammish repetition"].map(sum)).toEqual(["2cc5d05", "32d153ff", "e2293b2f"]);
});
