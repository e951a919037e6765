// Graphs large enough for worker threads, and for rounds.
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bundle, ccf, execute, readJson, rowsIn, rowsOf, scratch, tsv } from "../support/ccf";
import { randomEdges, range } from "../support/graphs";
import { componentsOf, expectedRows } from "../support/oracle";
import { digestOf } from "../support/real-graphs";

/** Integers, 64-bit integers and strings, which a table holds in three ways. */
const idOf = (node) =>
  [`${node}`, `${9_000_000_000_000_000_000n + BigInt(node)}`, `customer-${node}@example.com`][node % 3];

describe("a file of some tens of megabytes", () => {
  // Near the threshold of a giant component, so that most edges matter. The copies only add bulk.
  const edges = randomEdges(400_000, 240_000, idOf);
  const text = tsv(edges);
  const copies = 4;
  const bulk = Buffer.concat([text, ...Array(copies - 1).fill(tsv(edges.slice(0, -10_000)))].reverse());
  const digest = digestOf(expectedRows(edges));

  test.each([
    ["a file", "edges", ""],
    ["standard input", "-", bulk],
  ])("is solved on all threads from %s", async (_, path, input) => {
    const cwd = scratch({ edges: bulk });
    expect(bulk.length).toBeGreaterThan(30e6);
    const { status, stdout } = await ccf(["run", path, "--summary", "summary.json"], { cwd, input });
    expect([status, digestOf(rowsOf(stdout))]).toEqual([0, digest]);
    expect(readJson(cwd, "summary.json")).toMatchObject({ edges: 930_000, jobs: [{ name: "in-memory" }] });
  });

  test("is solved by more threads than cores", async () => {
    const cwd = scratch({ edges: bulk });
    const args = [
      "-r",
      join(__dirname, "../support/many-cores.cjs"),
      bundle("ccf"),
      "run",
      "edges",
      "edges2",
      "-o",
      "out",
    ];
    copyFileSync(join(cwd, "edges"), join(cwd, "edges2"));
    await execute(process.execPath, args, { cwd });
    expect(readdirSync(join(cwd, "out")).filter((name) => name.startsWith("part-")).length).toBeGreaterThan(4);
    expect(digestOf(rowsIn(join(cwd, "out")))).toBe(digest);
  });

  test("is written to a folder by all threads, as rows or as groups", async () => {
    const cwd = scratch({ edges: bulk });
    await ccf(["run", "edges", "-o", "rows"], { cwd });
    expect(digestOf(rowsIn(join(cwd, "rows")))).toBe(digest);
    await ccf(["run", "edges", "-o", "groups", "--output-format", "groups"], { cwd });
    const groups = rowsIn(join(cwd, "groups")).map((line) => line.split("\t"));
    expect(digestOf(groups.flatMap((ids) => ids.map((id) => `${id}\t${ids[0]}`)).sort())).toBe(digest);
  });

  test("is written as groups to one file by more threads than cores, in whole lines", async () => {
    const sizes = range(3000).map((i) => 2 + ((i * i) % 300));
    const idOf = (group, i) => `${group}-${String(i).padStart(60, "0")}`;
    const chains = sizes.flatMap((size, group) => range(size - 1).map((i) => [idOf(group, i + 1), idOf(group, i)]));
    const cwd = scratch({ edges: tsv(chains) });
    const node = [process.execPath, "-r", join(__dirname, "../support/many-cores.cjs"), bundle("ccf")];
    await execute("sh", ["-c", '"$@" run edges --output-format groups > groups', "sh", ...node], { cwd });
    const lines = rowsOf(readFileSync(join(cwd, "groups"), "latin1")).map((line) => line.split("\t"));
    const expected = sizes.map((size, group) =>
      range(size)
        .map((i) => idOf(group, i))
        .join(" "),
    );
    const written = lines.map(([label, ...members]) => [label, ...members.sort()].join(" "));
    expect(digestOf(written.sort())).toBe(digestOf(expected.sort()));
  });

  test("names the line of a fault that a worker may have met", async () => {
    const cwd = scratch({ edges: Buffer.concat([bulk, Buffer.from("alone\n"), text]) });
    const result = await ccf(["run", "edges"], { cwd });
    expect(result).toMatchObject({ status: 3, stdout: "", stderr: expect.stringContaining("edges:930001: ") });
  });
});

test.each(["edges", "-"])("goes on in rounds when %s outgrows --local-limit", async (path) => {
  // Small components settle in few rounds.
  const edges = randomEdges(60_000, 20_000, (node) => `n${node}`);
  const cwd = scratch({ edges: tsv(edges) });
  const { status, stderr } = await ccf(["run", path, "--local-limit", "2000", "-o", "out"], { cwd, input: tsv(edges) });
  expect([status, stderr]).toEqual([0, expect.stringContaining("does not fit in a --local-limit")]);
  expect(digestOf(rowsIn(join(cwd, "out")))).toBe(digestOf(expectedRows(edges)));
  const { jobs, ...summary } = readJson(cwd, "out/_summary.json");
  const sizes = componentsOf(edges).map((members) => members.length);
  expect(summary).toMatchObject({
    edges: edges.length,
    components: sizes.length,
    largestComponent: Math.max(...sizes),
  });
  expect(jobs.map(({ name }) => name)).toEqual(expect.arrayContaining(["small-star", "resolve"]));
});
