// The lines of docs/splink.md, as they stand there.
import { join } from "node:path";
import { expect, test } from "vitest";
import { bundle, readJson, scratch } from "../support/ccf";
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
});
