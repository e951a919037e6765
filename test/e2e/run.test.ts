// `ccf run` as a command: where its rows go, and how it ends.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ccf, execute, readJson, rowsIn, rowsOf, scratch, tsv } from "../support/ccf";
import { pathThrough, range } from "../support/graphs";
import { expectedRows } from "../support/oracle";

const EDGES = [...pathThrough([5, 4, 10, 2, 3]), [7, 8], [9, 9]];
const ROWS = expectedRows(EDGES);
const PATHS = [
  ["in memory", []],
  ["in rounds", ["--local-limit", "0"]],
  ["by CCF", ["--algorithm", "ccf"]],
];

/** A folder with `edges`, in which the temporary files go too, so that a listing shows all that a run left. */
function setUp(files = {}) {
  const cwd = scratch({ edges: tsv(EDGES), ...files });
  const run = (args, options = {}) => ccf(["run", ...args], { cwd, env: { TMPDIR: cwd }, ...options });
  return { cwd, run, list: (folder = "") => readdirSync(join(cwd, folder)).sort() };
}

test("never reads an earlier run's metrics through a pattern", async () => {
  const { run } = setUp();
  expect((await run(["*", "--metrics", "ccf.prom"])).status).toBe(0);
  const again = await run(["*", "--metrics", "ccf.prom"]);
  expect(again).toMatchObject({ status: 2, stderr: expect.stringContaining("overlaps --metrics") });
});

test("prints only rows, and ends with one line of totals, which --quiet drops", async () => {
  const { run } = setUp();
  const { status, stdout, stderr } = await run(["edges"]);
  expect([status, rowsOf(stdout)]).toEqual([0, ROWS]);
  expect(stderr).toMatch(/^ccf: 8 nodes, 3 components, largest 5, [\d.]+ s\n$/);
  expect(await run(["edges", "--quiet"])).toMatchObject({ stdout, stderr: "" });
});

describe.each(PATHS)("%s", (_, path) => {
  test("empty input gives empty output", async () => {
    const { cwd, run } = setUp({ edges: "" });
    expect(await run(["-", ...path])).toMatchObject({ status: 0, stdout: "" });
    expect((await run(["edges", "-o", "out", ...path])).status).toBe(0);
    expect(rowsIn(join(cwd, "out"))).toEqual([]);
    expect(readJson(cwd, "out/_summary.json")).toMatchObject({ nodes: 0, components: 0, largestComponent: 0 });
  });

  test("labels standard input into a folder, and leaves nothing else", async () => {
    const { cwd, run, list } = setUp();
    expect(await run(["-", "-o", "out", ...path], { input: tsv(EDGES) })).toMatchObject({ status: 0, stdout: "" });
    expect(rowsIn(join(cwd, "out"))).toEqual(ROWS);
    expect(list("out").filter((name) => !name.startsWith("part-"))).toEqual(["_SUCCESS", "_summary.json"]);
    expect(list()).toEqual(["edges", "out"]);
  });

  test("a malformed line gives exit 3 with its place, and no output", async () => {
    const { run, list } = setUp({ edges: `${tsv(pathThrough(range(3000)))}17\n1\t2\n` });
    for (const target of [[], ["-o", "out"]]) {
      const result = await run(["edges", "--summary", "summary", ...target, ...path]);
      expect(result).toMatchObject({ status: 3, stdout: "", stderr: expect.stringContaining("edges:3000: ") });
    }
    expect(list()).toEqual(["edges"]);
  });

  test("--max-component-size gives exit 6, names the component, and leaves no output", async () => {
    const { run, list } = setUp();
    const { status, stderr } = await run(["edges", "-o", "out", "--max-component-size", "4", ...path]);
    expect([status, stderr]).toEqual([6, expect.stringContaining('the component of "2" has 5 nodes')]);
    expect(list()).toEqual(["edges"]);
  });

  test("a closed pipe is success", async () => {
    const { run, list } = setUp();
    const result = await run(["edges", "-q", ...path], { started: (child) => child.stdout.destroy() });
    expect(result).toMatchObject({ status: 0, stderr: "" });
    expect(list()).toEqual(["edges"]);
  });
});

test("a component of exactly --max-component-size passes", async () => {
  expect((await setUp().run(["edges", "--max-component-size", "5"])).status).toBe(0);
});

test.each(["auto", "ccf", "star", "label-prop", "cc-mr"])(
  "%s gives exit 4 at --max-iterations, and no output",
  async (algorithm) => {
    const { run, list } = setUp({ edges: tsv(pathThrough(range(200))) });
    const limits = ["--max-iterations", "1", "--local-limit", "0"];
    const { status, stderr } = await run(["edges", "-o", "out", "--algorithm", algorithm, ...limits]);
    expect([status, stderr]).toEqual([4, expect.stringContaining("--max-iterations 1")]);
    expect(list()).toEqual(["edges"]);
  },
);

test.each([
  [[], "input"],
  [["edges", "--frobnicate"], "--frobnicate"],
  [["edges", "--algorithm", "fast"], "label-prop"],
  [["edges", "--reducers", "0"], "--reducers"],
  [["edges", "--memory", "512"], "512M"],
  [["edges", "--omit-roots", "--output-format", "groups"], "--omit-roots"],
  [["edges", "--summary", "."], "is a folder"],
  [["edges", "--summary", "-"], "/dev/stdout"],
  [["edges", "--work-dir", "out/work"], "lies in the output"],
  [["edges", "--summary", "out"], "lies in the output"],
  [["edges", "--summary", "edges/summary.json"], "is a file"],
])("%j is a usage error", async (args, words) => {
  const { run, list } = setUp();
  expect(await run([...args, "-o", "out"])).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
  expect(list()).toEqual(["edges"]);
});

test("a standard error that nobody reads changes neither the result nor the exit code", async () => {
  const { cwd, run } = setUp({ headed: "source,target\n1,2\n" });
  const started = (child) => child.stderr.destroy();
  expect((await run(["headed", "-o", "out", "--algorithm", "star"], { started })).status).toBe(0);
  expect(rowsIn(join(cwd, "out"))).toEqual(["1\t1", "2\t1"]);
  expect((await run(["missing"], { started })).status).toBe(3);
  expect((await run(["--frobnicate"], { started })).status).toBe(2);
});

describe("-o", () => {
  test("refuses an earlier output, until --overwrite replaces it whole", async () => {
    const { cwd, run, list } = setUp({ other: "1\t6\n" });
    await run(["edges", "-o", "new/out"]);
    const refused = await run(["other", "-o", "new/out"]);
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining("--overwrite") });
    expect((await run(["other", "-o", "new/out", "--overwrite", "--max-component-size", "1"])).status).toBe(6);
    expect(rowsIn(join(cwd, "new/out"))).toEqual(ROWS);
    expect((await run(["other", "-o", "new/out", "--overwrite"])).status).toBe(0);
    expect([rowsIn(join(cwd, "new/out")), list("new")]).toEqual([["1\t1", "6\t1"], ["out"]]);
  });

  test.each(["edges", "notes", "."])("--overwrite never replaces %s, which is no output", async (target) => {
    const { cwd, run, list } = setUp({ "notes/part-00000": "mine" });
    expect((await run(["edges", "-o", target, "--overwrite"])).status).toBe(2);
    expect([list(), readFileSync(join(cwd, "notes/part-00000"), "utf8")]).toEqual([["edges", "notes"], "mine"]);
  });

  test.each(["data", "data/*", "data/out"])("--overwrite refuses an output that the input %s holds", async (input) => {
    const { run } = setUp({ "data/edges": "1\t2\n" });
    expect((await run(["data", "-o", "data/out", "--overwrite"])).status).toBe(0);
    const again = await run([input, "-o", "data/out", "--overwrite"]);
    expect(again).toMatchObject({ status: 2, stderr: expect.stringContaining("overlaps -o") });
  });

  test("takes - for standard output", async () => {
    const { run, list } = setUp();
    expect([rowsOf((await run(["edges", "-o", "-"])).stdout), list()]).toEqual([ROWS, ["edges"]]);
  });
});

describe("--dry-run", () => {
  /** Pastes the commands into a shell, and returns the rows of their last job. */
  async function paste(args) {
    const name = "it's $HOME; a.csv";
    const { cwd, run, list } = setUp({ [name]: `p,from,to\n${EDGES.map((ends) => `0.5,${ends}\n`).join("")}` });
    const { status, stdout } = await run([name, "--columns", "from,to", "-o", "out", "--dry-run", ...args]);
    expect([status, list()]).toEqual([0, ["edges", name]]);
    const shell = await execute("sh", ["-e"], { cwd, input: stdout });
    expect(shell.status, shell.stderr).toBe(0);
    const last = [...stdout.matchAll(/> (\S+)\/part-00000$/gm)].at(-1)[1];
    return { rows: rowsIn(last), stdout };
  }

  test.each(["natural", "text"])("prints commands that give the labels in %s order", async (order) => {
    expect((await paste(["--order", order])).rows).toEqual(expectedRows(EDGES, order));
  });

  test("prints CCF's first iteration, and says what the rest depends on", async () => {
    const { rows, stdout } = await paste(["--algorithm", "ccf"]);
    expect(rows).toEqual(["10\t2", "3\t2", "4\t2", "5\t4", "8\t7"]);
    expect(stdout).toMatch(/# .*NewPair.*\n$/);
  });

  test("says that it leaves out the shaping of the rows", async () => {
    expect((await paste(["--omit-roots"])).stdout).toMatch(/# .*--omit-roots/);
  });
});

test("ccf pairs prints any input as plain pairs, and a lone node as a self pair", async () => {
  const cwd = scratch({ "m.csv": 'id_l,id_r,p\r\n"a, b",c,0.9\r\nd,e,0.1\r\n', groups: "1 2 3\n4\n" });
  const scored = await ccf(["pairs", "m.csv", "--score", "p", "--min-score", "0.5"], { cwd });
  expect(rowsOf(scored.stdout)).toEqual(["a, b\tc", "d\td", "e\te"]);
  const cliques = await ccf(["pairs", "groups", "--format", "cliques"], { cwd });
  expect(rowsOf(cliques.stdout)).toEqual(["1\t2", "1\t3", "4\t4"]);
});

test("each command's help has an example of it", async () => {
  const { stdout } = await ccf(["--help"]);
  const commands = [...stdout.matchAll(/^ {2}(?!help)(\w+) {2}/gm)].map(([, name]) => name);
  expect(commands).toEqual(expect.arrayContaining(["run", "pairs", "verify", "explain", "report", "generate"]));
  for (const name of commands) {
    const help = await ccf([name, "--help"]);
    expect([help.status, help.stdout]).toEqual([0, expect.stringMatching(`Examples?:\n[^]*ccf ${name}`)]);
  }
});

test("warns that CCF's pairs keep doubling, even when quiet", async () => {
  const { run } = setUp({ edges: tsv(pathThrough(range(200))) });
  const { stderr } = await run(["edges", "--algorithm", "ccf", "--max-iterations", "5", "--quiet"]);
  expect(stderr).toMatch(/^ccf: warning: CCF's pairs keep doubling.*--algorithm auto/);
});

test.each([
  ["run", []],
  ["refresh", ["--state", "state"]],
])("%s takes --metrics for a local file, and writes no file by any other name", async (command, flags) => {
  const cwd = scratch({ edges: tsv(EDGES) });
  const attempt = (path) => ccf([command, "edges", ...flags, "--metrics", path], { cwd });
  for (const path of ["hdfs:///ccf.prom", "-"]) {
    expect(await attempt(path)).toMatchObject({ status: 2, stderr: expect.stringContaining("--metrics take a") });
  }
  expect(readdirSync(cwd)).toEqual(["edges"]);
  expect((await attempt(`file://${cwd}/ccf.prom`)).status).toBe(0);
  expect(readFileSync(join(cwd, "ccf.prom"), "utf8")).toContain("\nccf_nodes 8\n");
});
