// The reader through the built command: its flags, exit codes, counts and limits.
import { readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { bundle, ccf, execute, readJson, rowsOf, scratch } from "../support/ccf";

const run = (files, args, options = {}) => ccf(["run", ...args], { cwd: scratch(files), ...options });

test("every input option reaches the reader, and what is skipped is counted twice", async () => {
  const lines = ["! note", "p:to:from", "0,9:a:caf\xe9", "0,1:a:b", "1:c:none", "1:d:-", "", "cut", ":e:e"];
  const cwd = scratch({ edges: Buffer.from(lines.join("\r\n"), "latin1"), nodes: "z\n", deny: "none\n" });
  const flags = "--sep : --header --comment ! --encoding latin1 --columns from,to --score p --min-score 0,5";
  const more = "--nodes nodes --exclude deny --null - --null x --max-bad-lines 1 --summary summary.json";
  const { status, stdout, stderr } = await ccf(["run", "edges", ...`${flags} ${more}`.split(" ")], { cwd });
  expect(status).toBe(0);
  expect(rowsOf(stdout)).toEqual(["a\ta", "b\tb", "c\tc", "caf\xc3\xa9\ta", "d\td", "e\te", "z\tz"]);
  const { edges, skipped } = readJson(cwd, "summary.json");
  const kinds = ["badLines", "nulls", "excluded", "lowScores", "missingScores", "headers", "comments", "blankLines"];
  expect([edges, skipped]).toEqual([1, Object.fromEntries(kinds.map((kind) => [kind, 1]))]);
  expect(stderr).toContain('skipped edges:8: expected 3 columns, found 1: "cut".');
  expect(/skipped 1 bad line.*/.exec(stderr)[0].match(/\b1 /g)).toHaveLength(kinds.length);
});

test("a quoted glob and compressed standard input are read together", async () => {
  const files = { "in/a.csv": "src,dst\n1,2\n", "in/day/b.csv": "src,dst\n2,3\n", "in/notes.txt": "x y\n" };
  const { stdout } = await run(files, ["in/**/*.csv", "-"], { input: gzipSync("3\t4\n") });
  expect(rowsOf(stdout)).toEqual(["1\t1", "2\t1", "3\t1", "4\t1"]);
});

test("IDs that look like comments, headers, quotes or nulls survive between jobs", async () => {
  const text = 'src,dst\n# a,"""q"""\n"""q""",NULL\nNULL,\\N\n\\N,source\nsource,target\n';
  const flags = ["--comment", "", "--null", "", "--algorithm", "ccf", "--reducers", "1"];
  const { stdout } = await run({ "e.csv": text }, ["e.csv", ...flags]);
  expect(rowsOf(stdout)).toEqual(['"q"', "# a", "NULL", "\\N", "source", "target"].map((id) => `${id}\t"q"`));
});

test("--quiet keeps the warnings", async () => {
  const { stderr } = await run({ "e.csv": "src,dst\n1,2\n", "none/_SUCCESS": "" }, ["e.csv", "none", "--quiet"]);
  expect(stderr).toMatch(/^ccf: warning: none holds no input file[^\n]*\n$/);
});

test.for([
  ["absent.csv", 3, /absent\.csv: no such file/],
  ["*.tsv", 3, /\*\.tsv: no file matches/],
  ["cut.gz", 3, /cut\.gz: this is a truncated gzip file/],
  ["e.csv --columns src,dest", 2, /unknown column, "dest"/],
  ["e.csv --min-score 1", 2, /needs --score/],
])("%s exits %i and prints no row", async ([args, code, message]) => {
  const files = { "e.csv": "src,dst\n1,2\n", "cut.gz": gzipSync("1 2\n".repeat(1e6)).subarray(0, -9) };
  const { status, stdout, stderr } = await run(files, args.split(" "));
  expect([status, stdout]).toEqual([code, ""]);
  expect(stderr).toMatch(message);
});

test("a missing decompressor is named", async () => {
  const { status, stderr } = await run({ e: Buffer.from("\xfd7zXZ\0", "latin1") }, ["e"], { env: { PATH: scratch() } });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/xz file.*Install it/)]);
});

test.for([
  ["no line break", "x".repeat(2000), /e:1: the line is longer than 64 MiB/],
  ["no line break after some rows", `${"1 2\n".repeat(500)}3 `, /e:501: the line is longer than 64 MiB/],
  ["a quote that never closes", `src,dst\n1,"2\n${"3,4\n".repeat(500)}`, /e:2: a quote opens and does not close/],
])("a gigabyte with %s is refused in little memory", async ([, start, message]) => {
  const cwd = scratch({
    e: start,
    "peak.cjs": 'process.on("exit", () => console.log(process.resourceUsage().maxRSS));',
  });
  truncateSync(join(cwd, "e"), 2 ** 30);
  const { status, stdout, stderr } = await ccf(["run", "e"], { cwd, env: { NODE_OPTIONS: "--require ./peak.cjs" } });
  expect([status, stderr]).toEqual([3, expect.stringMatching(message)]);
  expect(Number.parseInt(stdout, 10) / 1024).toBeLessThan(400);
});

test.for(["labels", "groups"])("an output of %s reads back as it stands", async (format) => {
  const ids = ['"a"', "#", "# b", "1.0", "NA", "NULL", "\\N", "source", "target"];
  const cwd = scratch({ e: `${ids.join("\t")}\nx\n`, deny: "NULL\n" });
  const flags = [
    "--format",
    "cliques",
    "--sep",
    "\t",
    "--comment",
    "",
    "--null",
    "",
    "--no-header",
    "--accept",
    "markers,rewritten",
  ];
  await ccf(["run", "e", ...flags, "-o", "out", ...(format === "groups" ? ["--output-format", format] : [])], { cwd });
  const rows = [...ids.map((id) => `${id}\t"a"`), "x\tx"].sort();
  for (const input of ["out", "out/part-*"]) {
    const { stdout, stderr } = await ccf(["run", input, "--strict", "--quiet"], { cwd });
    expect([rowsOf(stdout), stderr]).toEqual([rows, ""]);
  }
  const { stdout } = await ccf(["run", "out", "--exclude", "deny"], { cwd });
  expect(rowsOf(stdout)).toEqual(rows.filter((row) => !row.startsWith("NULL")));
});

test.for([
  ["> pairs.tsv", 0],
  ["> pairs.tsv 2> zz.log", 0],
  ["| tee pairs.tsv > /dev/null", 0],
  [">> a.tsv", 2],
])("ccf pairs . %s does not read what it writes", async ([redirection, code]) => {
  const edges = "1\t2\n".repeat(600_000);
  const cwd = scratch({ "a.tsv": edges, "pairs.tsv": "" });
  const script = `ulimit -f 20000; "$0" "$1" pairs . ${redirection}`;
  const { status } = await execute("sh", ["-c", script, process.execPath, bundle("ccf")], { cwd });
  expect([status, readFileSync(join(cwd, code === 0 ? "pairs.tsv" : "a.tsv")).length]).toEqual([code, edges.length]);
});

test.for(["--exclude", "--nodes", "--link-on"])("a second %s does not replace the first", async (option) => {
  const cwd = scratch({ edges: "id,a,b\n1,x,y\n", a: "x\n", b: "y\n" });
  const { status, stderr } = await ccf(["pairs", "edges", "--id", "id", option, "a", option, "b"], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining("is given twice")]);
});
