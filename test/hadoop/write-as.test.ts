// JSON Lines that mappers read in splits, and parts that the last job writes as CSV or Parquet.
import { readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readJson, scratch, tsv } from "../support/ccf";
import { decodeParts } from "../support/forms";
import { randomEdges } from "../support/graphs";
import { ODD_EDGES, splitsOf, useHadoop } from "../support/hadoop";
import { expectedRows } from "../support/oracle";

const hadoop = useHadoop("local");

const EDGES = randomEdges(300, 400, (n) => String(2n ** 64n + BigInt(n)));
const jsonl = (edges) => edges.map(([a, b]) => `{"note":"a\\tb",\t"l":{"id":${a}},"r":"${b}"}\r\n`).join("");
/** The driver would write a local output itself. */
const OUT = "viewfs://test/data/out";
const run = (cwd, input, ...args) =>
  hadoop.ccf(["run", `viewfs://test/data/${input}`, ...args], {
    cwd,
    env: hadoop.withMounts({ data: cwd }),
  });

test("JSON Lines in splits, with text beside them, become parts of Parquet", async () => {
  const cwd = scratch({
    "in/0.json": '{"l":{"id":"lone"}}\n',
    "in/1.json": `\ufeff${jsonl(EDGES.slice(0, 200))}`,
    "in/2.json.gz": gzipSync(jsonl(EDGES.slice(200))),
    "in/3.csv": "l.id,r\nx,y\n",
  });
  const options = ["--columns", "l.id,r", "--write-as", "parquet", "-o", OUT, "--strict", ...splitsOf(4000)];
  const { status, stderr } = await run(cwd, "in", ...options);
  expect(status, stderr).toBe(0);
  const { names, rows } = await decodeParts("parquet", `${cwd}/out`);
  expect(rows).toEqual(expectedRows([...EDGES, ["lone"], ["x", "y"]]));
  expect(names).toContain("part-00000.parquet");
  expect(readdirSync(`${cwd}/out`).filter((name) => !/^(part-|\.)/.test(name))).toEqual(["_SUCCESS", "_summary.json"]);
  expect(readJson(cwd, "out/_summary.json").jobs.at(-1)).toMatchObject({ name: "write", outputRecords: rows.length });
});

test("one ID that is not UTF-8 makes every part binary", async () => {
  const edges = [...ODD_EDGES, ...EDGES];
  const cwd = scratch({ e: tsv(edges) });
  const options = ["--encoding", "bytes", "--no-header", "--write-as", "parquet", "-o", OUT, ...splitsOf(8000)];
  expect((await run(cwd, "e", ...options)).stderr).toContain("the columns are binary");
  const { types, rows } = await decodeParts("parquet", `${cwd}/out`);
  expect([new Set(types), rows]).toEqual([new Set(["BYTE_ARRAY"]), expectedRows(edges)]);
  expect(types.length).toBeGreaterThan(2);
});

test.for([
  ["a field that no row has", { "in/a": jsonl(EDGES) }, ["--columns", "l.id,nope"], 2, /unknown field, "nope"/],
  ["JSON Lines among unnamed text", { "in/a": "1,2\n", "in/b": '{"src":1,"dst":2}\n' }, [], 3, /JSON/],
  [
    "a formula that a mapper writes as CSV",
    { "in/a": "x,=f(1)\n" },
    ["--no-header", "--write-as", "csv", "-o", OUT],
    3,
    /"=f\(1\)".*excel/,
  ],
])("%s is refused", async ([, files, options, status, says]) => {
  expect(await run(scratch(files), "in", ...options)).toMatchObject({ status, stderr: expect.stringMatching(says) });
});
