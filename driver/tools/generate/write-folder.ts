import { dirname } from "node:path";
import { CcfError, Exit } from "../../../lib/base/errors";
import { escapeControls } from "../../../lib/base/text";
import { childOf, resolvePath } from "../../base/locations";
import type { Context } from "../../base/log";
import { openStore } from "../../storage/open";
import type { Store } from "../../storage/store";
import { openWorkFolder } from "../../storage/work-folder";
import type { GenerateOptions } from "./options";

const PART = "part-00000";
const RECIPE = "_graph.json";
const SUCCESS = "_SUCCESS";

/** Whether there is an earlier graph to replace. Anything else at the path is a usage error. */
async function checkTarget(store: Store, path: string, overwrite: boolean | undefined): Promise<boolean> {
  const names = await store.names(path);
  if (names === undefined) return false;
  const isGraph = names.includes(RECIPE) && names.every((name) => [PART, RECIPE, SUCCESS].includes(name));
  if (isGraph && overwrite) return true;
  const problem = isGraph
    ? "exists. Choose another folder, or replace it with --overwrite"
    : "exists, and is not an output of ccf generate. Choose another folder";
  throw new CcfError(Exit.usage, `${escapeControls(path)} ${problem}.`);
}

/** Writes the graph in a work folder beside `output`, and renames it once it is whole. */
export async function writeGraphFolder(
  output: string,
  chunks: AsyncIterable<Buffer>,
  options: GenerateOptions,
  context: Context,
): Promise<void> {
  const { output: _, overwrite, ...recipe } = options;
  const path = resolvePath(output);
  const store = await openStore(path, context);
  await checkTarget(store, path, overwrite);
  const parent = dirname(path);
  const work = await openWorkFolder({ store, parent, fingerprint: undefined, resume: false, keep: false }, context);
  try {
    const draft = childOf(work.path, "graph");
    // On HDFS, a folder that a write makes on its way would be as private as the work folder.
    await store.makeFolder(draft);
    await store.write(childOf(draft, PART), chunks);
    await store.write(childOf(draft, RECIPE), [Buffer.from(`${JSON.stringify(recipe)}\n`)]);
    await store.write(childOf(draft, SUCCESS), []);
    if (await checkTarget(store, path, overwrite)) await store.rename(path, childOf(work.path, "replaced"));
    if (!(await store.rename(draft, path))) {
      throw new CcfError(Exit.failed, `${escapeControls(path)} appeared during the run. Choose another folder.`);
    }
  } finally {
    await work.close("done");
  }
}
