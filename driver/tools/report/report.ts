import { createRequire } from "node:module";
import { usageError } from "../../../lib/base/errors";
import { escapeControls } from "../../../lib/base/text";
import { resolvePath } from "../../base/locations";
import type { Context } from "../../base/log";
import { bundlePath } from "../../base/paths";
import { writeStdout } from "../../base/stdout";
import { openStore } from "../../storage/open";
import { readSources } from "./sources";

/** Writes the report of outputs, summaries and states to a file, or for `-` to standard output. */
export async function writeReport(paths: string[], output: string, context: Context): Promise<void> {
  // The file is replaced without asking, so a typing error must not be able to name a summary or an input.
  if (output !== "-" && !/\.html?$/i.test(output)) {
    throw usageError(`-o ${escapeControls(output)}: give a name that ends in .html, or -.`);
  }
  const report = await readSources(paths, context);
  const { renderPage }: typeof import("./page") = createRequire(__filename)(bundlePath("report-page"));
  const page = renderPage(report);
  if (output === "-") return writeStdout(page);
  const path = resolvePath(output);
  await (await openStore(path, context)).replace(path, page, { isShared: true });
  context.log.notice(`wrote ${escapeControls(output)}`);
}
