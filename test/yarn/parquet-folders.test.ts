// Parquet that mappers read in place, on HDFS.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { ROOT, readJson, rowsOf, scratch, utf8 } from "../support/ccf";
import { IN_LOCAL_MODE, splitsOf, useHadoop } from "../support/hadoop";
import { expectedRows } from "../support/oracle";
import { bytesOf, labelsOf } from "../support/parquet";

const hadoop = useHadoop("yarn");

/** The file with 1 MiB of every byte before its footer, which makes it too large for the driver to fetch. */
function padded(bytes) {
  const footer = bytes.length - 8 - bytes.readUInt32LE(bytes.length - 8);
  const filler = Buffer.alloc(2 ** 20, Buffer.from([13, 10, 9, ...Array(256).keys()]));
  return Buffer.concat([bytes.subarray(0, footer), filler, bytes.subarray(footer)]);
}

const BY_FOLDER = [
  ["张三", "a"],
  ["李四", "b"],
];
const withDst = (id) => Buffer.from(parquetWriteBuffer({ columnData: [{ name: "dst", type: "STRING", data: [id] }] }));

const FILES = {
  ...Object.fromEntries(BY_FOLDER.map(([src, dst]) => [`folders/src=${src}/1.parquet`, withDst(dst)])),
  "parts/1.parquet": padded(bytesOf("parts/1.parquet")),
  "parts/2.parquet": bytesOf("parts/2.parquet"),
  "parts/more.csv": "src,dst\n9,007\n",
  ...Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`many/${i + 100}_0`, bytesOf("pyarrow-zstd.parquet")])),
  "cut/1.parquet": bytesOf("parts/1.parquet"),
  "cut/2.parquet": bytesOf("parts/2.parquet").subarray(0, -20),
};

let folder = "";
async function run(name, ...args) {
  folder ||= await hadoop.upload(FILES);
  const cwd = scratch();
  const ended = await hadoop.ccf(["run", `${folder}/${name}`, "--summary", "summary.json", ...args], { cwd });
  return { ...ended, rows: rowsOf(ended.stdout), summary: ended.status === 0 ? readJson(cwd, "summary.json") : {} };
}

test("a job fetches the footer, no file is cut, parts may differ, and text may lie beside them", async () => {
  const { rows, stderr, summary } = await run("parts", ...splitsOf(4000), ...IN_LOCAL_MODE);
  expect(rows, stderr).toEqual(
    expectedRows([
      [1, 2, 3, 4],
      [8, 9, "007"],
    ]),
  );
  expect([summary.jobs[0].name, summary.edges]).toEqual(["footer", 5]);
});

test("small files of any name share a mapper", async () => {
  const { rows, stderr } = await run("many", "--format", "cliques", "--columns", "docs,i64_l", ...IN_LOCAL_MODE);
  expect(rows, stderr).toEqual(labelsOf(["docs", "i64_l"]));
});

test("a Delta table is read by its log, and text takes a column from its folders", async () => {
  const people = join(ROOT, "test/fixtures/delta/people");
  const names = readdirSync(people, { recursive: true }).filter((name) => /\.(json|parquet)$/.test(name));
  const at = await hadoop.upload({
    ...Object.fromEntries(names.map((name) => [`people/${name}`, readFileSync(join(people, name))])),
    "text/city=Rome/1.csv": "id,tax\n1,a\n2,a\n",
    "text/city=Bern/1.csv": "id,tax\n3,a\n",
  });
  const link = (input, keys) =>
    hadoop.ccf(["run", `${at}/${input}`, "--id", "id", "--link-on", keys, ...IN_LOCAL_MODE]);
  const table = await link("people/city=*", "city+tax,phone");
  expect(rowsOf(table.stdout), table.stderr).toEqual(expectedRows([[1, 2], [4], [6, 7]]));
  const text = await link("text", "city+tax");
  expect(rowsOf(text.stdout), text.stderr).toEqual(expectedRows([[1, 2], [3]]));
});

test("a later file that is cut short is refused by name", async () => {
  const { status, stderr } = await run("cut", ...IN_LOCAL_MODE);
  expect([status, stderr]).toEqual([3, expect.stringMatching(/cut\/2\.parquet: the Parquet file has no footer/)]);
});

test("with no locale on the NodeManager, and the driver's not installed, folders keep their letters", async () => {
  folder ||= await hadoop.upload(FILES);
  const args = ["run", `${folder}/folders`, "--columns", "src,dst", "--write-as", "csv", "-o", `${folder}/Köln/out`];
  const { status, stderr } = await hadoop.ccf(args, { env: { LC_ALL: "", LC_CTYPE: "", LANG: "xx_YY.UTF-8" } });
  expect(status, stderr).toBe(0);
  const rows = (await hadoop.rowsIn(`${folder}/Köln/out`)).map((row) => row.trim().replace(",", "\t"));
  expect(rows.filter((row) => row !== "node\tcomponent")).toEqual(expectedRows(BY_FOLDER.map((ids) => ids.map(utf8))));
});
