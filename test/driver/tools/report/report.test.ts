import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { bundle, ccf, scratch } from "../../../support/ccf";
import { growState, jobOf, summaryOf } from "../../../support/summaries";

const json = (fields) => JSON.stringify(summaryOf(fields));

async function report(folder, paths) {
  const { status, stderr } = await ccf(["report", ...paths, "-o", "report.html"], { cwd: folder });
  expect(status, stderr).toBe(0);
  const markup = readFileSync(join(folder, "report.html"), "utf8");
  expect(markup).not.toMatch(/NaN|undefined|Infinity/);
  const { document } = parseHTML(markup);
  const texts = (selector) => [...document.querySelectorAll(selector)].map((element) => element.textContent);
  return { texts, tips: (chart) => texts(`[aria-label="${chart}"] title`) };
}

test("a run's charts hold its figures", async () => {
  const { tips, texts } = await report(scratch({ "out/_summary.json": json(), "out/_SUCCESS": "" }), ["out"]);
  expect(tips("Components by size")).toContain("1,000 components of 1 node");
  expect(tips("Pairs per iteration").slice(2)).toEqual(["iteration 3, NewPair: 22", "iteration 4, NewPair: 0"]);
  expect(tips("Time per job")).toContain("job 1, iterate: 4.30 s");
  expect(tips("Shuffled records per job")).toContain("job 2, dedup: 661,700");
  expect(tips("Reducer balance")).toContain("job 5, iterate: 2.00 times the mean");
  expect(texts(".id")).toEqual(["7", "12"]);
});

test("hubs are listed as text, and thresholds charted in ascending order", async () => {
  const hubs = { count: 12, largest: [{ id: "<b>none", key: "email", degree: 4000 }] };
  const thresholds = [
    { threshold: 0.9, components: 2000, largestComponent: 9, singletons: 5 },
    { threshold: -2, components: 1131, largestComponent: 10_845, singletons: 0 },
  ];
  const { tips, texts } = await report(scratch({ "s.json": json({ hubs, thresholds }) }), ["s.json"]);
  expect(texts("tr")).toContain("<b>noneemail4,000");
  expect(tips("Components by threshold")).toEqual(["at -2: 1,131 components", "at 0.9: 2,000 components"]);
  expect(tips("Largest component by threshold")).toEqual(["at -2: 10,845 nodes", "at 0.9: 9 nodes"]);
});

test("several runs are overlaid, under names that tell them apart", async () => {
  const jobs = [900, 40, 30].map((livePairs, i) => jobOf({ iteration: Math.min(i, 1), livePairs }));
  const folder = scratch({ "a/s.json": json(), "b/s.json": json({ jobs }), "c.json": json({ jobs: [jobOf()] }) });
  const { tips, texts } = await report(folder, ["a/s.json", "b/s.json", "c.json"]);
  expect(texts(".panel tbody th")).toEqual(["a/s", "b/s", "c"]);
  expect(tips("Pairs per iteration").slice(4)).toEqual([
    "iteration 0, live pairs: 900",
    "iteration 1, live pairs: 30",
    "iteration 1, rows written: 800",
  ]);
  expect(texts("h3").filter((title) => title === "Largest components")).toHaveLength(1);
});

test("a run in memory has no charts of jobs", async () => {
  const cwd = scratch({ edges: "1\t2\n" });
  await ccf(["run", "edges", "-o", "out"], { cwd });
  const { texts } = await report(cwd, ["out"]);
  expect(texts("h3")).toEqual(["Component sizes", "Largest components"]);
  expect(texts("dd small")).toContain("in memory");
});

test("a state's trend reaches back beyond the generations that it keeps", async () => {
  const { tips, texts } = await report(await growState(3), ["state"]);
  expect(tips("Nodes by generation")).toEqual(["generation 1: 3", "generation 2: 6", "generation 3: 9"]);
  expect(texts("bdi")).toContain("state, generation 3");
});

test("an empty graph has figures and no charts", async () => {
  const empty = { nodes: 0, components: 0, largestComponent: 0, largestComponents: [], sizeHistogram: {}, jobs: [] };
  const { texts } = await report(scratch({ "s.json": json(empty) }), ["s.json"]);
  expect(texts("figure")).toEqual([]);
  expect(texts("dd")).toContain("00% of the nodes");
});

test.each([
  ["a missing path", {}, /does not exist/],
  ["a folder of other files", { "x/edges.tsv": "1\t2\n" }, /has no _summary\.json/],
  ["a state with no generation", { "x/_ccf/last-run.json": "{}" }, /no generation yet/],
  ["labels", { x: "1\t1\n2\t1\n" }, /not JSON/],
  ["a summary that is cut short", { x: json().slice(0, 100) }, /cut short/],
  ["other JSON", { x: "[1]" }, /"formatVersion" is missing/],
  ["a later format", { x: json({ formatVersion: 2 }) }, /Upgrade/],
  ["text for a number", { x: json({ jobs: [jobOf({ seconds: "<b>" })] }) }, /"jobs" is missing or malformed/],
])("refuses %s", async (_, files, message) => {
  const folder = scratch(files);
  const { status, stderr } = await ccf(["report", "x", "-o", "report.html"], { cwd: folder });
  expect([status, existsSync(join(folder, "report.html"))]).toEqual([3, false]);
  expect(stderr).toMatch(message);
});

test("replaces no file but a page", async () => {
  const folder = scratch({ "a.json": json(), "b.json": json() });
  expect((await ccf(["report", "-o", "a.json", "b.json"], { cwd: folder })).status).toBe(2);
  expect(readFileSync(join(folder, "a.json"), "utf8")).toBe(json());
});

test("the charting library stays out of the command's own bundle", () => {
  const plotsClass = "plot-d6a7b5";
  expect(readFileSync(bundle("report-page"), "utf8")).toContain(plotsClass);
  expect(readFileSync(bundle("ccf"), "utf8")).not.toContain(plotsClass);
});
