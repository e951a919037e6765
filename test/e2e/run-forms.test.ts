// Every way of solving gives the same rows in each form of output, and the whole summary.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ccf, readJson, rowsIn, rowsOf, scratch, tsv, utf8 } from "../support/ccf";
import { ALGORITHMS } from "../support/graphs";
import { componentsOf, expectedRows } from "../support/oracle";

// Shallow, since each iteration starts processes. The two orders choose different labels.
const CLIQUES = [[9, 10, 11], [11, "b"], [2], [-5, -50], [utf8("é"), "z z", "007"], ["9007199254740993"], [2]];
const AS_CLIQUES = ["--format", "cliques", "--sep", "\\t", "--comment", ""];

const PATHS = [
  ["in memory", "auto", []],
  ["in rounds", "auto", ["--local-limit", "0", "--reducers", "2"]],
  ...ALGORITHMS.filter((name) => name !== "auto").map((name) => [`by ${name}`, name, []]),
];

/** A group as its first ID and the others in any order. */
const tidyGroup = ([first, ...others]) => [first, ...others.sort()].join("\t");

function expectWholeSummary(summary, own) {
  expect(summary).toMatchObject({
    formatVersion: 1,
    runner: "local",
    converged: true,
    nodes: 11,
    components: 5,
    largestComponent: 4,
    ...own,
  });
  expect(summary.sizeHistogram).toEqual({ 1: 2, 2: 1, 3: 1, 4: 1 });
  expect(summary.largestComponents.map(({ size }) => size)).toEqual([4, 3, 2, 1, 1]);
  expect(summary.edges).toBe(6);
  expect(summary.iterations).toBe(Math.max(...summary.jobs.map(({ iteration }) => iteration)));
  expect(summary.seconds).toBeGreaterThan(0);
  expect(summary.jobs.map(({ outputRecords }) => outputRecords)).toContain(11);
  for (const job of summary.jobs) {
    expect(job).toMatchObject({ name: expect.any(String), seconds: expect.any(Number) });
    expect(job.outputRecords).toBeGreaterThanOrEqual(0);
    expect("newPairs" in job).toBe(job.name === "iterate");
    expect(job.shuffledRecords > 0).toBe(job.reducers > 0);
    if (job.reducers > 0) expect(job.maxReducerRecords * job.reducers).toBeGreaterThanOrEqual(job.shuffledRecords);
  }
}

describe.each(PATHS)("%s", (name, algorithm, path) => {
  async function label(args) {
    const cwd = scratch({ cliques: tsv(CLIQUES) });
    const common = ["run", "cliques", ...AS_CLIQUES, "--algorithm", algorithm, "--summary", "summary.json"];
    const { status, stdout, stderr } = await ccf([...common, ...path, ...args], { cwd });
    expect(status, stderr).toBe(0);
    const summary = readJson(cwd, "summary.json");
    expect(summary.jobs[0].name === "in-memory").toBe(name === "in memory");
    return { cwd, stdout, summary };
  }

  test("--omit-roots drops the self rows, and counts them all the same", async () => {
    const { stdout, summary } = await label(["--omit-roots"]);
    expect(rowsOf(stdout)).toEqual(expectedRows(CLIQUES).filter((row) => !/^(.*)\t\1$/.test(row)));
    expectWholeSummary(summary, { algorithm, omitRoots: true });
    expect(summary.largestComponents[0]).toEqual({ label: "9", size: 4 });
  });

  test("groups in text order start with their smallest ID, and read back as cliques", async () => {
    const { cwd, summary } = await label(["--output-format", "groups", "--order", "text", "-o", "out"]);
    const groups = rowsIn(join(cwd, "out")).map((line) => tidyGroup(line.split("\t")));
    expect(groups.sort()).toEqual(componentsOf(CLIQUES, "text").map(tidyGroup).sort());
    expectWholeSummary(summary, { algorithm, order: "text", outputFormat: "groups" });
    expect(readJson(cwd, "out/_summary.json")).toEqual(summary);
    expect(rowsOf((await ccf(["run", "out", ...AS_CLIQUES], { cwd })).stdout)).toEqual(expectedRows(CLIQUES));
  });
});
