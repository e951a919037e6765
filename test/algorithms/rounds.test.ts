// The rounds of `auto`, beyond their labels on small graphs.
import { describe, expect, test } from "vitest";
import { partitionOf } from "../../driver/runners/local/partitioner";
import { keyOfReducer } from "../../lib/blocks/line";
import { largeStar } from "../../lib/rounds/large-star";
import { smallStar } from "../../lib/rounds/small-star";
import { isCensus } from "../../lib/steps/census";
import { labelThroughBundles } from "../support/bundle-runner";
import { bundle, execute, tsv } from "../support/ccf";
import { pathThrough, randomEdges, range } from "../support/graphs";
import { expectedRows } from "../support/oracle";
import { stepVariables } from "../support/steps";

test.each([1, 2, 7, 31, 32, 961, 5000])("a block's key takes it to the wanted one of %i reducers", (reducers) => {
  const reached = range(reducers).map((reducer) => partitionOf(Buffer.from(keyOfReducer(reducer, reducers)), reducers));
  expect(reached).toEqual(range(reducers));
});

test("a chain with its IDs in order takes few jobs, and crowds no reducer", async () => {
  const edges = pathThrough(range(4000)).sort((a, b) => ((a[0] * 2654435761) % 4001) - ((b[0] * 2654435761) % 4001));
  const { rows, jobs } = await labelThroughBundles(edges, { reducers: 7, localLimit: 32 });
  expect(rows).toEqual(expectedRows(edges));
  expect(jobs.length).toBeLessThanOrEqual(16);
  for (const job of jobs) {
    expect(job.maxReducerRecords, job.name).toBeLessThan((2.5 * edges.length) / 7);
    expect(job.shuffledRecords, job.name).toBeLessThanOrEqual(2 * edges.length);
  }
});

test("the root of a giant component crowds no reducer", async () => {
  const edges = randomEdges(6000, 12_000);
  const { rows, jobs } = await labelThroughBundles(edges, { reducers: 31, localLimit: 256 });
  expect(rows).toEqual(expectedRows(edges));
  for (const job of jobs) expect(job.maxReducerRecords, job.name).toBeLessThan((3 * edges.length) / 31);
});

test.each([2, 3, 5, 7])("a hub with leaves and edges keeps its component whole, with %i reducers", async (reducers) => {
  for (let seed = 1; seed <= 8; seed++) {
    const edges = randomEdges(400, 600, String, seed);
    const { rows } = await labelThroughBundles(edges, { reducers, localLimit: 80, splitRows: 25 * seed });
    expect(rows, `seed ${seed}`).toEqual(expectedRows(edges));
  }
});

test("a partition that outgrows its reducer's memory is spilled, and reduced in parts", async () => {
  const edges = randomEdges(2500, 2500, (node) => `${node}`.padEnd(node % 50 ? 500 : 4096, "x"));
  const { rows } = await labelThroughBundles(edges, { reducers: 1, localLimit: 0 });
  expect(rows).toEqual(expectedRows(edges));
});

describe("a run fails when, in a shuffle,", () => {
  const kindOf = (line) => line.slice(11, 19);
  const isPairs = (line) => !isCensus(Number.parseInt(kindOf(line), 16));
  const change = (line, at) => line.slice(0, at) + (line[at] === "1" ? "2" : "1") + line.slice(at + 1);
  const FAULTS = {
    "a block is lost": [(lines) => lines.slice(1), /lost or damaged/],
    "a block comes twice": [(lines) => [lines[0], ...lines], /lost or damaged/],
    "a block's words change": [(lines) => lines.map((line) => change(line, 43)), /checksum/],
    "a block's partition changes": [(lines) => lines.map((line) => change(line, 10)), /checksum/],
    "a block is cut short": [(lines) => lines.map((line) => line.slice(0, -8)), /checksum/],
    "one block stands in for another of its size": [
      (lines) => {
        const i = lines.findIndex(
          (line, at) => isPairs(line) && lines.slice(at + 1).some((other) => isLike(line, other)),
        );
        return lines.with(
          i,
          lines.findLast((other) => isLike(lines[i], other)),
        );
      },
      /other blocks than were written/,
    ],
  };
  const isLike = (a, b) => a !== b && a.length === b.length && kindOf(a) === kindOf(b);

  test.each(Object.entries(FAULTS))("%s", async (_, [fault, message]) => {
    const edges = range(12).map((i) => [2 * i, 2 * i + 1]);
    for (const job of ["small-star 1", "large-star 1", "resolve"]) {
      const tamper = (lines, name) => (name === job ? fault(lines) : lines);
      await expect(labelThroughBundles(edges, { reducers: 9, localLimit: 0, tamper }), job).rejects.toThrow(message);
    }
  });
});

test("a retried task writes the same bytes, however its input is chunked", async () => {
  const env = { CCF_PARTITIONS: "5", CCF_TABLE_NODES: "4000", LC_ALL: "C" };
  const input = tsv(randomEdges(20_000, 20_000, (node) => (node % 2 ? node : `n${node}`)));
  const [small, large] = [smallStar({ round: 1 }), largeStar()].map((step) => stepVariables(step).CCF_STEPS);
  const runWith = async (pipe) => {
    const job = (steps) => `CCF_STEPS=${steps} "$0" "$1" | sort | ${pipe} | CCF_STEPS=${steps} "$0" "$2"`;
    const args = ["-c", `${pipe} | ${job(small)} | ${pipe} | ${job(large)}`, process.execPath];
    return (await execute("sh", [...args, bundle("step-mapper"), bundle("step-reducer")], { env, input })).stdout;
  };
  const first = await runWith("cat");
  expect(first.length).toBeGreaterThan(100_000);
  expect(await runWith("dd bs=777 2>/dev/null")).toBe(first);
});
