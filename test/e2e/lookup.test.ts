// `ccf lookup`, and what the other tools and the library make of entities.
import { readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ccf, ROOT, rowsIn, rowsOf, scratch, tsv, utf8 } from "../support/ccf";
import { entityModel, tablesIn } from "../support/entities";
import { randomEdges, seededRandom, site } from "../support/refresh";

const { lookup, refresh } = createRequire(join(ROOT, "package.json"))("ccf-streaming");

const EDGES = `a,b\n1,2\n2,-3\nann,"#é, ""x"""\n7,7\n`;
const ODD = '#é, "x"';

test.each([
  [[]],
  [["--omit-roots"]],
  [["--output-format", "groups"]],
  [["--write-as", "excel"]],
  [["--write-as", "parquet"]],
])("rows are found in an output of %j", async (flags) => {
  const cwd = scratch({ "in.csv": EDGES });
  expect((await ccf(["run", "in.csv", "--header", "-o", "out", ...flags], { cwd })).status).toBe(0);
  expect(await ccf(["lookup", "--labels", "out", "--", "ann", "007", "2", "-3", "2"], { cwd })).toMatchObject({
    status: 6,
    stdout: utf8(`ann\t${ODD}\n2\t-3\n-3\t-3\n`),
    stderr: expect.stringContaining('no row for 1 ID: "007"'),
  });
  const { rows, unknown } = await lookup({ ids: [ODD, "1", ""], labels: join(cwd, "out"), members: true });
  const found = rows.map(({ node, component }) => `${node} ${component}`).sort();
  expect([found, unknown]).toEqual([[`${ODD} ${ODD}`, "-3 -3", "1 -3", "2 -3", `ann ${ODD}`], [""]]);
});

test("a row of several thresholds is printed whole, and its members need a column", async () => {
  const cwd = scratch({ "in.csv": "a,b,p\n1,2,0.9\n2,3,0.5\n" });
  await ccf(["run", "in.csv", "--score", "p", "--thresholds", "0.1,0.5,0.9", "-o", "out"], { cwd });
  const find = (...flags) => ccf(["lookup", "3", "--labels", "out", ...flags], { cwd });
  expect((await find()).stdout).toBe("3\t1\t1\t3\n");
  expect(await find("--members")).toMatchObject({ status: 2, stderr: expect.stringContaining("--label-columns") });
  expect((await find("--members", "--label-columns", "1,4")).stdout).toBe("3\t3\n");
});

test("a thousand IDs are found by several threads, and in a file whose last line has no end", async () => {
  const roll = seededRandom(3);
  const spell = (n) => `${n}-`.padEnd(n % 50 === 0 ? 4000 : 700, "x");
  const cwd = scratch({ in: tsv(randomEdges(roll, 12_000, 40_000, spell)) });
  await ccf(["run", "in", "-o", "out"], { cwd });
  const rows = rowsIn(join(cwd, "out"));
  writeFileSync(join(cwd, "file"), rows.join("\n"));
  const wanted = rows.filter((_, i) => (rows.length - 1 - i) % 18 === 0);
  const ids = wanted.map((row) => row.split("\t")[0]);
  const labels = new Set(wanted.map((row) => row.split("\t")[1]));
  const members = rows.filter((row) => labels.has(row.split("\t")[1]));
  for (const name of ["out", "file"]) {
    const find = async (more) => (await lookup({ ids, labels: join(cwd, name), ...more })).rows;
    const toRow = ({ node, component }) => `${node}\t${component}`;
    expect((await find({})).map(toRow)).toEqual(wanted);
    expect((await find({ members: true })).map(toRow).sort()).toEqual(members);
  }
  rmSync(join(cwd, "out/part-00000"));
  writeFileSync(join(cwd, "out/part-00000"), "1\t1\n");
  expect(await ccf(["lookup", "1", "--labels", "out"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("is damaged"),
  });
});

/** Three generations by the library: 3 joins 1, both join 5, and 8 goes. Returns the entities of the first. */
async function merged() {
  const place = site();
  const model = entityModel();
  const step = async () => {
    const summary = await refresh({ inputs: [place.input], state: place.state, lastingIds: true });
    expect(summary.refresh.entities).toEqual(model.check(tablesIn(place.current), place.expected()));
  };
  place.put("a.tsv", [[1, 2], [1, 0], [3, 4], ...[6, 7, 10, 11, 12].map((n) => [5, n]), [20, 21]]);
  place.put("b.tsv", [[8, 9]]);
  await step();
  const first = Object.fromEntries(
    place
      .rows()
      .map((row) => row.split("\t"))
      .map(([node, , entity]) => [node, entity]),
  );
  place.put("c.tsv", [[2, 3]]);
  await step();
  place.put("b.tsv", [[4, 5]]);
  await step();
  return { place, first };
}

test("a state's entities are found by node, by themselves and by those that merged into them", async () => {
  const { place, first } = await merged();
  const find = (...args) => ccf(["lookup", ...args, "--labels", place.state]);
  const members = place.rows().filter((row) => row.endsWith(first[5]));
  expect(members).toHaveLength(11);
  expect(await find("3")).toMatchObject({ status: 0, stdout: `3\t0\t${first[5]}\n`, stderr: "" });
  expect(rowsOf((await find("3", "12", "--members")).stdout)).toEqual(members);
  const { status, stdout, stderr } = await find(first[3], first[8], "--entity");
  expect([status, rowsOf(stdout)]).toEqual([6, members]);
  expect(stderr).toMatch(new RegExp(`${first[3]} has merged into ${first[5]}.*no row.*${first[8]}`, "s"));
  expect(await lookup({ ids: ["21"], labels: place.current })).toEqual({
    rows: [{ node: "21", component: "20", entity: first[20] }],
    unknown: [],
  });
  await expect(lookup({ ids: ["1"], labels: join(place.input, "c.tsv"), entity: true })).rejects.toMatchObject({
    exitCode: 2,
  });
  await expect(refresh({ inputs: [place.input], state: place.state, lastingIDs: true })).rejects.toThrow(/no option/);

  const part = join(place.current, "part-00000");
  writeFileSync(part, readFileSync(part, "latin1").replaceAll(first[20], first[5]));
  expect(await find("21")).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("checksum") });
  // Damage that leaves no newer time, as a failing disk's.
  utimesSync(part, 1e9, 1e9);
  expect(await find("21")).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("checksum") });
});

test("verify checks that entities and components match one to one, and the report shows the events", async () => {
  const { place, first } = await merged();
  const text = readFileSync(join(place.current, "part-00000"), "latin1");
  const verify = (input) => ccf(["verify", place.input, "--labels", "-"], { input });
  expect((await ccf(["verify", place.input, "--labels", place.state])).stdout).toContain("an entity of its own");
  expect((await verify(text)).status).toBe(0);
  expect(await verify(text.replaceAll(first[20], first[5]))).toMatchObject({
    status: 6,
    stdout: expect.stringMatching(/^shared entity: 1 .*\n.*stands for/),
  });
  expect(await verify(text.replace(first[20], first[8]))).toMatchObject({
    status: 6,
    stdout: expect.stringMatching(/^several entities: 1 .*\n +"20" has/),
  });

  const page = (await ccf(["report", place.state, "-o", "-"])).stdout.replace(/<[^>]*>/g, " ");
  expect(page).toMatch(/Created\s+0\s+Merged\s+1\s+Split\s+0\s+Retired\s+1/);
  expect(page).toContain("generation 1: 5 created");

  const cut = text.indexOf("\n");
  writeFileSync(join(place.current, "part-00001"), text.slice(cut + 1));
  writeFileSync(join(place.current, "part-00000"), text.slice(0, cut));
  const unended = await ccf(["verify", place.input, "--labels", place.current]);
  expect(unended, "a part's last line lacks its end").toMatchObject({ status: 0 });
  rmSync(join(place.current, "part-00001"));

  writeFileSync(join(place.current, "part-00000"), text.replace(/\te\w+$/gm, ""));
  expect((await ccf(["verify", place.input, "--labels", place.current])).stdout).toMatch(/^missing entity: 13 rows/);
});
