import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Partitioner, partitionOf } from "../../../driver/runners/local/partitioner";
import { rowsOf, scratch, tsv, utf8 } from "../../support/ccf";
import { AWKWARD_IDS, range } from "../../support/graphs";

const partOf = (key, reducers) => partitionOf(Buffer.from(key, "latin1"), reducers);

/** Deals the rows, which arrive in chunks of the given size, and returns each reducer's lines. */
async function deal(rows, { reducers, fields = 1, chunk = 65_536 }) {
  const folder = scratch();
  const files = range(reducers).map((index) => join(folder, String(index)));
  const partitioner = new Partitioner(files, fields);
  const bytes = tsv(rows);
  await partitioner.take(range(Math.ceil(bytes.length / chunk)).map((i) => bytes.subarray(i * chunk, (i + 1) * chunk)));
  partitioner.flush();
  const parts = files.map((file) => (existsSync(file) ? rowsOf(readFileSync(file, "latin1")) : []));
  expect([...partitioner.records]).toEqual(parts.map((lines) => lines.length));
  return parts;
}

test.each([
  ["1", 0],
  ["42", 3],
  ["abc", 6],
  ["é", 5],
])("sends %s where Hadoop's KeyFieldBasedPartitioner does, to %i of 7", async (key, reducer) => {
  expect(partOf(utf8(key), 7)).toBe(reducer);
  expect((await deal([[utf8(key), "x"]], { reducers: 7 }))[reducer]).toEqual([`${utf8(key)}\tx`]);
});

test("counts a byte that is not UTF-8 as the replacement character", () => {
  expect(partOf("a\xe9", 1009)).toBe(partOf("a\xef\xbf\xbd", 1009));
});

test.each([
  [1, 7],
  [2, 7],
  [1, 1 << 20],
])("deals every line whole by %i field(s), from chunks of %i bytes", async (fields, chunk) => {
  const rows = [...AWKWARD_IDS.map((id, i) => [id, AWKWARD_IDS.at(-i), "tag"]), ["long", "y", "z".repeat(300_000)]];
  const expected = range(5).map((reducer) =>
    rowsOf(tsv(rows.filter((ids) => partOf(ids.slice(0, fields).join("\t"), 5) === reducer)).toString("latin1")),
  );
  expect(await deal(rows, { reducers: 5, fields, chunk })).toEqual(expected);
});
