// Records, kinds, hubs and thresholds against a plain model, by each way of solving.
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { bundle, ccf, execute, ROOT, readJson, rowsIn, rowsOf, scratch } from "../support/ccf";
import { range, seededRandom } from "../support/graphs";
import { expectedRows } from "../support/oracle";
import { blocksOf } from "../support/pages";
import { anyTable, csvOf, expectedRun, filesOf, flagsOf, solveModel } from "../support/records";

const factor = Number(process.env.CCF_TEST_RUNS ?? 1);

async function expectModel(table, solving = [], cwd = scratch(filesOf(table)), input = "in.csv") {
  const { status, stderr } = await ccf(["run", input, ...flagsOf(table), ...solving, "-o", "out"], { cwd });
  expect(status, stderr).toBe(0);
  const { rows, summary } = expectedRun(table);
  expect(rowsIn(join(cwd, "out"))).toEqual(rows);
  expect(readJson(cwd, "out/_summary.json")).toMatchObject(summary);
  return { cwd, stderr };
}

test("every mix of options equals the model in memory, and verify and pairs agree", async () => {
  const agree = async (table) => {
    const { cwd } = await expectModel(table);
    const flags = flagsOf(table);
    const [verified, pairs] = await Promise.all([
      ccf(["verify", "in.csv", ...flags, "--labels", "out"], { cwd }),
      table.thresholds ? undefined : ccf(["pairs", "in.csv", ...flags], { cwd }),
    ]);
    expect(verified.status, verified.stdout + verified.stderr).toBe(0);
    const edges = pairs && rowsOf(pairs.stdout).map((row) => row.split("\t"));
    if (edges) expect(expectedRows(edges, table.order)).toEqual(expectedRun(table).rows);
  };
  await fc.assert(fc.asyncProperty(anyTable, agree), { seed: 17, numRuns: 12 * factor, endOnFailure: true });
});

test.for([[["--algorithm", "ccf", "--reducers", "1"]], [["--local-limit", "3"]]])(
  "and by jobs, with %j",
  async ([solving]) => {
    const few = anyTable.map((table) => ({ ...table, thresholds: table.thresholds?.slice(0, 2) }));
    const property = fc.asyncProperty(few, async (table) => void (await expectModel(table, solving)));
    await fc.assert(property, { seed: 3, numRuns: 2 * factor, endOnFailure: true });
  },
);

test("a refresh after each new file equals the model of all rows, and reads only that file unless hubs are cut", async () => {
  const follow = async (table) => {
    const cwd = scratch({ ...filesOf(table), "in/.keep": "" });
    const half = Math.ceil(table.rows.length / 2);
    for (const [day, rows] of [table.rows.slice(0, half), table.rows.slice(half)].entries()) {
      writeFileSync(join(cwd, `in/${day}.csv`), csvOf(rows));
      const { status, stderr } = await ccf(["refresh", "in", ...flagsOf(table), "--state", "state"], { cwd });
      expect(status, stderr).toBe(0);
    }
    const { rows, summary } = expectedRun(table);
    const refresh = { mode: table.maxDegree === undefined ? "incremental" : "full" };
    expect(rowsIn(join(cwd, "state/current"))).toEqual(rows);
    expect(readJson(cwd, "state/current/_summary.json")).toMatchObject({ ...summary, refresh });
  };
  const tables = anyTable.filter(({ rows, thresholds }) => rows.length > 1 && !thresholds);
  await fc.assert(fc.asyncProperty(tables, follow), { seed: 5, numRuns: 4 * factor, endOnFailure: true });
});

test.for(["jsonl", "parquet"])("and so does the same table as %s, with its rows reversed", async (format) => {
  const agree = async (table) => {
    const decode = (name, cell) => (cell === "" ? null : name === "p" ? +cell : Buffer.from(cell, "latin1").toString());
    const names = Object.keys(table.rows[0]);
    const rows = table.rows.toReversed().map((row) => Object.fromEntries(names.map((n) => [n, decode(n, row[n])])));
    const columnData = names.map((name) => ({
      name,
      data: rows.map((row) => row[name]),
      type: name === "p" ? "DOUBLE" : "STRING",
    }));
    const content =
      format === "jsonl"
        ? rows.map((row) => `${JSON.stringify(row)}\n`).join("")
        : Buffer.from(parquetWriteBuffer({ columnData }));
    await expectModel(table, [], scratch({ ...filesOf(table), [`in.${format}`]: content }), `in.${format}`);
  };
  await fc.assert(fc.asyncProperty(anyTable, agree), { seed: 7, numRuns: 4 * factor, endOnFailure: true });
});

/** Long IDs, ascending integers and sparse ones. A few of them, and of the values, are far commoner than the rest. */
function largeRows(count) {
  const roll = seededRandom(5);
  const spell = (n) => [`${n}`, `${n * 7919}`, `customer-${n}@example.com`.padEnd(n % 200, "x")][n % 3];
  const pick = (row) => spell(roll(40) === 0 ? roll(12) : roll(4 + Math.ceil(1.5 * row)));
  return range(count).map((row) => ({
    l: pick(row),
    r: pick(row),
    id: pick(row),
    email: pick(row),
    p: roll(100) / 100,
  }));
}

test.for([
  { maxDegree: 2 },
  { thresholds: [0.5, 0.1, 0.9] },
  { linkOn: "email,l/r", maxDegree: 3, thresholds: [0.7, 0.2] },
  { linkOn: "email,l+r", order: "text" },
])("a larger table equals the model past memory too, with %j", async (options) => {
  const { stderr } = await expectModel({ rows: largeRows(25_000), ...options }, ["--memory", "66M"]);
  expect(stderr).toContain("kept on disk");
});

test("a node with more pairs than memory holds is counted by its distinct neighbours", async () => {
  const repeats = (l, count, distinct) => range(count).map((i) => ({ l, r: `${l}${i % distinct}` }));
  const rows = [...repeats("a", 40_000, 3), ...repeats("b", 40_000, 4), ...repeats("c", 9000, 9000)];
  await expectModel({ rows, maxDegree: 3 }, ["--memory", "1M"]);
});

test("sixteen thresholds over the longest IDs give whole rows", async () => {
  const idOf = (n) => String(1000 - n).padEnd(4096, "x");
  const rows = range(40).map((n) => ({ l: idOf(n), r: idOf(n + 1), p: n % 17 }));
  await expectModel({ rows, thresholds: range(16, 1) });
});

const SCORED = { "in.csv": "l,r,p\n1,2,0.99\n2,3,0.9\n3,4,0.5\n5,6,0.2\n" };
const THRESHOLDS = ["in.csv", "--score", "p", "--thresholds", "0.9,0.1"];

test.for(["tsv", "csv", "parquet"])("verify finds a wrong column of thresholds, written as %s", async (writeAs) => {
  const cwd = scratch({ ...SCORED, "other.csv": SCORED["in.csv"].replace("0.2", "0.05") });
  const { stdout } = await ccf(["run", ...THRESHOLDS, "--write-as", writeAs], { cwd });
  const input = Buffer.from(stdout, "latin1");
  if (writeAs === "csv") expect(stdout).toMatch(/^node,component_0_9,component_0_1\r\n/);
  expect(await ccf(["verify", ...THRESHOLDS, "--labels", "-"], { cwd, input })).toMatchObject({ status: 0 });
  const wrong = await ccf(["verify", ...THRESHOLDS.with(0, "other.csv"), "--labels", "-"], { cwd, input });
  expect(wrong).toMatchObject({
    status: 6,
    stderr: expect.stringContaining("at the threshold 0.1, the labels are wrong"),
  });
});

test("verify counts degrees for itself", async () => {
  const cwd = scratch({ edges: "h a\nh b\nh c\n" });
  writeFileSync(join(cwd, "labels"), (await ccf(["run", "edges", "--max-degree", "3"], { cwd })).stdout);
  expect((await ccf(["verify", "edges", "--labels", "labels", "--max-degree", "2"], { cwd })).status).toBe(6);
});

test.for([
  [["run", "in.csv", "--thresholds", "1"], /needs --score/],
  [["run", ...THRESHOLDS, "--min-score", "1"], /one of the two/],
  [["run", ...THRESHOLDS, "--thresholds", "0,9,0,8"], /0 twice.*with a point/],
  [["run", ...THRESHOLDS, "--thresholds", range(15, 1).join()], /1 to 16 values, not 17/],
  [["run", ...THRESHOLDS, "--omit-roots"], /follows one labelling/],
  [["run", ...THRESHOLDS, "--dry-run"], /one labelling/],
  [["refresh", ...THRESHOLDS, "--state", "state"], /refresh cannot take --thresholds/],
  [["pairs", ...THRESHOLDS], /one graph/],
  [["explain", "1", "2", ...THRESHOLDS], /one threshold/],
  [["run", "in.csv", "--format", "cliques", "--max-degree", "2"], /cliques has none/],
])("%j is refused", async ([args, stderr]) => {
  expect(await ccf(args, { cwd: scratch(SCORED) })).toMatchObject({ status: 2, stderr: expect.stringMatching(stderr) });
});

const PEOPLE = {
  rows: [
    ...range(9).map((id) => ({ id, email: "no@x", phone: id < 4 ? "000" : `5${id}`, mobile: "" })),
    { id: 8, email: "no@x", phone: "", mobile: "" },
    { id: 9, email: "z@x", phone: "", mobile: "58" },
    ...range(3, 20).map((id) => ({ id, email: "far@x", phone: "", mobile: "" })),
  ].map((row) => ({ ...row, id: `r${row.id}` })),
  linkOn: "email,phone/mobile",
};

test.for([
  [[], 'share in it: email "no@x" (9 records), phone/mobile "000" (4 records), phone/mobile "58" (2 records). List'],
  [
    ["--local-limit", "9", "--output-format", "groups"],
    'in it: email "no@x" (9 records), phone/mobile "000" (4 records),',
  ],
  [["--max-degree", "5", "--omit-roots"], 'in it: phone/mobile "000" (4 records). List'],
])("a component over --max-component-size is named with its commonest values, with %j", async ([flags, said]) => {
  const args = ["run", "in.csv", ...flagsOf(PEOPLE), "--max-component-size", "3", ...flags];
  const failed = await ccf(args, { cwd: scratch(filesOf(PEOPLE)) });
  expect(failed).toMatchObject({ status: 6, stdout: "", stderr: expect.stringContaining(said) });
});

test("or with its most linked IDs, at the highest threshold that is too low", async () => {
  const cwd = scratch({ "in.csv": "l,r,p\nh,a,0.6\nh,b,0.6\nb,h,0.7\nh,c,0.9\nh,d,0.2\nx,y,1\nx,z,1\n" });
  const args = ["run", "in.csv", "--score", "p", "--thresholds", "0.1,0.5,0.8", "--max-component-size", "3"];
  const { stderr } = await ccf(args, { cwd });
  expect(stderr).toMatch(/at the threshold 0.5, the component of "a" has 4 nodes.*in it: "h" \(3 neighbours\)\. List/);
  const input = readFileSync(join(cwd, "in.csv"));
  // Thresholds keep the edges, and a plain run does not.
  expect((await ccf(args.with(1, "-"), { cwd, input })).stderr).toContain('"h" (3 neighbours)');
  const piped = await ccf(args.toSpliced(4, 2, "--min-score", "0.5").with(1, "-"), { cwd, input });
  expect(piped).toMatchObject({ status: 6, stderr: expect.stringContaining("Give the input as a file") });
});

test("explain shows each shared value with its column and line, and follows --max-degree", async () => {
  const cwd = scratch(filesOf(PEOPLE));
  const explain = (table) => ccf(["explain", "r4", "r9", "in.csv", ...flagsOf(table)], { cwd });
  const steps = (await explain(PEOPLE)).stdout.split("\n").map((row) => row.split("\t").slice(0, 3).join(" "));
  expect(steps.slice(0, 4)).toEqual([
    "r4 email=no@x in.csv:6",
    "email=no@x r8 in.csv:10",
    "r8 phone=58 in.csv:10",
    "mobile=58 r9 in.csv:12",
  ]);
  expect(solveModel({ ...PEOPLE, maxDegree: 5 }).components).toContainEqual(["r4"]);
  expect((await explain({ ...PEOPLE, maxDegree: 5 })).status).toBe(6);
});

test("the manual's way from customers to clusters prints what the manual shows", async () => {
  const cwd = scratch();
  cpSync(join(ROOT, "examples"), join(cwd, "examples"), { recursive: true });
  symlinkSync(bundle("ccf"), join(cwd, "ccf"));
  const page = readFileSync(join(ROOT, "docs/records.md"), "utf8");
  const squeeze = (text) => text.replace(/\s+/g, " ").trim();
  for (const block of blocksOf("docs/records.md")) {
    const env = { PATH: `${cwd}:${process.env.PATH}` };
    const { status, stdout, stderr } = await execute("sh", ["-ec", block], { cwd, env });
    expect(status, stderr).toBe(0);
    const [, shown] = /^```\n```text\n(.*?)```/s.exec(page.slice(page.indexOf(block) + block.length));
    expect(squeeze(stdout + stderr)).toContain(squeeze(shown.replace(/(\.\.\.|[\d.]+ s)\n$/, "")));
  }
  expect(readFileSync(join(cwd, "clusters.html"), "utf8")).toContain("unknown@example.com");
});
