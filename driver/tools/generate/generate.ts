import type { Context } from "../../base/log";
import { writeStdout } from "../../base/stdout";
import { buildGraph } from "./build-graph";
import type { GenerateOptions } from "./options";
import { spellGraph } from "./spell-graph";
import { writeGraphFolder } from "./write-folder";

export async function generate(options: GenerateOptions, context: Context): Promise<void> {
  const chunks = spellGraph(buildGraph(options), options, context);
  if (options.output !== undefined) return writeGraphFolder(options.output, chunks, options, context);
  for await (const chunk of chunks) await writeStdout(chunk);
}
