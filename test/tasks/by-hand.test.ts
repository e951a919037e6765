// CCF's tasks in a shell, with no driver, as copies that have no node_modules above them.
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bundle, execute, rowsOf, scratch } from "../support/ccf";
import { range } from "../support/graphs";

const TASKS = ["iterate-mapper", "iterate-reducer", "iterate-basic-reducer", "dedup-mapper", "dedup-reducer"];
const SNAP = "# Directed graph\r\n# FromNodeId\tToNodeId\r\n10\t9\r\n9\t100\r\n100 2\r\n100\t9\r\n7   8\r\n5\t5\r\n";

function openShell() {
  const cwd = scratch();
  for (const task of TASKS) copyFileSync(bundle(task), join(cwd, `${task}.cjs`));
  const env = { NODE: process.execPath, NODE_PATH: "" };
  return (script, input) => execute("sh", ["-c", script.replaceAll("node ", '"$NODE" ')], { cwd, env, input });
}

test.each(["iterate-reducer", "iterate-basic-reducer"])("the pipeline with %s labels a SNAP file", async (reducer) => {
  const shell = openShell();
  const iteration = `node iterate-mapper.cjs | LC_ALL=C sort | node ${reducer}.cjs \
                   | node dedup-mapper.cjs   | LC_ALL=C sort | node dedup-reducer.cjs`;
  const series = [];
  let pairs = SNAP;
  while (series.at(-1) !== 0 && series.length < 10) {
    const { stdout, stderr } = await shell(iteration, pairs);
    series.push(Number(/^reporter:counter:CCF,NewPair,(\d+)$/m.exec(stderr)[1]));
    pairs = stdout;
  }
  expect(series).toEqual([1, 1, 2, 0]);
  expect(rowsOf(pairs)).toEqual(["10\t2", "100\t2", "8\t7", "9\t2"]);
});

// `sort -f` orders as most locales do, and is there where no locale is installed.
test.each([
  ["iterate-reducer", "nodes", "a B\n"],
  ["iterate-reducer", "a node's neighbours", "1 a\n1 B\n"],
  ["iterate-basic-reducer", "nodes", "a B\n"],
  ["dedup-reducer", "nodes", "a B\n"],
])("%s refuses %s in another locale's order", async (reducer, _, edges) => {
  const { status, stderr } = await openShell()(
    `node iterate-mapper.cjs | LC_ALL=C sort -f | node ${reducer}.cjs`,
    edges,
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining("LC_ALL=C")]);
});

test("the mapper names a line that is no pair", async () => {
  const { status, stderr } = await openShell()("node iterate-mapper.cjs", "1 2\n3\n");
  expect(status).not.toBe(0);
  expect(stderr).toMatch(/standard input:2: expected 2 IDs, found 1/);
});

test("a hub streams through the secondary-sort reducer, in a heap that the basic one outgrows", async () => {
  const shell = openShell();
  const degree = 1_000_000;
  const edges = range(degree, 1).map((leaf) => `${degree + 1}\t${leaf}\n`);
  await shell("node iterate-mapper.cjs | LC_ALL=C sort > sorted", edges.join(""));
  const reduce = (name) => shell(`ulimit -c 0; node --max-old-space-size=16 ${name}.cjs < sorted > reduced`);
  const streamed = await reduce("iterate-reducer");
  expect([streamed.status, streamed.stderr]).toEqual([0, expect.stringContaining(`NewPair,${degree - 1}\n`)]);
  expect((await reduce("iterate-basic-reducer")).stderr).toContain("out of memory");
});
