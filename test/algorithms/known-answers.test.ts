import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { labelThroughBundles } from "../support/bundle-runner";
import { ROOT } from "../support/ccf";
import { ALGORITHMS, pathThrough, randomEdges, range } from "../support/graphs";
import { expectedRows } from "../support/oracle";
import { casesIn, digestOf } from "../support/real-graphs";

const pairsOf = (text) => text.split(" ").map((pair) => pair.split("-"));
const rowsOf = (text) => pairsOf(text).map((pair) => pair.join("\t"));
const namesOf = (jobs) => jobs.map(({ name }) => name);

describe.each(ALGORITHMS)("%s", (algorithm) => {
  test("labels the example of the CCF paper", async () => {
    const { rows } = await labelThroughBundles(pairsOf("A-B B-D D-E A-C A-E F-G F-H"), { algorithm, reducers: 3 });
    expect(rows).toEqual(rowsOf("A-A B-A C-A D-A E-A F-F G-F H-F"));
  });

  test("gives rows to lone nodes, and none for no input", async () => {
    expect((await labelThroughBundles(pairsOf("5-5 6-6"), { algorithm })).rows).toEqual(rowsOf("5-5 6-6"));
    expect(await labelThroughBundles([], { algorithm })).toMatchObject({ rows: [], jobs: [] });
  });
});

test.each(["ccf", "ccf-basic"])("%s has the published NewPair series", async (algorithm) => {
  for (const known of casesIn(join(ROOT, "test/fixtures/published"))) {
    const edges = readFileSync(known.path, "latin1")
      .trim()
      .split("\n")
      .map((line) => line.split("\t"));
    const { rows, jobs, iterations } = await labelThroughBundles(edges, { algorithm, order: "text" });
    expect(
      jobs.flatMap((job) => job.newPairs ?? []),
      known.file,
    ).toEqual(known.newPairs);
    expect([iterations, digestOf(rows)]).toEqual([known.newPairs.length, known.sha256]);
  }
});

test("ccf warns once when its pairs keep doubling, and not on an ordinary graph", async () => {
  const chain = await labelThroughBundles(pathThrough(range(200)), { algorithm: "ccf" });
  expect(chain.warnings).toEqual([expect.stringMatching(/keep doubling.*--algorithm auto/)]);
  expect((await labelThroughBundles(randomEdges(500, 1500), { algorithm: "ccf" })).warnings).toEqual([]);
});

test("cc-mr takes 11 iterations on a chain of 500", async () => {
  expect((await labelThroughBundles(pathThrough(range(500)), { algorithm: "cc-mr" })).iterations).toBe(11);
});

test("star's pairs never increase", async () => {
  const { jobs } = await labelThroughBundles(randomEdges(300, 400), { algorithm: "star", reducers: 3 });
  const counts = jobs.filter(({ iteration }) => iteration > 0).map(({ outputRecords }) => outputRecords);
  expect(counts).toEqual(counts.toSorted((a, b) => b - a));
});

test("label-prop needs as many iterations as the graph is wide, unless it compresses", async () => {
  const edges = pathThrough(range(20));
  expect((await labelThroughBundles(edges, { algorithm: "label-prop", compressEvery: 0 })).iterations).toBe(20);
  const { jobs } = await labelThroughBundles(edges, { algorithm: "label-prop", compressEvery: 2 });
  expect(namesOf(jobs)).toEqual(["propagate", "propagate", "compress", "dedup", "finish", "expand"]);
});

describe("auto", () => {
  test("is one job when all fits", async () => {
    expect(namesOf((await labelThroughBundles(randomEdges(300, 400), {})).jobs)).toEqual(["finish"]);
  });

  test.each([0, 2000, 9999])("spreads a hub with the ID %i over all reducers", async (hub) => {
    const edges = range(4000, 1).map((leaf) => [hub, leaf]);
    const { rows, jobs } = await labelThroughBundles(edges, { reducers: 7, localLimit: 32, splitRows: 64 });
    expect(rows).toEqual(expectedRows(edges));
    for (const job of jobs) expect(job.maxReducerRecords ?? 0, job.name).toBeLessThan((2 * edges.length) / 7);
  });

  test("goes into rounds when --local-limit promises more than a task's memory holds", async () => {
    const edges = randomEdges(60_000, 45_000, (node) => `customer-${node}-of-some-long-name`);
    const { rows, jobs } = await labelThroughBundles(edges, { localLimit: 1e6, reducers: 3 });
    expect(namesOf(jobs).slice(0, 2)).toEqual(["finish", "small-star"]);
    expect(rows).toEqual(expectedRows(edges));
  });
});
