import { accepts } from "../../base/accept";
import { childOf, resolvePath } from "../../base/locations";
import type { Context } from "../../base/log";
import { writeStdout } from "../../base/stdout";
import { checkTarget, publishFolder, refuseEmptying, type Target } from "../../storage/publish";
import { partName, type Store } from "../../storage/store";
import { buildGraph } from "./build-graph";
import type { GenerateOptions } from "./options";
import { spellGraph } from "./spell-graph";

const RECIPE = "_graph.json";

async function hasRows(store: Store, folder: string): Promise<boolean> {
  const parts = await store.files(childOf(folder, partName(0)));
  return parts?.some(({ bytes }) => bytes > 0) ?? false;
}

export async function generate(options: GenerateOptions, context: Context): Promise<void> {
  const { output, overwrite, accept: _accept, ...recipe } = options;
  const chunks = spellGraph(buildGraph(options), options, context);
  if (output === undefined || output === "-") {
    for await (const chunk of chunks) await writeStdout(chunk);
    return;
  }
  const target: Target = { path: resolvePath(output), overwrite, marker: RECIPE, command: "ccf generate" };
  const fill = async (store: Store, draft: string): Promise<string> => {
    // On HDFS, a folder that a write makes on its way would be as private as the work folder.
    await store.makeFolder(draft);
    await store.write(childOf(draft, partName(0)), chunks);
    if (overwrite && !accepts(options, "loss") && !(await hasRows(store, draft))) {
      await refuseEmptying(target, hasRows, context);
    }
    await store.write(childOf(draft, RECIPE), [Buffer.from(`${JSON.stringify(recipe)}\n`)]);
    return draft;
  };
  await checkTarget(target, context);
  await publishFolder(target, fill, context);
}
