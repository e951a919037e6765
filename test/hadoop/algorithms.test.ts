// Breadth, in Hadoop's local mode: the same streaming, partitioner and shuffle code as on a cluster.
import { join } from "node:path";
import { expect, test } from "vitest";
import { ALGORITHMS } from "../../driver/run/options";
import { ccf, readJson, rowsIn, rowsOf, scratch, tsv, utf8 } from "../support/ccf";
import { ODD_EDGES, splitsOf, useHadoop } from "../support/hadoop";
import { componentsOf, expectedRows } from "../support/oracle";

const hadoop = useHadoop("local");

async function label(edges, ...options) {
  const cwd = scratch({ "edges.tsv": tsv(edges) });
  const args = ["run", "edges.tsv", "--encoding", "bytes", "--reducers", "3", ...options];
  const run = await hadoop.ccf([...args, "--runner", "hadoop", ...splitsOf(tsv(edges).length >> 1), "-o", "out"], {
    cwd,
  });
  expect(run.status, run.stderr).toBe(0);
  return { rows: rowsIn(join(cwd, "out")), summary: readJson(cwd, "out/_summary.json"), args, cwd };
}

test.each(ALGORITHMS)("%s labels odd IDs, and its jobs move what the local runner's do", async (algorithm) => {
  const { rows, summary, args, cwd } = await label(ODD_EDGES, "--algorithm", algorithm);
  expect(rows).toEqual(expectedRows(ODD_EDGES));
  expect(summary).toMatchObject({ runner: "hadoop", components: componentsOf(ODD_EDGES).length });
  for (const job of summary.jobs) expect(job.jobId).toMatch(/^job_local/);
  if (algorithm === "auto") return expect(summary.jobs).toHaveLength(1);

  await ccf([...args, "--summary", "local.json"], { cwd });
  const figures = ({ jobs }) => jobs.map(({ name, newPairs, outputRecords }) => [name, newPairs, outputRecords]);
  expect(figures(summary)).toEqual(figures(readJson(cwd, "local.json")));
});

test("auto goes through its rounds", async () => {
  const hub = Array.from({ length: 200 }, (_, leaf) => ["hub", `leaf${leaf}`]);
  const chain = Array.from({ length: 24 }, (_, at) => [`${100 + ((at * 7) % 25)}`, `${100 + ((at * 7 + 7) % 25)}`]);
  const edges = [...hub, ...chain, ...ODD_EDGES];
  const { rows, summary } = await label(edges, "--local-limit", "12");
  expect(rows).toEqual(expectedRows(edges));
  expect(summary.jobs.filter(({ reducers }) => reducers === 3).length).toBeGreaterThan(2);
});

test("--order text with --omit-roots", async () => {
  const { rows } = await label(ODD_EDGES, "--order", "text", "--omit-roots");
  expect(rows).toEqual(expectedRows(ODD_EDGES, "text").filter((row) => new Set(row.split("\t")).size === 2));
});

test("--output-format groups", async () => {
  const { rows } = await label(ODD_EDGES, "--output-format", "groups");
  const settle = ([smallest, ...others]) => [smallest, ...others.sort()].join("\t");
  expect(rows.map((row) => settle(row.split("\t"))).sort()).toEqual(componentsOf(ODD_EDGES).map(settle).sort());
});

test("IDs that start with a byte order mark, which Hadoop drops from the start of a file", async () => {
  const edges = [
    ["a", "a"],
    [utf8("\ufeffa"), utf8("\ufeffb")],
  ];
  const cwd = scratch({ "edges.tsv": tsv(edges) });
  const args = ["run", "edges.tsv", "--no-header", "--omit-roots"];
  const run = await hadoop.ccf([...args, "--runner", "hadoop"], { cwd });
  expect(run.status, run.stderr).toBe(0);
  expect(rowsOf(run.stdout)).toEqual(rowsOf((await ccf(args, { cwd })).stdout));
});

test("empty input gives empty output", async () => {
  expect(await hadoop.ccf(["run", "-", "--runner", "hadoop"])).toMatchObject({ status: 0, stdout: "" });
});
