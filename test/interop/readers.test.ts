// pyarrow, polars, DuckDB and Spark read the outputs.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { bundle, tsv, utf8 } from "../support/ccf";
import { randomEdges } from "../support/graphs";
import { expectedRows } from "../support/oracle";
import { AS_IT_STANDS, python, succeed, TRICKY_IDS } from "./programs";

const TRICKY = TRICKY_IDS.map((id, i) => [utf8(id), utf8(TRICKY_IDS[i - (i % 3)])]);
const INTEGERS = [
  ["-9223372036854775808", "9223372036854775807"],
  ["9007199254740993", "0"],
  ...randomEdges(3000, 2000, (n) => String(n * 7919 - 1e6)),
];
const WRITE_INTEGERS = `import duckdb; duckdb.sql("COPY (FROM read_csv('in', names=['src','dst'], types=['BIGINT','BIGINT'])) TO 'in.parquet'")`;

/** By output: its edges, and what its columns hold. */
const OUTPUTS = {
  "tricky-csv": [TRICKY, "text"],
  "tricky-parquet": [TRICKY, "text"],
  "row-groups-parquet": [randomEdges(30_000, 20_000, (n) => `https://example.com/${String(n * n).repeat(12)}`), "text"],
  "empty-parquet": [[], "text"],
  "binary-parquet": [[["\xe8", "\xe9"]], "binary"],
  "int64-parquet": [INTEGERS, "int64"],
};

let cwd = "";
beforeAll(async () => {
  cwd = mkdtempSync(join(tmpdir(), "ccf-test-"));
  for (const [name, [edges, type]] of Object.entries(OUTPUTS)) {
    writeFileSync(join(cwd, "in"), tsv(edges));
    if (type === "int64") await python(["-c", WRITE_INTEGERS], cwd);
    const input = type === "int64" ? ["in.parquet"] : ["in", ...AS_IT_STANDS, "--encoding", "bytes"];
    const output = ["--write-as", name.split("-").at(-1), "-o", name, "--accept", "formulas"];
    await succeed(bundle("ccf"), ["run", ...input, ...output, "--memory", "200M"], { cwd });
  }
  return () => rmSync(cwd, { recursive: true });
}, 60_000);

test.each([
  ["pyarrow", { text: "string", binary: "binary", int64: "int64" }],
  ["polars", { text: "String", binary: "Binary", int64: "Int64" }],
  ["duckdb", { text: "VARCHAR", binary: "BLOB", int64: "BIGINT" }],
  ["spark", { text: "string", binary: "binary", int64: "bigint" }],
])("%s reads every ID, with the right type", async (reader, types) => {
  const folders = Object.keys(OUTPUTS).filter((name) => reader !== "pyarrow" || name.endsWith("parquet"));
  const read = JSON.parse(await python([join(__dirname, "read_outputs.py"), reader, ...folders], cwd));
  for (const name of folders) {
    const [edges, type] = OUTPUTS[name];
    const expected = { names: ["node", "component"], types: [types[type], types[type]], rows: expectedRows(edges) };
    expect(read[name], name).toEqual(expected);
  }
});

test("pyarrow notices a flipped bit", async () => {
  const file = readFileSync(join(cwd, "tricky-parquet/part-00000.parquet"));
  file[60] ^= 1;
  writeFileSync(join(cwd, "flipped.parquet"), file);
  await expect(python([join(__dirname, "read_outputs.py"), "pyarrow", "flipped.parquet"], cwd)).rejects.toThrow(/CRC/);
});
