// Graphs that are large enough for a giant component to be marked, through the built command.
import { expect, test } from "vitest";
import { bundle, execute, rowsOf, scratch, tsv } from "../../support/ccf";
import { randomEdges, range } from "../../support/graphs";
import { expectedRows } from "../../support/oracle";

/** Dense clusters, each larger than the last, so that each takes over as the giant. Some are bridged at the end. */
const clusters = range(7).flatMap((i) => randomEdges(100 << i, 1500 << i, (node) => String(7 * node + i), i + 1));
const GRAPHS = {
  "giants that take turns": [...clusters, ["0", "6"], ["2", "3"]],
  "a giant among text, large integers and lone nodes": [
    ...randomEdges(3000, 40_000, (node) => (node % 10 === 0 ? `n${node}` : String(node % 7 ? node : node * 99_991))),
    ...range(500, 4000).map((node) => [node, node]),
  ],
};

async function label(edges, ...flags) {
  const cwd = scratch({ edges: tsv(edges) });
  const { status, stdout } = await execute(process.execPath, [bundle("ccf"), "run", "edges", ...flags], {
    cwd,
  });
  expect(status).toBe(0);
  return rowsOf(stdout);
}

test.each(Object.entries(GRAPHS))("%s get their labels", async (_, edges) => {
  expect(await label(edges)).toEqual(expectedRows(edges));
});

test("marks stay right when the table is full and the rest goes to disk", async () => {
  const giant = (seed) => randomEdges(2000, 30_000, String, seed);
  const filler = range(60_000).map((i) => [`left-${i}`, i % 3 ? `right-${i}` : String(i % 2500)]);
  const edges = [...giant(1), ...filler, ...randomEdges(2600, 5000), ...giant(2)];
  expect(await label(edges, "--memory", "1M")).toEqual(expectedRows(edges));
});

test.runIf(process.platform === "linux")("a file that wants workers is labelled under ulimit -v too", async () => {
  const edges = randomEdges(1000, 1200, (node) => `node-${node}`);
  const cwd = scratch({ edges: Buffer.concat(range(1500).fill(tsv(edges))) });
  const script = 'ulimit -v 2000000; exec "$@" run edges';
  const { stdout, stderr } = await execute("sh", ["-c", script, "sh", process.execPath, bundle("ccf")], { cwd });
  expect(rowsOf(stdout), stderr).toEqual(expectedRows(edges));
});
