// Graphs whose IDs do not fit in --memory.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { openReader } from "../../../driver/input/reader";
import { DiskSolver } from "../../../driver/solve/on-disk/solver";
import { Executor } from "../../../driver/solve/steps/executor";
import { SourceThread } from "../../../driver/solve/steps/source-thread";
import { readInput } from "../../../driver/solve/steps/sources";
import { ThreadRows } from "../../../driver/solve/thread-rows";
import { ThreadPool } from "../../../driver/threads/pool";
import { MiB } from "../../../lib/base/bytes";
import { bundle, ccf, execute, readJson, rowsIn, rowsOf, scratch, tsv } from "../../support/ccf";
import { randomEdges, range } from "../../support/graphs";
import { expectedRows } from "../../support/oracle";

const uuid = (node) =>
  `${Math.imul(node, 0x9e3779b1) >>> 0}`.padStart(12, "a").replace(/^/, "0000abcd-0000-4000-8000-");
const idOf = (node) =>
  [`${node * 7919}`, `-${10n ** 18n + BigInt(node)}`, `c${node}@example.com`.padEnd(node % 90, "x"), uuid(node)][
    node % 4
  ];
/** Small components, lone nodes, and two that count as large. */
const edges = [
  ...[0, 100_000].flatMap((first) => randomEdges(40_000, 14_000, (node) => idOf(first + node), first + 1)),
  ...range(300, 50_000).map((node) => [idOf(node), idOf(node)]),
  ...[60_000, 70_000].flatMap((first) => randomEdges(2000, 5000, (node) => idOf(first + node), first)),
];
const text = tsv(edges);
const rows = expectedRows(edges);
const rowsOfGroups = (groups) =>
  rowsOf(groups)
    .flatMap((line) => line.split("\t").map((id, _, [label]) => `${id}\t${label}`))
    .sort();
const ignore = () => {};
const context = { log: { notice: ignore, warn: ignore, progress: ignore }, signal: new AbortController().signal };
const TIGHT = ["--memory", "1M", "--work-dir", "work"];
const place = () => scratch({ edges: text, "work/.keep": "" });

test.each(["natural", "text"])("give the labels and the summary of a run in memory, in %s order", async (order) => {
  const cwd = place();
  const { stderr } = await ccf(["run", "edges", "--order", order, "-o", "disk", ...TIGHT], { cwd });
  await ccf(["run", "edges", "--order", order, "-o", "memory"], { cwd });
  expect(stderr).toContain("kept on disk");
  expect(rowsIn(join(cwd, "disk"))).toEqual(expectedRows(edges, order));
  const { edges: count, nodes, largestComponents, sizeHistogram } = readJson(cwd, "memory/_summary.json");
  const expected = { edges: count, nodes, largestComponents, sizeHistogram, jobs: [{ name: "on-disk" }] };
  expect(readJson(cwd, "disk/_summary.json")).toMatchObject(expected);
  expect(readdirSync(join(cwd, "work"))).toEqual([".keep"]);
});

test("come from a pipe and go to one, without their roots", async () => {
  const { stdout } = await ccf(["run", "-", "--omit-roots", ...TIGHT], { cwd: place(), input: text });
  expect(rowsOf(stdout)).toEqual(rows.filter((row) => row.split("\t")[0] !== row.split("\t")[1]));
});

test("can be written as groups", async () => {
  const { stdout } = await ccf(["run", "edges", "--output-format", "groups", ...TIGHT], { cwd: place() });
  expect(rowsOfGroups(stdout)).toEqual(rows);
});

/** Solves a file on disk, and returns the pieces of its rows as a pipe would get them. */
async function solveOnDisk(cwd, limits) {
  const pool = new ThreadPool(limits.threads, context);
  const executor = new Executor(pool, limits.bytes, { order: "natural" }, cwd);
  const solver = new DiskSolver(pool, cwd, limits, { order: "natural", values: "none" });
  try {
    await solver.read(
      executor.openFeed([readInput(await openReader([join(cwd, "edges")], {}, context), [], ignore)]),
      [],
    );
    expect(readdirSync(cwd)).toEqual(["edges"]);
    const { place, tasks } = (await solver.link(...(await solver.number()))).labels;
    const writers = pool.open(SourceThread, { place, maps: [], setup: executor.describeTask() });
    const rows = new ThreadRows(pool, { count: tasks }, (phase, target) => writers.forEach(phase, "write", target));
    return await Readable.from(rows.text()).toArray();
  } finally {
    await pool.endWorkers();
    solver.close();
  }
}

test("are solved by more threads than cores, in many runs", async () => {
  const cwd = scratch({ edges: Buffer.concat(range(6).fill(text)) });
  const pieces = await solveOnDisk(cwd, { threads: 5, bytes: 16 * MiB, bufferWords: 4096 });
  expect(rowsOf(Buffer.concat(pieces).toString("latin1"))).toEqual(rows);
});

test("are handed to a pipe in small pieces, however long their label is", async () => {
  const cwd = scratch({ edges: tsv([["!".repeat(4000), "hub"], ...range(8000).map((i) => [`u${i}`, "hub"])]) });
  const pieces = await solveOnDisk(cwd, { threads: 1, bytes: 16 * MiB, bufferWords: 2 ** 20 });
  const sizes = pieces.map((piece) => piece.length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeGreaterThan(8002 * 4000);
  expect(Math.max(...sizes)).toBeLessThan(4 * MiB);
});

test("go on in rounds when not even their numbers fit", async () => {
  const many = range(40_000).map((i) => [`a${i}`, `b${i - (i % 5 === 1 ? 1 : 0)}`]);
  const cwd = scratch({ edges: tsv(many) });
  const { stderr } = await ccf(["run", "edges", "--memory", "1M", "-o", "out"], { cwd });
  expect(stderr).toContain("solved in rounds");
  expect(rowsIn(join(cwd, "out"))).toEqual(expectedRows(many));
  expect(readJson(cwd, "out/_summary.json").edges).toBe(many.length);
});

test("name the folder whose disk will take no more, and leave nothing", async () => {
  const cwd = place();
  const args = [
    "-c",
    'ulimit -f 256; exec "$@"',
    "sh",
    process.execPath,
    bundle("ccf"),
    "run",
    "edges",
    "-o",
    "out",
    ...TIGHT,
  ];
  const { status, stderr } = await execute("sh", args, { cwd });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/size limit.*cannot write a scratch file in .*work/)]);
  expect([readdirSync(cwd).sort(), readdirSync(join(cwd, "work"))]).toEqual([["edges", "work"], [".keep"]]);
});
