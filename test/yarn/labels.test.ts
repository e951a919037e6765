import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bundle, ccf, readJson, rowsOf, scratch, tsv } from "../support/ccf";
import { ODD_EDGES, splitsOf, useHadoop } from "../support/hadoop";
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
    const { rows, jobs, iterations } = await label(epinions.path, "--algorithm", "ccf", "--reducers", "3");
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
  const input = join(scratch({ "edges.tsv": tsv(ODD_EDGES) }), "edges.tsv");
  const options = ["--encoding", "bytes", "--algorithm", "ccf", "--reducers", "3"];
  const { rows } = await label(input, ...options, ...splitsOf(150));
  expect(rows).toEqual(expectedRows(ODD_EDGES));
  expect(rows).toEqual(rowsOf((await ccf(["run", input, ...options])).stdout));
});

test("auto goes through its rounds in containers that its graph does not fit", async () => {
  const input = join(scratch(), "edges.tsv");
  const graph = ["generate", "rmat", "--scale", "21", "--edges", "3000000", "--ids", "int64", "--seed", "1"];
  const made = await hadoop.execute("sh", ["-c", `"$@" >${input}`, "-", process.execPath, bundle("ccf"), ...graph]);
  expect(made.status, made.stderr).toBe(0);
  const { rows, jobs } = await label(input, "--memory", "100M", "--reducers", "3");
  expect(digestOf(rows)).toBe(digestOf(rowsOf((await ccf(["run", input])).stdout)));
  expect(jobs.filter(({ reducers, livePairs }) => reducers >= 3 && livePairs !== undefined).length).toBeGreaterThan(0);
});
