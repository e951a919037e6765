// Parquet as pyarrow, polars, DuckDB and Spark write it, through the built product.
import { cpSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { bundle, ccf, execute, ROOT, rowsIn, rowsOf, scratch } from "../support/ccf";
import { expectedRows } from "../support/oracle";
import { bytesOf, csvOf, FIXTURES, fixture, labelsOf, scoreOf } from "../support/parquet";

const { run } = createRequire(__filename)(bundle("index"));

/** In this process, which is quicker. */
async function label(inputs, options = {}) {
  const output = join(scratch(), "out");
  await run({ inputs: [inputs].flat(), output, strict: true, ...options });
  return rowsIn(output);
}

async function print(args, options = {}) {
  const { status, stdout, stderr } = await ccf(args, { cwd: FIXTURES, ...options });
  expect(status, stderr).toBe(0);
  return rowsOf(stdout);
}

const both = (name) => [`${name}_l`, `${name}_r`];
const TEXT = ["--columns", "text_l,text_r"];
const SHARED = ["i64", "i32", "dec", "float", "text"];

describe.each([
  ["pyarrow", [...SHARED, "u64", "uuid"]],
  ["duckdb", [...SHARED, "u64", "uuid"]],
  ["polars", [...SHARED, "u64"]],
  ["spark", SHARED],
])("%s", (writer, types) => {
  const file = fixture(`${writer}.parquet`);

  test("each type of ID is exact", async () => {
    for (const type of types) expect(await label(file, { columns: both(type).join() })).toEqual(labelsOf(both(type)));
    expect(await label(file, { columns: "pair.l,pair.r" })).toEqual(labelsOf(both("i32")));
  });

  test("a clique takes lists, and an ID is its text in any type", async () => {
    const names = ["docs", "i32_l", "text_r", "dec_l"];
    expect(await label(file, { format: "cliques", columns: names.join() })).toEqual(labelsOf(names));
  });

  test("a stored 0.9 of any type passes --min-score 0.9", async () => {
    const expected = labelsOf(both("i64"), (row) => scoreOf(row) >= 0.9);
    for (const score of ["score", "score32", "price"])
      expect(await label(file, { columns: "i64_l,i64_r", score, minScore: 0.9 })).toEqual(expected);
  });

  test("dates and times link records as their text does, in a part of CSV too", async () => {
    const options = { id: "i32_l", linkOn: "born+seen,born" };
    const csv = join(scratch({ "t.csv": csvOf("i32_l", "born", "seen") }), "t.csv");
    expect(await label(file, options)).toEqual(await label(csv, options));
    const other = join(scratch({ "t.csv": csvOf("i32_r", "seen").replace("i32_r", "i32_l") }), "t.csv");
    const bySeen = { id: "i32_l", linkOn: "seen", accept: ["numbering"] };
    expect(await label([file, other], bySeen)).toEqual(await label([csv, other], bySeen));
  });
});

test.for([
  ...["checksums", "gzip", "brotli", "lz4", "zstd", "delta"].map((name) => `pyarrow-${name}.parquet`),
  ...["duckdb-v2.parquet", "spark-legacy-lz4.parquet", "spark-folders"],
])("%s is read", async (name) => {
  for (const names of [both("i64"), both("text")])
    expect(await label(fixture(name), { columns: names.join() })).toEqual(labelsOf(names));
  expect(await label(fixture(name), { format: "cliques", columns: "docs" })).toEqual(labelsOf(["docs"]));
});

test("thresholds, kinds and a largest degree give what they give for text", async () => {
  const csv = join(scratch({ "t.csv": csvOf("i64_l", "text_r", "score", "born") }), "t.csv");
  for (const more of [{ score: "score", thresholds: [0.9, 0.5] }, { kinds: "a,b" }, { maxDegree: 2 }]) {
    const options = { columns: "i64_l,text_r", ...more };
    expect(await label(fixture("pyarrow.parquet"), options)).toEqual(await label(csv, options));
  }
});

test("a folder's key is a column if it is named, and otherwise links nothing", async () => {
  const folders = fixture("spark-folders");
  expect(await label(folders, { columns: "shop,i64_l" })).toEqual(labelsOf(["shop", "i64_l"]));
  await expect(label(folders, { columns: "1,6" })).rejects.toThrow(/an unknown column, "6"/);
  const all = [...both("i64"), ...both("text"), "docs"];
  expect(await label(folders, { format: "cliques" })).toEqual(labelsOf(all));
});

test("parts may differ in their columns' order, number and type, and have no name to go by", async () => {
  const files = Object.fromEntries(
    [0, 1, 2].map((part) => [`day=${part}/00000${part}_0`, bytesOf(`parts/${part}.parquet`)]),
  );
  const cwd = scratch({ ...files, "more.csv": "src,dst\n9,007\n", _SUCCESS: "" });
  expect(await label(cwd)).toEqual(
    expectedRows([
      [1, 2, 3, 4],
      [8, 9, "007"],
    ]),
  );
});

test("the index that pandas adds is no part of a clique", async () => {
  expect(await label(fixture("indexed.parquet"), { format: "cliques" })).toEqual(expectedRows([[1, 2, 3]]));
});

test("a pipe is read, compressed too, and leaves no file", async () => {
  const env = { TMPDIR: scratch() };
  for (const input of [bytesOf("spark.parquet"), gzipSync(bytesOf("spark.parquet"))])
    expect(await print(["run", "-", ...TEXT], { input, env })).toEqual(labelsOf(both("text")));
  expect((await execute("ls", ["-A", env.TMPDIR])).stdout).toBe("");
});

test("--null, --exclude and --nodes apply to integers, and the lists may be Parquet", async () => {
  const parts = fixture("parts");
  expect(await label(parts, { null: ["2"] })).toEqual(expectedRows([[1], [3, 4], [8, 9]]));
  expect(await label(parts, { exclude: fixture("parts/1.parquet") })).toEqual(
    expectedRows([
      [3, 4],
      [8, 9],
    ]),
  );
  const edges = join(scratch({ "e.tsv": "5\t6\n" }), "e.tsv");
  expect(await label(edges, { nodes: fixture("parts/1.parquet") })).toEqual(expectedRows([[1], [2], [5, 6]]));
});

test("threads share a row group whose pages end at different rows, in memory and on disk", async () => {
  const env = { NODE_OPTIONS: `--require ${join(ROOT, "test/support/many-cores.cjs")}` };
  for (const flags of [[], ["--memory", "74M"]]) {
    const { stdout, stderr } = await ccf(["run", fixture("million.parquet"), ...flags], { env });
    const seen = new Uint8Array(1e6);
    let rows = 0;
    for (const [, node, root] of stdout.matchAll(/(.*)\t(.*)\n/g)) {
      if (+root === node - (node % 4)) seen[+node] = 1;
      rows++;
    }
    expect([seen.indexOf(0), rows], stderr).toEqual([-1, 1e6]);
    expect(/on disk/.test(stderr)).toBe(flags.length > 0);
  }
});

test("jobs, pairs, verify, explain and refresh read it", async () => {
  const cwd = scratch({ "in/1.parquet": bytesOf("parts/1.parquet"), "in/2.parquet": bytesOf("parts/2.parquet") });
  const expected = expectedRows([
    [1, 2, 3, 4],
    [8, 9],
  ]);
  const [labels, pairs, chain] = await Promise.all([
    print(["run", "in", "--algorithm", "ccf"], { cwd }),
    print(["pairs", "in"], { cwd }),
    print(["explain", "1", "4", "in"], { cwd }),
    print(["refresh", "in", "--state", "state"], { cwd }),
  ]);
  expect(labels).toEqual(expected);
  expect(pairs).toEqual(["1\t2", "2\t3", "4\t3", "8\t9"]);
  expect(chain.join("\n")).toMatch(/1\.parquet:2/);
  await print(["verify", "in", "--labels", "state/current"], { cwd });
  cpSync(fixture("bad/floats.parquet"), join(cwd, "in/3.parquet"));
  await print(["refresh", "in", "--state", "state", "--max-bad-lines", "2"], { cwd });
  expect(rowsIn(join(cwd, "state/current"))).toEqual(
    expectedRows([
      [1, 2, 3, 4, 5],
      [8, 9],
    ]),
  );
});

test("verify takes another tool's labels as Parquet", async () => {
  const cwd = scratch({ "e.tsv": "1\t1\n2\t2\n" });
  const verify = (columns) =>
    ccf(["verify", "e.tsv", "--labels", fixture("parts/1.parquet"), "--label-columns", columns, "--partition-only"], {
      cwd,
    });
  expect((await Promise.all([verify("src,dst"), verify("dst,src")])).map(({ status }) => status)).toEqual([0, 6]);
});

test("a run on text does not need the bundle", async () => {
  const root = scratch({ "e.tsv": "1\t2\n" });
  cpSync(join(ROOT, "dist"), join(root, "dist"), {
    recursive: true,
    filter: (path) => !/types|parquet\.cjs/.test(path),
  });
  const { stdout } = await execute(process.execPath, ["dist/ccf.cjs", "run", "e.tsv"], { cwd: root });
  expect(rowsOf(stdout)).toEqual(["1\t1", "2\t1"]);
});

function changed(name, change) {
  const bytes = bytesOf(name);
  change(bytes);
  return bytes;
}

const whole = bytesOf("pyarrow.parquet");
const large = bytesOf("bad/large-pages.parquet");
const hugeFooter = Buffer.concat([
  whole.subarray(0, 16),
  Buffer.alloc(17 << 20),
  Buffer.from("\0\0\x10\x01PAR1", "latin1"),
]);

test.for([
  ["cut short", whole.subarray(0, -20), {}, /has no footer: it is cut short/],
  ["cut to its first word", whole.subarray(0, 4), {}, /has no footer/],
  ["cut to nothing", "", {}, /cut short to nothing/],
  ["without its start", whole.subarray(100), {}, /does not start as a Parquet file/],
  [
    "without its middle",
    Buffer.concat([whole.subarray(0, 500), whole.subarray(15_000)]),
    { columns: "text_l,text_r" },
    /is damaged/,
  ],
  ["text, by --format parquet", "1,2\n", { format: "parquet" }, /does not start as a Parquet file/],
  [
    "a changed value",
    changed("pyarrow-checksums.parquet", (bytes) => bytes[60]++),
    { columns: "1,2" },
    /"i64_l" at byte 4 fails its checksum/,
  ],
  [
    "a damaged page",
    changed("spark.parquet", (bytes) => bytes.fill(255, 4, 12)),
    { columns: "1,2" },
    /page of column "i64_l"/,
  ],
  ["encrypted", bytesOf("bad/encrypted.parquet"), {}, /the Parquet file is encrypted/],
  ["an encrypted column", bytesOf("bad/encrypted-column.parquet"), {}, /column "src" is encrypted/],
  ["dates as IDs", whole, { columns: "born,i64_l" }, /"born" has the type DATE, which cannot hold IDs/],
  ["fractions as IDs", whole, { columns: "price,i64_l" }, /"price" holds a decimal that is not a whole number/],
  ["a list as an end", whole, { columns: "docs,i64_l" }, /holds lists.*--format cliques/],
  ["UUIDs as scores", whole, { columns: "1,2", score: "uuid_l", minScore: 0 }, /cannot hold scores/],
  ["a float that is no integer", bytesOf("bad/floats.parquet"), {}, /in row 2, column "src" holds a float.*"2.5"/],
  ["a key's float of 2^53", bytesOf("bad/floats.parquet"), { id: "dst", linkOn: "src" }, /in row 3, .*every 64-bit ID/],
  ["a float of 2^53", bytesOf("bad/floats.parquet"), { maxBadLines: 1 }, /in row 3, .*cannot hold every 64-bit ID/],
  ["deep nesting", bytesOf("bad/deep.parquet"), {}, /nested more than 64 deep/],
  ["a huge page", large, { columns: "huge,c0" }, /page takes 601 MiB, and the limit is \d+ MiB/],
  ["a page past --memory", large, { columns: "c0,c1", memory: 2 ** 27 }, /page takes 31 MiB, and the limit is 16 MiB/],
  [
    "many large pages",
    large,
    { format: "cliques", columns: "2,3,4,5,6,7", memory: 2 ** 28 },
    /more than 128 MiB in all/,
  ],
  ["a huge footer", hugeFooter, { memory: 2 ** 27 }, /footer takes 17 MiB/],
])("%s is refused by name", async ([, content, options, cause]) => {
  const failure = await label(join(scratch({ "e.parquet": content }), "e.parquet"), options).catch((error) => error);
  expect(failure).toMatchObject({ exitCode: 3, message: expect.stringMatching(cause) });
  expect(failure.message).toMatch(/e\.parquet:/);
});

test.each([
  [["--columns", "src,dst"], ["1\t1", "16777215\t1", "16777216\t2", "2\t2"], true],
  [["--id", "dst", "--link-on", "src"], ["1\t1", "2\t2"], true],
  [["--columns", "small,dst"], ["1\t1", "2\t1", "7\t1"], false],
])("a 32-bit float must be accepted if it may have been rounded: %j", async (flags, rows, isHazard) => {
  const run = (...more) => ccf(["run", "-q", fixture("bad/float32.parquet"), ...flags, ...more]);
  const { status, stdout } = await run(...(isHazard ? ["--accept", "rewritten"] : []));
  expect([status, rowsOf(stdout)]).toEqual([0, rows]);
  if (isHazard) expect((await run()).stderr).toMatch(/float32\.parquet.*16777216.* is stored as a 32-bit float/);
});
