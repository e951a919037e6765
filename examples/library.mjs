// Run it with `node examples/library.mjs`, after `npm start` or where the package is installed.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { connectedComponents, run } from "ccf-streaming";

// Edges and cliques held in memory.
const labels = connectedComponents([["ann", "bo"], ["bo", "cy", "di"], ["ed"]]);
console.log(`di is with ${labels.get("di")}`);

// Files of any size, into an output folder.
const folder = mkdtempSync(join(tmpdir(), "ccf-example-"));
const summary = await run({
  inputs: [fileURLToPath(new URL("customers.tsv", import.meta.url))],
  output: join(folder, "labels"),
  signal: AbortSignal.timeout(60_000),
  onProgress: ({ step }) => console.error(step),
});
console.log(`${summary.nodes} nodes in ${summary.components} components`);
rmSync(folder, { recursive: true });
