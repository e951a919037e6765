// --write-as on every local path, and reading its files back.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
import { bundle, ccf, execute, readJson, rowsOf, scratch, tsv, utf8 } from "../support/ccf";
import { decode, decodeParts } from "../support/forms";
import { randomEdges } from "../support/graphs";
import { expectedRows } from "../support/oracle";

const EDGES = [
  ["=1+1", "007"],
  ["+1-555-0100", "1234567890123456789"],
  ['a\\"b,c', utf8("é;=2")],
  ["node", "component"],
  ["!", "# x"],
  ["!", "NULL"],
  ["x".repeat(4096), '"q"'],
];
const AS_IT_STANDS = ["--no-header", "--no-quotes", "--sep", "\\t", "--null", ""];
const ROWS = expectedRows(EDGES);

/** With standard output on a regular file. */
const ccfInto = (file, args, options) =>
  execute("sh", ["-c", `"$@" > ${file}`, "sh", process.execPath, bundle("ccf"), ...args], options);
const decodeOutput = (form, { stdout }) => decode(form, Buffer.from(stdout, "latin1"));

describe.each(["csv", "excel", "parquet"])("%s", (form) => {
  const run = [
    "run",
    "e.tsv",
    ...AS_IT_STANDS,
    "--write-as",
    form,
    ...(form === "csv" ? ["--accept", "formulas"] : []),
  ];

  test("is the same in a pipe, a file and a folder", async () => {
    const cwd = scratch({ "e.tsv": tsv(EDGES) });
    const [piped] = await Promise.all([
      ccf(run, { cwd }),
      ccfInto("file", run, { cwd }),
      ccf([...run, "-o", "out"], { cwd }),
    ]);
    const { names, rows } = await decodeOutput(form, piped);
    expect([names, rows.sort()]).toEqual([["node", "component"], ROWS]);
    expect((await decode(form, readFileSync(join(cwd, "file")))).rows.sort()).toEqual(ROWS);
    const part = `part-00000.${form === "parquet" ? "parquet" : "csv"}`;
    expect(await decodeParts(form, join(cwd, "out"))).toMatchObject({ names: [part], rows: ROWS });
    expect(readJson(cwd, "out/_summary.json").writeAs).toBe(form);
    expect((await ccf([...run, "-o", "out", "--overwrite"], { cwd })).status).toBe(0);
  });

  test("is read back by run, verify and report", async () => {
    const cwd = scratch({ "e.tsv": tsv(EDGES) });
    await ccf([...run, "-o", "out"], { cwd });
    const part = readFileSync(join(cwd, "out", `part-00000.${form === "parquet" ? "parquet" : "csv"}`));
    writeFileSync(join(cwd, "alone"), part);
    const verify = (labels, input) => ccf(["verify", "e.tsv", ...AS_IT_STANDS, "--labels", labels], { cwd, input });
    const [again, ...others] = await Promise.all([
      ccf(["run", "out", "--strict"], { cwd }),
      verify("out"),
      verify("alone"),
      verify("-", part),
      ccf(["report", "out", "-o", "report.html"], { cwd }),
    ]);
    expect(rowsOf(again.stdout)).toEqual(ROWS);
    expect(others.map(({ status, stderr }) => status && stderr)).toEqual([0, 0, 0, 0]);
  });

  test("of no rows is a header or a schema", async () => {
    const result = await ccf(["run", "-", "--write-as", form]);
    expect(await decodeOutput(form, result)).toMatchObject({ names: ["node", "component"], rows: [] });
  });
});

test.each([
  ["on disk", "parquet", ["--memory", "66M"], "on-disk"],
  ["on disk", "csv", ["--memory", "66M"], "on-disk"],
  ["by jobs", "parquet", ["--local-limit", "20000"], "resolve"],
])("%s, %s has the rows of --omit-roots", async (_, form, options, job) => {
  const edges = randomEdges(60_000, 40_000, (n) => `customer-number-${n}`);
  const cwd = scratch({ "e.tsv": tsv(edges) });
  await ccf(["run", "e.tsv", "--write-as", form, "--omit-roots", "-o", "out", ...options], { cwd });
  const members = expectedRows(edges).filter((row) => new Set(row.split("\t")).size === 2);
  expect((await decodeParts(form, join(cwd, "out"))).rows.join() === members.join()).toBe(true);
  expect(readJson(cwd, "out/_summary.json").jobs.map(({ name }) => name)).toContain(job);
});

test.each([
  ["in memory", []],
  ["on disk", ["--memory", "66M"]],
  ["by jobs", ["--local-limit", "20000"]],
])("%s, Parquet's integers stay int64", async (_, options) => {
  const edges = randomEdges(60_000, 40_000, (n) => String(n % 3 ? BigInt.asIntN(64, BigInt(n) ** 9n) : n));
  edges.push(["-9223372036854775808", "9223372036854775807"], ["-4294967296", "-1"]);
  const columnData = ["src", "dst"].map((name, i) => ({
    name,
    type: "INT64",
    data: edges.map((ids) => BigInt(ids[i])),
  }));
  const cwd = scratch({ "e.parquet": Buffer.from(parquetWriteBuffer({ columnData })) });
  await ccf(["run", "e.parquet", "--write-as", "parquet", "-o", "out", ...options], { cwd });
  const { types, rows } = await decodeParts("parquet", join(cwd, "out"));
  expect([types, rows.join() === expectedRows(edges).join()]).toEqual([["INT64", "INT64"], true]);
});

test.each([
  ["in memory", 600, []],
  ["on disk, with thresholds", 60_000, ["--memory", "66M", "--score", "3", "--thresholds", "0.5,0.9"]],
  ["by jobs", 6, ["--algorithm", "star"]],
])("%s, csv refuses a formula before it prints a byte, and prints phone numbers", async (_, nodes, options) => {
  const edges = randomEdges(nodes, (2 * nodes) / 3, (n) => `+1 (555) 010-0000 ${n}`);
  const rows = `src,dst,p\n${edges.map((ids) => `${ids},1\n`).join("")}`;
  const cwd = scratch({ good: rows, bad: `${rows}z,=cmd|x,1\n` });
  const run = (file) => ["run", file, "--columns", "src,dst", "--write-as", "csv", ...options];
  const [good, bad] = await Promise.all([ccf(run("good"), { cwd }), ccf(run("bad"), { cwd })]);
  const labels = (await decodeOutput("csv", good)).rows.map((row) => row.split("\t", 2).join("\t"));
  expect(labels.sort().join() === expectedRows(edges).join()).toBe(true);
  expect(bad).toMatchObject({
    status: 3,
    stdout: "",
    stderr: expect.stringMatching(/"=cmd\|x".*--write-as excel.*--accept formulas/),
  });
});

test("a refused formula leaves no folder, and an empty file", async () => {
  const cwd = scratch({ "e.tsv": tsv(EDGES) });
  const run = ["run", "e.tsv", ...AS_IT_STANDS, "--write-as", "csv"];
  const ended = await Promise.all([ccfInto("file", run, { cwd }), ccf([...run, "-o", "out"], { cwd })]);
  expect(ended.map(({ status }) => status)).toEqual([3, 3]);
  expect([readdirSync(cwd), readFileSync(join(cwd, "file"), "utf8")]).toEqual([["e.tsv", "file"], ""]);
});

test("excel refuses more rows than a sheet takes", async () => {
  const input = "%%MatrixMarket matrix coordinate pattern general\n1048576 1048576 1\n1 2\n";
  const run = (...options) => ccf(["run", "-", "--write-as", "excel", ...options], { input });
  const [all, members] = await Promise.all([run(), run("--omit-roots")]);
  expect(all).toMatchObject({ status: 6, stdout: "", stderr: expect.stringMatching(/1,048,576 rows.*--accept loss/) });
  expect((await decodeOutput("excel", members)).rows).toEqual(["2\t1"]);
});

test("a flipped bit in a page of Parquet is noticed", async () => {
  const { stdout } = await ccf(["run", "-", "--write-as", "parquet"], { input: "alpha\tbravo\n" });
  const input = Buffer.from(stdout.replace("bravo", "cravo"), "latin1");
  expect(await ccf(["run", "-"], { input })).toMatchObject({ status: 3, stderr: expect.stringContaining("checksum") });
});

test("several threads share one Parquet file", async () => {
  const edges = randomEdges(30_000, 20_000, (n) => String(n).padStart(700, "id-"));
  const cwd = scratch({ "e.tsv": tsv(edges) });
  await ccf(["run", "e.tsv", "--write-as", "parquet", "--memory", "256M", "-o", "out"], { cwd });
  expect((await decodeParts("parquet", join(cwd, "out"))).rows.join() === expectedRows(edges).join()).toBe(true);
});

test("IDs that are not UTF-8 make binary columns, with a warning", async () => {
  const edges = [
    ["\xe8", "a"],
    ["\xe9", "b"],
  ];
  const run = (form) => ccf(["run", "-", "--encoding", "bytes", "--write-as", form, "-q"], { input: tsv(edges) });
  const [parquet, excel] = await Promise.all([run("parquet"), run("excel")]);
  const { types, rows } = await decodeOutput("parquet", parquet);
  expect([types, rows.sort()]).toEqual([["BYTE_ARRAY", "BYTE_ARRAY"], expectedRows(edges)]);
  expect(parquet.stderr).toMatch(/not UTF-8, so the columns are binary/);
  expect(excel.stderr).toMatch(/not UTF-8, so a spreadsheet/);
});

test("a generation stays TSV, and run converts it", async () => {
  const cwd = scratch({ "e.tsv": tsv(EDGES) });
  const refresh = ["refresh", "e.tsv", ...AS_IT_STANDS, "--state", "state"];
  expect(await ccf([...refresh, "--write-as", "csv"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/ccf export STATE/),
  });
  await ccf(refresh, { cwd });
  const converted = await ccf(["run", "state/current", "--write-as", "parquet"], { cwd });
  expect((await decodeOutput("parquet", converted)).rows.sort()).toEqual(ROWS);
});

test.each([
  [["--write-as", "csv", "--output-format", "groups"], /groups/],
  [["--write-as", "parquet", "--summary", "/dev/stdout"], /would damage/],
  [["--write-as", "xlsx"], /tsv, csv, excel, parquet/],
])("%j is a usage error", async (options, says) => {
  expect(await ccf(["run", "-", ...options])).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(says),
  });
});

test("the library takes writeAs", async () => {
  const cwd = scratch({ "e.tsv": "1\t2\n" });
  await require(bundle("index")).run({ inputs: [join(cwd, "e.tsv")], output: join(cwd, "out"), writeAs: "parquet" });
  expect(await decodeParts("parquet", join(cwd, "out"))).toMatchObject({
    rows: ["1\t1", "2\t1"],
    types: ["UTF8", "UTF8"],
  });
});

test.each([[["--algorithm", "ccf"]], [["--local-limit", "0"]]])(
  "an ID that starts as a key's value does is listed and counted, with %j",
  async (options) => {
    const edges = [
      ["1", "\xffa"],
      ["\xffb", "\xffc"],
    ];
    const cwd = scratch({ "e.tsv": tsv(edges) });
    const args = ["run", "e.tsv", "--encoding", "bytes", "--omit-roots", "--summary", "summary.json", ...options];
    const { stdout } = await ccf(args, { cwd });
    expect(rowsOf(stdout)).toEqual(["\xffa\t1", "\xffc\t\xffb"]);
    expect(readJson(cwd, "summary.json")).toMatchObject({ nodes: 4, components: 2 });
  },
);
