// The lines of docs/splink.md, as they stand there.
import { join } from "node:path";
import { expect, test } from "vitest";
import { bundle, execute, readJson, scratch } from "../support/ccf";
import { blocksOf } from "../support/pages";
import { python } from "./programs";

const [save] = blocksOf("docs/splink.md", "python");
const runs = blocksOf("docs/splink.md");
const joins = blocksOf("docs/splink.md", "sql");

function partitionOf(rows) {
  const clusters = new Map();
  for (const [record, cluster] of rows) clusters.set(cluster, [...(clusters.get(cluster) ?? []), record]);
  return [...clusters.values()].map((records) => records.sort().join(" ")).sort();
}

test.each([
  ["dedupe_only", "int", 0],
  ["dedupe_only", "text", 0],
  ["link_and_dedupe", "int", 1],
])("%s with %s IDs gives Splink's own clusters", async (linkType, ids, block) => {
  const cwd = scratch({ "run.sh": `ccf() { "${bundle("ccf")}" "$@" --strict; }\n${runs[block]}` });
  const args = [join(__dirname, "splink_model.py"), linkType, ids, save, joins[block]];
  const { ccf, splink } = JSON.parse(await python(args, cwd));
  expect(partitionOf(ccf)).toEqual(partitionOf(splink));
  const { edges, skipped, largestComponent, nodes } = readJson(cwd, "clusters/_summary.json");
  expect(Math.min(edges, skipped.lowScores)).toBeGreaterThan(500);
  expect(largestComponent).toBeGreaterThan(3);
  expect(nodes).toBeLessThan(splink.length);
  const verify = block === 0 ? runs[3].replace(/--kinds \S+/, "") : runs[3];
  const check = (command) => execute("sh", ["-c", `ccf() { "${bundle("ccf")}" "$@"; }\n${command}`], { cwd });
  expect(await check(verify)).toMatchObject({ status: 0, stdout: expect.stringContaining("the grouping is right") });
  expect((await check(verify.replace("0.9", "0.001"))).status).toBe(6);
});

test("--at-most-one is as precise as Splink's single best links, and finds as much", async () => {
  const cwd = scratch({ "run.sh": `ccf() { "${bundle("ccf")}" "$@" --strict; }\n${runs[2]}` });
  const args = [join(__dirname, "splink_model.py"), "link_only", "int", save, joins[1]];
  const { ccf, splink, truth } = JSON.parse(await python(args, cwd));
  const pairsOf = (rows) =>
    partitionOf(rows).flatMap((cluster) =>
      cluster.split(" ").flatMap((record, at, all) => all.slice(0, at).map((other) => `${other} ${record}`)),
    );
  const right = new Set(pairsOf(truth));
  const [ours, theirs] = [ccf, splink].map(pairsOf).map((pairs) => {
    const found = pairs.filter((pair) => right.has(pair)).length;
    return { precision: found / pairs.length, recall: found / right.size };
  });
  expect(ours.precision).toBeGreaterThan(theirs.precision - 0.005);
  expect(ours.recall).toBeGreaterThan(theirs.recall - 0.005);
  expect(readJson(cwd, "clusters/_summary.json").cuts.every(({ links }) => links > 10)).toBe(true);
});
