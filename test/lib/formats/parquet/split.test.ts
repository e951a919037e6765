// A mapper's reading of files that differ from the first.
import { readSync } from "node:fs";
import { expect, test } from "vitest";
import { createParser } from "../../../../lib/formats";
import { ParquetSplitReader, ParquetSpool, readerOf } from "../../../../lib/formats/parquet";
import { PairBatch } from "../../../../lib/ids/pair-batch";
import { bundle } from "../../../support/ccf";
import { bytesOf } from "../../../support/parquet";

function map(bytes, fields) {
  const found = { pairs: [], files: [], faults: [] };
  const batch = new PairBatch(({ refs, refCount }) => found.pairs.push(...refs.subarray(0, refCount)));
  const listener = {
    file: "hdfs://a/part",
    addReport: ({ refusal, badSamples }) =>
      found.faults.push(...[refusal ?? badSamples].flat().map(({ cause }) => cause)),
    addFile: (...file) => found.files.push(file),
  };
  const layout = {
    bundle: bundle("parquet"),
    format: "parquet",
    maxPageBytes: 2 ** 24,
    kind: "edges",
    encoding: { kind: "utf8" },
    fields,
    hasScore: false,
    checked: [],
  };
  const reader = new ParquetSplitReader(layout, {}, createParser({}, batch), listener);
  for (const chunk of [bytes.subarray(0, 3), bytes.subarray(3), Buffer.from("\n")]) reader.write(chunk);
  reader.end();
  batch.flush();
  return found;
}

const [FIRST, SECOND] = [1, 2].map((part) => bytesOf(`parts/${part}.parquet`));
const NAMES = [{ name: "src" }, { name: "DST" }];

test("columns are found by name, and each file tells its size and whether its IDs are integers", () => {
  expect(map(FIRST, NAMES)).toEqual({ pairs: [1, 2, 2, 3], files: [[FIRST.length, true]], faults: [] });
  expect(map(SECOND, NAMES)).toEqual({ pairs: [4, 3, 8, 9], files: [[SECOND.length, false]], faults: [] });
});

test.for([
  [SECOND, [{ name: "src" }, { name: "to" }], /has no column "to"/],
  [
    SECOND,
    [
      { name: "src", number: 1 },
      { name: "dst", number: 2 },
    ],
    /"src" is not its column 1/,
  ],
  [Buffer.from("src,dst\n1,2"), NAMES, /does not start as a Parquet file/],
  [bytesOf("pyarrow.parquet"), [{ name: "born" }, { name: "i64_l" }], /cannot hold IDs/],
  [bytesOf("bad/floats.parquet"), NAMES, /in row 2, /],
])("a fault is reported: %#", ([bytes, fields, cause]) => {
  expect(map(bytes, fields).faults[0]).toMatch(cause);
});

test("the copy on the mapper's disk is encrypted, and any stretch of it reads back", () => {
  const spool = new ParquetSpool();
  for (const chunk of [FIRST.subarray(0, 21), FIRST.subarray(21)]) spool.write(chunk);
  const stored = Buffer.alloc(FIRST.length);
  readSync(spool.fd, stored, 0, stored.length, 0);
  expect(stored.includes(FIRST.subarray(-8))).toBe(false);
  expect(readerOf(spool.fd)(37, 100)).toEqual(FIRST.subarray(37, 137));
  spool.close();
});
