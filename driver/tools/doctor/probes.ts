// What the checks of both runners try out.

import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CcfError, Exit } from "../../../lib/base/errors";
import { escapeControls, quote } from "../../../lib/base/text";
import { engines } from "../../../package.json";
import { resolvePath } from "../../base/locations";
import type { Context } from "../../base/log";
import type { RunOptions } from "../../base/run-options";
import type { Summary } from "../../base/summary";
import { labelGraph } from "../../run/label";
import { openStore } from "../../storage/open";
import { openWorkFolder } from "../../storage/work-folder";
import type { Check } from "./check";

const OLDEST_NODE: string = engines.node.replace(">=", "");

/** Its labels come out wrong if IDs are compared as text, or by the rules of a language. */
const EDGES = "10\t9\n9\t-3\n10\t007\né\tz\nz\tZ\n";
const LABELS = "-3\t-3\n007\t-3\n10\t-3\n9\t-3\nZ\tZ\nz\tZ\né\tZ";

export const NODE_CHECK: Check = {
  name: "Node",
  async run(): Promise<string> {
    const found = `${process.versions.node} at ${escapeControls(process.execPath)}`;
    if (process.versions.node.localeCompare(OLDEST_NODE, "en", { numeric: true }) >= 0) return found;
    throw new CcfError(Exit.failed, `${found} is too old. Install Node ${OLDEST_NODE} or later.`);
  },
};

/** Makes a work folder as a run would, and removes it. */
export async function probeWorkFolder(folder: string, context: Context): Promise<string> {
  const parent = resolvePath(folder);
  const store = await openStore(parent, context);
  const work = await openWorkFolder({ store, parent }, context);
  await work.close("done");
  return `${escapeControls(parent)} can be written`;
}

/** Labels a tiny graph as `ccf run` would, and checks the rows. */
export async function labelSample(options: RunOptions, context: Context): Promise<Summary> {
  const folder = mkdtempSync(join(tmpdir(), "ccf-doctor-"));
  try {
    const [input, output] = [join(folder, "edges.tsv"), join(folder, "labels")];
    writeFileSync(input, EDGES);
    const { summary } = await labelGraph({ ...options, inputs: [input], output }, context);
    const parts = readdirSync(output).filter((name) => name.startsWith("part-"));
    const text = parts.map((name) => readFileSync(join(output, name), "utf8")).join("");
    if (text.trimEnd().split("\n").sort().join("\n") === LABELS) return summary;
    throw new CcfError(Exit.failed, `the labels are wrong: ${quote(text)}. Do not use this set-up.`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
