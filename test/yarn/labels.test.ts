import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ccf, readJson, rowsOf, scratch, tsv } from "../support/ccf";
import { ODD_EDGES, useHadoop } from "../support/hadoop";
import { expectedRows } from "../support/oracle";
import { digestOf, realGraphs } from "../support/real-graphs";

const hadoop = useHadoop("yarn");
const epinions = realGraphs.find(({ file }) => file === "soc-Epinions1.txt.gz");

async function label(input, ...options) {
  const summary = join(scratch(), "summary.json");
  const run = await hadoop.ccf(["run", input, "--runner", "hadoop", "--summary", summary, ...options]);
  expect(run.status, run.stderr).toBe(0);
  const { jobs, iterations } = readJson(summary);
  for (const { jobId } of jobs) expect(jobId).toMatch(/^job_\d+_\d+$/);
  return { rows: rowsOf(run.stdout), jobs, iterations };
}

describe.skipIf(!epinions)("soc-Epinions1", () => {
  test("with ccf", async () => {
    const { rows, jobs, iterations } = await label(epinions.path, "--algorithm", "ccf");
    expect(digestOf(rows)).toBe(epinions.sha256);
    expect(iterations).toBe(5);
    expect(jobs.flatMap(({ newPairs }) => newPairs ?? [])).toEqual(epinions.newPairs);
  });

  test("with auto, read in place", async () => {
    const input = `${hadoop.newPath()}.gz`;
    await hadoop.fs("-put", epinions.path, input);
    const { rows, jobs } = await label(input);
    expect(digestOf(rows)).toBe(epinions.sha256);
    expect(jobs).toHaveLength(1);
  });
});

test("negative, 64-bit, non-ASCII and non-UTF-8 IDs give ccf the same rows as locally", async () => {
  // Without the chains, since each iteration costs ten containers.
  const edges = [["2", "-5"], ["007", "-5"], ...ODD_EDGES.slice(4, 9)];
  const input = join(scratch({ "edges.tsv": tsv(edges) }), "edges.tsv");
  const options = ["--encoding", "bytes", "--algorithm", "ccf", "--reducers", "3"];
  const { rows } = await label(input, ...options);
  expect(rows).toEqual(expectedRows(edges));
  expect(rows).toEqual(rowsOf((await ccf(["run", input, ...options])).stdout));
});

test("auto goes through its rounds in containers that its graph does not fit", async () => {
  const { stdout } = await ccf(["generate", "rmat", "--scale", "22", "--edges", "1500000", "--ids", "int64"]);
  const input = join(scratch({ "edges.tsv": Buffer.concat([Buffer.from(stdout), tsv(ODD_EDGES)]) }), "edges.tsv");
  const { rows, jobs } = await label(input, "--encoding", "bytes", "--memory", "100M", "--reducers", "3");
  expect(digestOf(rows)).toBe(digestOf(rowsOf((await ccf(["run", input, "--encoding", "bytes"])).stdout)));
  expect(jobs).toContainEqual(expect.objectContaining({ name: "small-star", reducers: 3 }));
  expect(jobs).toContainEqual(expect.objectContaining({ name: "resolve", reducers: 3 }));
});
