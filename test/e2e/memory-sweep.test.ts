// Every command gives the oracle's answer at any size of memory and any number of threads. The sizes lie around those
// at which a count of bytes or words passes 31 or 32 bits. They cost nothing, as only the pages in use are backed.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ccf, ROOT, rowsIn, rowsOf, scratch, tsv } from "../support/ccf";
import { expectedRows } from "../support/oracle";
import { randomEdges, seededRandom } from "../support/refresh";

const NAMES = {
  integer: (n) => String(n % 2 ? n : 999_000_000 + n),
  string: (n) => `customer-${n}@example.com`,
  // Threads are started by the size of files, which these reach with few rows.
  long: (n) => `${n}-`.padEnd(3000, "x"),
};

function createGraph(ids, count) {
  const edges = randomEdges(seededRandom(1), count, 2 * count, NAMES[ids]);
  const batch = [[edges[0][0], edges[1][0]]];
  const rows = expectedRows([...edges, ...batch]);
  return { edges, batch, rows };
}

/** `memory` is a value of --memory, or the GiB of a machine on which that is left out. */
function setUp(memory, cores, files) {
  const cwd = scratch(files);
  const isGiven = typeof memory === "string";
  const env = {
    NODE_OPTIONS: `--require ${join(ROOT, "test/support/many-cores.cjs")}`,
    TEST_CORES: String(cores),
    TEST_MEMORY_GIB: String(isGiven ? 20 : memory),
  };
  const call = async (args, { input = "" } = {}) => {
    const sized = isGiven && args[0] !== "lookup" ? ["--memory", memory] : [];
    const result = await ccf([...args, ...sized], { cwd, env, input });
    expect(result.status, `${args[0]}: ${result.stderr}`).toBe(0);
    return result.stdout;
  };
  return { cwd, call };
}

test.for([
  ["100M", 1, "string", 3000],
  ["256M", 2, "integer", 3000],
  ["2047M", 3, "string", 3000],
  ["2200M", 2, "integer", 3000],
  ["3804M", 2, "string", 150_000],
  ["4096M", 3, "integer", 3000],
  ["4400M", 2, "long", 7000],
  ["5770M", 8, "string", 3000],
  ["8192M", 2, "integer", 3000],
  ["8600M", 3, "string", 3000],
  ["13G", 2, "string", 3000],
  ["40G", 3, "integer", 3000],
  [12, 2, "string", 3000],
])("memory %s, %i cores, %s IDs", async ([memory, cores, ids, count]) => {
  const { edges, batch, rows } = createGraph(ids, count);
  const { cwd, call } = setUp(memory, cores, { "in/1.tsv": tsv(edges) });
  // Threads start once a pipe has given 12 MiB, and then meet IDs that are new.
  const half = tsv(edges.slice(0, count / 2));
  const repeats = Array(cores === 1 ? 1 : Math.ceil(2 ** 24 / half.length)).fill(half);
  const input = Buffer.concat([...repeats, tsv([...edges.slice(count / 2), ...batch])]);
  const expectRows = (found) => expect(found.join("\n") === rows.join("\n")).toBe(true);

  await call(["refresh", "in", "--state", "state"]);
  writeFileSync(join(cwd, "in/2.tsv"), tsv(batch));
  await call(["refresh", "in", "--state", "state"]);
  expectRows(rowsIn(join(cwd, "state/current")));
  expect(readFileSync(join(cwd, "state/current/_summary.json"), "utf8")).toContain('"incremental"');

  // A pipe has no size, so it gets the largest table.
  expectRows(rowsOf(await call(["run", "-"], { input })));
  expect(await call(["verify", "in", "--labels", "state"])).toContain("the labels are right");

  const [[a, b]] = batch;
  expect(await call(["explain", a, b, "in"])).toContain(`${a}\t${b}\tin/2.tsv:1`);
  const pairs = rowsOf(await call(["pairs", "in", "--max-degree", "1000"]));
  expectRows(expectedRows(pairs.map((pair) => pair.split("\t"))));
  expect(await call(["lookup", b, "--labels", "state"])).toBe(`${rows.find((row) => row.startsWith(`${b}\t`))}\n`);
});
