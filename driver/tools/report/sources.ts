// Turns the paths that the user gave into what the page shows.

import { basename } from "node:path";
import { CcfError, Exit } from "../../../lib/base/errors";
import { escapeControls } from "../../../lib/base/text";
import { childOf, resolvePath } from "../../base/locations";
import type { Context } from "../../base/log";
import { SUMMARY_FILE } from "../../base/summary";
import { whileInPlace } from "../../input/unchanged";
import { MANIFEST } from "../../refresh/manifest";
import { generationPath, isStateFolder, listGenerations, openState } from "../../refresh/state";
import { openStore } from "../../storage/open";
import type { Report } from "./model";
import { readHistory, readSummary } from "./read-summary";

function refuse(path: string, message: string): CcfError {
  return new CcfError(Exit.badInput, `${escapeControls(path)} ${message}`);
}

/** For each path, as few of its last parts as tell it from the others. */
function nameAll(paths: string[]): string[] {
  const whole = paths.map((path) =>
    path
      .replace(`/${SUMMARY_FILE}`, "")
      .replace(/\.json$/, "")
      .split("/"),
  );
  const tail = (parts: string[], length: number): string => parts.slice(-length).join("/");
  return whole.map((parts, i): string => {
    for (let length = 1; length <= parts.length; length++) {
      const name = tail(parts, length);
      if (whole.every((other, j) => i === j || tail(other, length) !== name)) return name;
    }
    return paths[i];
  });
}

/** The newest generation's manifest holds the figures of those before it, also of those that are no longer kept. */
async function readState(path: string, name: string, context: Context): Promise<Report> {
  const state = await openState(path, context);
  const newest = (await listGenerations(state)).at(-1);
  if (newest === undefined) throw refuse(path, "has no generation yet. Run ccf refresh first.");
  const folder = generationPath(state, newest);
  return whileInPlace(folder, context, async (): Promise<Report> => {
    const summary = await readSummary(state.store, childOf(folder, SUMMARY_FILE));
    const points = await readHistory(state.store, childOf(folder, MANIFEST));
    return { runs: [{ name: `${name}, generation ${newest}`, summary }], trends: [{ name, points }] };
  });
}

async function readSource(path: string, name: string, context: Context): Promise<Report> {
  const store = await openStore(path, context);
  const entries = await whileInPlace(path, context, () => store.names(path));
  if (entries === undefined) throw refuse(path, "does not exist.");
  const isFile = entries.length === 1 && entries[0] === basename(path);
  // A copy of a state may hold only its generations.
  if (!isFile && (entries.includes("generations") || isStateFolder(entries))) return readState(path, name, context);
  if (!isFile && !entries.includes(SUMMARY_FILE)) {
    throw refuse(path, `has no ${SUMMARY_FILE}. Give a folder from ccf run -o, a file from --summary, or a state.`);
  }
  if (!isFile && !entries.includes("_SUCCESS")) context.log.warn(`${escapeControls(path)} has no _SUCCESS.`);
  const file = isFile ? path : childOf(path, SUMMARY_FILE);
  return { runs: [{ name, summary: await whileInPlace(path, context, () => readSummary(store, file)) }], trends: [] };
}

export async function readSources(given: string[], context: Context): Promise<Report> {
  const paths = [...new Set(given.map(resolvePath))];
  const names = nameAll(paths);
  const reports: Report[] = [];
  for (const [i, path] of paths.entries()) reports.push(await readSource(path, names[i], context));
  return { runs: reports.flatMap(({ runs }) => runs), trends: reports.flatMap(({ trends }) => trends) };
}
