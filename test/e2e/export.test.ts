// `ccf export`: every form of output to every other, with nothing solved.
import { readFileSync, statSync, truncateSync, utimesSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ccf, ROOT, readJson, rowsIn, rowsOf, scratch } from "../support/ccf";
import { randomEdges, seededRandom, site } from "../support/refresh";

const { exportLabels, lookup, refresh, run } = createRequire(join(ROOT, "package.json"))("ccf-streaming");

const EDGES = `a,b,p\n1,2,0.9\n2,-3,0.5\nann,"#é, ""x""",0.9\n7,7,0.9\nnode,NULL,0.9\n`;

test.each([
  [{}, {}],
  [{}, { outputFormat: "groups" }],
  [{ omitRoots: true }, { writeAs: "csv" }],
  [{ score: "p", thresholds: [0.5, 0.9] }, {}],
  [{ score: "p", thresholds: [0.5, 0.9, 0.1] }, { writeAs: "parquet" }],
])("an output of %j and %j goes through every form, and has the same rows", async (options, form) => {
  const cwd = scratch({ "in.csv": EDGES });
  const request = {
    inputs: [join(cwd, "in.csv")],
    columns: [1, 2],
    header: true,
    null: [""],
    accept: ["markers"],
    ...options,
  };
  const { nodes } = await run({ ...request, output: join(cwd, "plain") });
  let labels = join(cwd, "first");
  await run({ ...request, ...form, output: labels });
  for (const writeAs of ["csv", "parquet", "excel", "tsv"]) {
    const output = join(cwd, writeAs);
    expect(await exportLabels({ labels, output, writeAs })).toMatchObject({ nodes, writeAs, outputFormat: "labels" });
    labels = output;
  }
  expect(rowsIn(labels)).toEqual(rowsIn(join(cwd, "plain")));
});

test("a state's rows keep their entities, on several threads too", async () => {
  const place = site();
  place.put(
    "a.tsv",
    randomEdges(seededRandom(1), 5000, 20_000, (n) => `${n}-`.padEnd(1000, "x")),
  );
  await refresh({ inputs: [place.input], state: place.state, format: "edges", lastingIds: true });
  const [parquet, back] = ["out.parquet", "back"].map((name) => join(place.root, name));
  await exportLabels({ labels: place.state, output: parquet });
  expect(readJson(parquet, "_summary.json")).toMatchObject({ writeAs: "parquet", refresh: { generation: 1 } });
  await exportLabels({ labels: parquet, output: back });
  expect(rowsIn(back)).toEqual(place.rows());
  const [node, component, entity] = place.rows()[0].split("\t");
  expect((await lookup({ ids: [node], labels: back })).rows).toEqual([{ node, component, entity }]);
});

test("the command prints a table, and nothing of a generation that is damaged", async () => {
  const place = site({ flags: ["--lasting-ids"] });
  place.put("a.tsv", [[1, 2]]);
  await place.refresh();
  const print = (...flags) => ccf(["export", place.state, ...flags]);
  expect(rowsOf((await print()).stdout)).toEqual(place.rows());
  const [header, ...rows] = (await print("--write-as", "csv")).stdout.trim().split("\r\n");
  expect([header, rows.sort()]).toEqual([
    "node,component,entity",
    place.rows().map((row) => row.replaceAll("\t", ",")),
  ]);
  const part = join(place.current, "part-00000");
  const { atime, mtime } = statSync(part);
  writeFileSync(part, readFileSync(part, "latin1").replace("2\t1", "3\t1"));
  utimesSync(part, atime, mtime);
  expect(await print()).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("checksum") });
  await expect(exportLabels({ labels: place.state, output: join(place.root, "x.parquet") })).rejects.toThrow(
    "checksum",
  );
});

test("formulas, a part that is cut short, an existing folder and a file that is no output are refused", async () => {
  const cwd = scratch({ edges: "=1+1\tbb\n" });
  const [labels, output] = ["out", "copy"].map((name) => join(cwd, name));
  await run({ inputs: [join(cwd, "edges")], output: labels });
  await expect(exportLabels({ labels, output, writeAs: "csv" })).rejects.toMatchObject({ exitCode: 3 });
  await exportLabels({ labels, output, writeAs: "csv", accept: ["formulas"] });
  await expect(exportLabels({ labels, output })).rejects.toThrow("--overwrite");
  await expect(exportLabels({ labels: join(cwd, "edges"), output, overwrite: true })).rejects.toThrow(
    "neither an output",
  );
  const part = join(labels, "part-00000");
  truncateSync(part, statSync(part).size - 2);
  for (const writeAs of ["tsv", "parquet"])
    await expect(exportLabels({ labels, output, writeAs, overwrite: true })).rejects.toThrow("ends within a row");
});
