// Other people's graphs cannot be kept in the project. CCF_REAL_GRAPHS names a folder of them, with a cases.json.
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";

/** The cases of a folder: `file`, `path`, `args`, `nodes`, `components`, `largest`, `sha256` and maybe `newPairs`. */
export function casesIn(folder) {
  return JSON.parse(readFileSync(join(folder, "cases.json"), "utf8")).map((known) => ({
    ...known,
    path: join(folder, known.file),
  }));
}

const folder = resolve(process.env.CCF_REAL_GRAPHS ?? join(__dirname, "../../../shared/graphs/real"));
const isPresent = existsSync(join(folder, "cases.json"));
if (!isPresent) console.warn("SKIPPED: the tests on real graphs. Set CCF_REAL_GRAPHS to their folder.");

/** Empty where the folder is absent: use `describe.skipIf(realGraphs.length === 0)`. */
export const realGraphs = isPresent ? casesIn(folder) : [];

/** The digest of sorted latin1 rows, as cases.json gives it. */
export const digestOf = (rows) =>
  createHash("sha256")
    .update(`${rows.join("\n")}\n`, "latin1")
    .digest("hex");
