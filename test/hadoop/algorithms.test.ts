// Breadth, in Hadoop's local mode: the same streaming, partitioner and shuffle code as on a cluster.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ALGORITHMS } from "../../driver/base/run-options";
import { ccf, readJson, rowsIn, rowsOf, scratch, tsv, utf8 } from "../support/ccf";
import { beforeEachTask, ODD_EDGES, splitsOf, useHadoop } from "../support/hadoop";
import { componentsOf, expectedRows } from "../support/oracle";

const hadoop = useHadoop("local");
const JOB = {
  jobId: expect.stringMatching(/^job_local/),
  seconds: expect.any(Number),
  shuffledRecords: expect.any(Number),
  outputRecords: expect.any(Number),
};

/** Labels on Hadoop, and checks that the local runner's summary says the same. */
async function label(edges, ...options) {
  const cwd = scratch({ "edges.tsv": tsv(edges) });
  const args = ["run", "edges.tsv", "--encoding", "bytes", "--reducers", "3", ...options];
  const onHadoop = ["--runner", "hadoop", ...splitsOf(tsv(edges).length >> 1)];
  const run = await hadoop.ccf([...args, ...onHadoop, "-o", "out"], { cwd });
  expect(run.status, run.stderr).toBe(0);
  await ccf([...args, "-o", "local"], { cwd });
  const [summary, local] = ["out", "local"].map((folder) => readJson(cwd, folder, "_summary.json"));
  const { runner, iterations, seconds, finishedAt, notices, jobs, ...aboutGraph } = local;
  expect(summary).toMatchObject({ ...aboutGraph, runner: "hadoop", components: componentsOf(edges).length });
  for (const job of summary.jobs) expect(job).toMatchObject(JOB);
  return { rows: rowsIn(join(cwd, "out")), summary, local };
}

test.each(ALGORITHMS)("%s labels odd IDs, and its jobs move what the local runner's do", async (algorithm) => {
  const { rows, summary, local } = await label(ODD_EDGES, "--algorithm", algorithm);
  expect(rows).toEqual(expectedRows(ODD_EDGES));
  if (algorithm === "auto") return expect(summary.jobs).toHaveLength(1);
  // On Hadoop, the driver counts so few labels without a job.
  const figures = ({ jobs }) =>
    jobs
      .filter(({ name }) => name !== "sizes")
      .map((job) => [job.name, job.iteration, job.newPairs, job.outputRecords]);
  expect(figures(summary)).toEqual(figures(local));
});

test("these runs' input is cut into several splits", async () => {
  const starts = join(scratch(), "starts");
  await label(ODD_EDGES, ...beforeEachTask(`echo "$mapreduce_map_input_start" >> ${starts}`));
  expect(new Set(readFileSync(starts, "utf8").match(/\d+/g)).size).toBeGreaterThan(1);
});

test("auto goes through its rounds", async () => {
  const hub = Array.from({ length: 200 }, (_, leaf) => ["hub", `leaf${leaf}`]);
  const chain = Array.from({ length: 24 }, (_, at) => [`${100 + ((at * 7) % 25)}`, `${100 + ((at * 7 + 7) % 25)}`]);
  const edges = [...hub, ...chain, ...ODD_EDGES];
  const { rows, summary } = await label(edges, "--local-limit", "12");
  expect(rows).toEqual(expectedRows(edges));
  expect(summary.jobs.filter(({ reducers }) => reducers === 3).length).toBeGreaterThan(2);
});

test("--format cliques", async () => {
  const cliques = [["7", "3", "x", "9"], ["alone"], ["9", "-1", "y"], ["b", "a"]];
  const { rows, summary } = await label(cliques, "--format", "cliques");
  expect(rows).toEqual(expectedRows(cliques));
  expect(summary).toMatchObject({ nodes: 9, largestComponent: 6, sizeHistogram: { 1: 1, 2: 1, 6: 1 } });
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

test.each([
  ["a malformed line", "1\t2\n3\t4\nbroken\n5\t6\n", [], 3, /edges\.tsv:3: .*"broken"/],
  ["--max-iterations", "1\t2\n2\t3\n", ["--algorithm", "ccf", "--max-iterations", "1"], 4, /has not converged/],
])("%s fails the run, and leaves nothing", async (_, text, options, status, message) => {
  const cwd = scratch({ "edges.tsv": text });
  const args = ["run", "edges.tsv", "--runner", "hadoop", "--work-dir", ".", "-o", "out", ...options];
  expect(await hadoop.ccf(args, { cwd })).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
  expect(readdirSync(cwd)).toEqual(["edges.tsv"]);
});
