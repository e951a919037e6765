// Folders in which a log says which files count.
import { cpSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { listLogPaths, Tables } from "../../../driver/input/listing/tables";
import { ccf, ROOT, readJson, rowsIn, rowsOf, scratch } from "../../support/ccf";
import { readPaths, recordingContext, refusal, spell } from "../../support/read";

const PEOPLE = join(ROOT, "test/fixtures/delta/people");
const edge = (src, dst) =>
  Buffer.from(
    parquetWriteBuffer({ columnData: Object.entries({ src, dst }).map(([name, id]) => ({ name, data: [id] })) }),
  );
const lines = (...actions) => actions.map((action) => `${JSON.stringify(action)}\n`).join("");
const logName = (version, ending = "json") => `t/_delta_log/${String(version).padStart(20, "0")}.${ending}`;
const add = (path, more = {}) => ({ add: { path, partitionValues: {}, ...more } });
const remove = (path) => ({ remove: { path } });
const protocol = (...readerFeatures) => ({ protocol: { minReaderVersion: 3, readerFeatures } });
const metaData = (configuration = {}, metadata = {}) => ({
  metaData: { schemaString: JSON.stringify({ fields: [{ name: "src", metadata }, { name: "dst" }] }), configuration },
});
const START = [protocol("deletionVectors", "columnMapping", "timestampNtz"), metaData()];
const FILES = { "t/a.parquet": edge("a", "b"), "t/b c+.parquet": edge("b", "c"), "t/x/c.parquet": edge("c", "d") };
const DELETED = {
  ...FILES,
  [logName(0)]: lines(...START, add("a.parquet"), add("b%20c+.parquet")),
  [logName(1)]: lines(add("x/c.parquet"), remove("a.parquet")),
  "t/never-committed.parquet": edge("d", "e"),
};

function readIn(files, inputs = "t", options = {}) {
  const root = scratch(files);
  return readPaths(
    inputs.split(" ").map((input) => join(root, input)),
    options,
  );
}

test.for([
  ["t", "b-c c-d"],
  [".", "b-c c-d"],
  ["t/*.parquet", "b-c"],
  ["t/**/*.parquet", "b-c c-d"],
  ["t/x", "c-d"],
  ["t/_delta_log t/a.parquet t/x", "c-d"],
])("the input %s has only the files that a Delta table's log counts", async ([inputs, pairs]) => {
  expect(await readIn(DELETED, inputs).then((read) => [spell(read), read.warnings])).toEqual([pairs, ""]);
});

test("a link into a Delta table does not slip by, and a CSV file in its folder is no part of it", async () => {
  const root = scratch({ ...DELETED, "t/x/dead.parquet": edge("y", "z"), "t/more.csv": "src,dst\n1,2\n" });
  symlinkSync("t/x", join(root, "link"));
  expect(spell(await readPaths([join(root, "link"), join(root, "t/more.csv")]))).toBe("c-d 1-2");
});

test("a checkpoint, partition values and a column that came later, as deltalake writes them", async () => {
  const run = (keys) => ccf(["run", PEOPLE, "--id", "id", "--link-on", keys, "--strict"]);
  const { stdout, stderr } = await run("city+tax,phone");
  expect(rowsOf(stdout), stderr).toEqual(["1\t1", "2\t1", "4\t4", "6\t6", "7\t6"]);
  const { pairs } = await readPaths([PEOPLE], { columns: "id,city" });
  expect(pairs.sort()).toEqual(["1\tKöln 1/2", "2\tKöln 1/2", "4\t4", "6\tRome", "7\tRome"]);
});

test("the log's partition values count, whatever the folders are called", async () => {
  const log = lines(...START, add("city=old/a.parquet", { partitionValues: { city: "new" } }));
  const files = { "t/city=old/a.parquet": edge("a", "b"), [logName(0)]: log };
  expect(spell(await readIn(files, "t", { columns: "src,city" }))).toBe("a-new");
});

test("a checkpoint may have sidecars, and one that lacks a part is passed over", async () => {
  const root = scratch();
  cpSync(PEOPLE, join(root, "t"), { recursive: true });
  const at = (...name) => join(root, logName(...name));
  cpSync(at(2, "checkpoint.parquet"), join(root, "t/_delta_log/_sidecars/s.parquet"));
  cpSync(at(2, "checkpoint.parquet"), at(4, "checkpoint.0000000001.0000000002.parquet"));
  rmSync(at(2, "checkpoint.parquet"));
  const checkpoint = lines(protocol("v2Checkpoint"), metaData(), { sidecar: { path: "s.parquet" } });
  writeFileSync(at(2, "checkpoint.80a083e8-0000-4000-8000-000000000000.json"), checkpoint);
  const { pairs } = await readPaths([join(root, "t")], { columns: "id,tax" });
  expect(pairs.sort()).toEqual(["1\ta", "2\ta", "4\tb", "6\tb", "7\tc"]);
});

test.for([
  ["deletion vectors", [add("x/c.parquet", { deletionVector: { storageType: "u" } }), remove("x/c.parquet")]],
  ["column mapping", [metaData({ "delta.columnMapping.mode": "name" })]],
  ["type widening", [metaData({}, { "delta.typeChanges": [{ fromType: "float", toType: "double" }] })]],
  ['the feature "catalogManaged"', [protocol("catalogManaged")]],
  ["version 4 of the protocol", [{ protocol: { minReaderVersion: 4 } }]],
  ["files outside its folder", [add("s3://elsewhere/a.parquet")]],
])("a Delta table with %s is refused", async ([feature, actions]) => {
  const read = readIn({ ...DELETED, [logName(2)]: lines(...actions) }, "t/x", { accept: ["table-files"] });
  await expect(read).rejects.toMatchObject(refusal(3, `Delta Lake table with ${feature}.*format\\("delta"\\)`));
});

test.for([
  ["its log lacks version 2", { [logName(3)]: lines(remove("x/c.parquet")) }, "t"],
  ["2.json of its log cannot be read", { [logName(2)]: '{"remove":{"path":"x/c.par' }, "t"],
  ["parquet of its log cannot be read", { [logName(1, "checkpoint.parquet")]: "PAR1" }, "t"],
  ["gone.parquet, which its log lists, is not there", { [logName(2)]: lines(add("x/gone.parquet")) }, "t/x"],
  ["lists none of the files that are named", {}, "t/a.parquet"],
])("a Delta table is refused if %s", async ([cause, more, input]) => {
  await expect(readIn({ ...DELETED, ...more }, input)).rejects.toMatchObject(refusal(3, cause));
});

test("a refresh follows the log, and keeps its generation at a commit that it cannot follow", async () => {
  const cwd = scratch({ ...FILES, [logName(0)]: lines(...START, add("a.parquet")) });
  const commit = async (version, ...actions) => {
    writeFileSync(join(cwd, logName(version)), lines(...actions));
    const { status } = await ccf(["refresh", "t", "--state", "s"], { cwd });
    return [status, readJson(cwd, "s/current/_summary.json").refresh.mode, rowsIn(join(cwd, "s/current")).join(" ")];
  };
  await commit(1, add("b%20c+.parquet"));
  expect(await commit(2, add("x/c.parquet"))).toEqual([0, "incremental", "a\ta b\ta c\ta d\ta"]);
  expect(await commit(3, remove("b%20c+.parquet"))).toEqual([0, "full", "a\ta b\ta c\tc d\tc"]);
  expect(await commit(4, protocol("unheardOf"))).toEqual([3, "full", "a\ta b\ta c\tc d\tc"]);
  expect(readdirSync(join(cwd, "s/generations")).at(-1)).toBe("000003");
});

const DATA = { "w/t/data/day=1/part-0.parquet": edge("a", "b") };

test.for([
  ["an Iceberg table", { ...DATA, "w/t/metadata/v1.metadata.json": "{}", "w/t/metadata/snap.avro": "Obj\x01" }],
  ["a Hudi table", { ...DATA, "w/t/.hoodie/hoodie.properties": "" }],
  ["the output of Spark's", { "w/t/data/day=1/part-0.csv": "a,b\n", "w/t/_spark_metadata/0": "v1" }],
  ["a Hive ACID table", { "w/t/data/day=1/delta_0000002_0000002_0000/000000_0": "a,b\n" }],
])("%s is refused from above and from within, unless its files are accepted", async ([kind, files]) => {
  for (const input of ["w", "w/t", "w/t/data", "w/t/data/*/*", "w/*/data/day=1"]) {
    await expect(readIn(files, input)).rejects.toMatchObject(refusal(3, `is ${kind}.*Export.*--accept table-files`));
    expect(spell(await readIn(files, input, { accept: ["table-files"] }))).toBe("a-b");
  }
});

test("a table is found above a URI that Hadoop spells with one slash", async () => {
  const path = "hdfs:/w/t/part-0.csv";
  const listings = [{ named: [path], files: [{ path, bytes: 1, modified: 0 }], skipped: [] }];
  const found = listLogPaths(listings).filter((log) => log.endsWith("/t/.hoodie"));
  const opened = new Tables(listings, found, false).open(listings, recordingContext().context);
  await expect(opened).rejects.toMatchObject(refusal(3, "^hdfs:///w/t is a Hudi table"));
});

test("folders that are only named like a table's are read", async () => {
  const files = {
    "metadata/x.json": "{}",
    "t/base_20240101/e.csv": "a,b\n",
    "t/delta_20240101_20240102/e.csv": "b,c\n",
  };
  expect(spell(await readIn(files))).toBe("a-b b-c");
});
