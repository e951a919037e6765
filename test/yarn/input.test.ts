// Input that mappers read in place, on HDFS.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readJson, rowsIn, rowsOf, scratch, utf8 } from "../support/ccf";
import { beforeEachTask, IN_LOCAL_MODE, splitsOf, useHadoop } from "../support/hadoop";
import { expectedRows } from "../support/oracle";

const hadoop = useHadoop("yarn");

const EDGES = Array.from({ length: 60 }, (_, i) => [`Doe, "${i}"`, i % 3 ? `#café${i % 7}` : `${i}`]);
const ROWS = EDGES.map(([a, b], i) => `${i},0.9,"${a.replaceAll('"', '""')}",${b}\r\n`);
const HEADER = "Matches for March\r\n,score,id_l,id_r\r\n";
const MANY = Array.from({ length: 50_000 }, (_, i) => `${i}\t${(i * 2654435761) % 1e9}\n`).join("");
const PAIRS = Array.from({ length: 100 }, (_, i) => [`a${i}`, `a${i + 100}`]);
const bzip2 = (input) => execFileSync("bzip2", ["-1"], { input });
const cut = (bytes) => bytes.subarray(0, Math.floor(0.7 * bytes.length));

const FILES = {
  "csv/dt=1/part-0.csv": `\ufeff${HEADER}${ROWS.slice(0, 40).join("")}60,0.1,low,0\r\n61,1,NULL,lone\r\n62,1,deny,0`,
  "csv/dt=Köln/part-0.csv.gz": gzipSync(HEADER + ROWS.slice(40).join("")),
  "csv/dt=Köln/part-1.csv": "",
  "csv/dt=3/streams.csv.bz2": Buffer.concat([bzip2(HEADER), bzip2(""), bzip2("63,1,two,streams\r\n")]),
  "csv/_SUCCESS": "",
  ...Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`bad/${i + 10}.csv`, `src,dst,w\n${i},a,1\n`])),
  "bad/20.csv": "w,src,dst\n",
  "bad/30.csv": "src,dst,w\nbroken\n",
  "late-break.csv": `src,dst,note\n${"1,2,\n".repeat(20_000)}3,4,"two\n5,6,lines"\n`,
  "marks.csv": 'src,dst,p\n1,2,0.5\n2,3,"1,500"\n',
  "marked/1.csv": "# by Ann, today\nsrc,dst\n# 1 Laundry,a\n# note\n",
  "marked/2.csv": "# by Bo, later\nsrc,dst\na,b\n",
  "one-bad.csv": `src,dst\n${PAIRS.map((pair) => `${pair}\n`).join("")}broken\n`,
  "hazards/a.csv": `ltable_id,rtable_id,label\n${PAIRS.map((pair) => `${pair},1\n`).join("")}`,
  "hazards/b.csv": "ltable_id,rtable_id,label\na100,None,1\n7.0,b,0\n",
  "graph.mtx": "%%MatrixMarket matrix coordinate pattern general\n4 4 1\n3 2\n",
  "wide.csv": Buffer.from("\ufeffsrc,dst\n1,2\n", "utf16le"),
  "cut-gzip/a.tsv": "1\t2\n",
  "cut-gzip/b.tsv.gz": cut(gzipSync(MANY)),
  "cut-bzip2/a.tsv": "1\t2\n",
  // It lacks only its end mark, as if it were cut after a block.
  "cut-bzip2/b.tsv.bz2": bzip2(MANY).subarray(0, -10),
  "blocks/a.tsv": "1\t2\n",
  "blocks/b.tsv.snappy": "\0\0",
};

let folder = "";
async function run(name, ...args) {
  folder ||= await hadoop.upload(FILES);
  return hadoop.ccf(["run", `${folder}/${name}`, ...args]);
}

test("a folder of CSV with titles and headers, in several splits, with scores and lists", async () => {
  const local = scratch({ deny: "deny\n", nodes: "extra\n" });
  const lists = ["--exclude", `${local}/deny`, "--nodes", `${local}/nodes`, "--summary", `${local}/summary.json`];
  // On YARN, since local mode cuts a file of HDFS only at its blocks.
  const splits = [...splitsOf(400), ...beforeEachTask(`echo "$mapreduce_map_input_start" >> ${local}/starts`)];
  const { status, stdout, stderr } = await run("csv", "--score", "score", "--min-score", "0.5", ...lists, ...splits);
  expect(status, stderr).toBe(0);
  const lone = ["low", "lone", "extra"].map((id) => [id, id]);
  expect(rowsOf(stdout)).toEqual(expectedRows([...EDGES.map((ids) => ids.map(utf8)), ["two", "streams"], ...lone]));
  const summary = readJson(local, "summary.json");
  expect(summary).toMatchObject({ edges: 61, skipped: { headers: 6, nulls: 1, excluded: 1, lowScores: 1 } });
  expect(new Set(readFileSync(`${local}/starts`, "utf8").match(/\d+/g)).size).toBeGreaterThan(2);
});

test("bad lines come with samples, and another header is one also where small files share a task", async () => {
  const { status, stdout, stderr } = await run("bad", ...IN_LOCAL_MODE, "--max-bad-lines", "1");
  expect([status, stdout], stderr).toEqual([3, ""]);
  expect(stderr).toContain("2 bad lines, and --max-bad-lines allows 1");
  expect(stderr).toContain('header is not that of the first file: "w,src"');
  expect(stderr).toContain("expected 2 columns, found 1.");
});

test.for([
  [[], ["finish"]],
  [
    ["--local-limit", "2", "--reducers", "2"],
    ["small-star", "large-star", "resolve"],
  ],
])("skipped lines and the census cost no job, with %j", async ([flags, names]) => {
  const out = `${scratch()}/out`;
  const { stderr } = await run("one-bad.csv", ...IN_LOCAL_MODE, "--max-bad-lines", "1", "-o", out, ...flags);
  expect(stderr).toMatch(/skipped .*one-bad\.csv:\d+: .*"broken"/);
  expect(rowsIn(out)).toEqual(expectedRows(PAIRS));
  const { jobs, sizeHistogram } = readJson(out, "_summary.json");
  expect([jobs.map(({ name }) => name), sizeHistogram]).toEqual([names, { 2: PAIRS.length }]);
});

test("mappers keep a marked row of the header's width, and refuse two decimal marks", async () => {
  const marked = await run("marked", ...IN_LOCAL_MODE);
  expect(rowsOf(marked.stdout), marked.stderr).toEqual(["# 1 Laundry", "a", "b"].map((id) => `${id}\t# 1 Laundry`));
  const marks = await run("marks.csv", ...IN_LOCAL_MODE, "--score", "p", "--min-score", "1");
  expect([marks.status, marks.stderr]).toEqual([3, expect.stringContaining('the score "1,500" has a comma')]);
});

test("Matrix Market's size line is no edge, and its nodes get rows", async () => {
  const { stdout, stderr } = await run("graph.mtx", ...IN_LOCAL_MODE);
  expect(rowsOf(stdout), stderr).toEqual(["1\t1", "2\t2", "3\t2", "4\t4"]);
});

test("UTF-16, which mappers cannot read, is staged", async () => {
  const { stdout, stderr } = await run("wide.csv", ...IN_LOCAL_MODE);
  expect(stderr).toContain("wide.csv: Hadoop cannot read UTF-16LE text in place, so the driver reads the input.");
  expect(rowsOf(stdout)).toEqual(["1\t1", "2\t1"]);
});

test.for([
  ["hazards", /"None".*--accept markers.*"7\.0".*--accept rewritten.*"a100".*--kinds left,right.*--score label/s],
  ["late-break.csv", /late-break\.csv.*Hadoop cannot read a line break inside quotes/],
  ["bad", /the rows below the header "w,src" would be read with/],
  ["cut-gzip", /b\.tsv\.gz: this is a truncated gzip file/],
  ["cut-bzip2", /b\.tsv\.bz2: this is a truncated bzip2 file/],
  ["blocks", /b\.tsv\.snappy: ccf does not read text in/],
])("%s is refused by name", async ([name, message]) => {
  const { status, stdout, stderr } = await run(name, ...IN_LOCAL_MODE, "--max-bad-lines", "9");
  expect([status, stdout, stderr]).toEqual([3, "", expect.stringMatching(message)]);
});
