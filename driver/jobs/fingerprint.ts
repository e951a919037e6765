import { statSync } from "node:fs";
import { version } from "../../package.json";
import { listInputFiles } from "../input/files";
import type { Context } from "../log";
import type { Plan } from "../run/plan";
import type { Extras } from "../run/result";
import { isRemote } from "../stores/store";

/** These change nothing in the jobs. */
const IRRELEVANT: Set<string> = new Set<keyof Plan>([
  "inputs",
  "output",
  "overwrite",
  "summary",
  "metrics",
  "resume",
  "keepWork",
  "maxComponentSize",
  "maxIterations",
]);

/** A text that is the same only for runs with the same jobs. Undefined if some input is a pipe. */
export async function takeFingerprint(plan: Plan, extras: Extras, context: Context): Promise<string | undefined> {
  const paths = [...plan.inputs, plan.nodes ?? [], plan.exclude ?? []].flat();
  if (paths.includes("-")) return undefined;
  const files = await listInputFiles(paths, context);
  const isLocal = (path: string): boolean => !isRemote(path);
  const stats = [...files.map(({ path }) => path), ...(extras.plainFiles ?? [])]
    .filter(isLocal)
    .map((path) => statSync(path));
  if (stats.some((file) => !file.isFile())) return undefined;
  const options = Object.entries(plan).filter(([name, value]) => !IRRELEVANT.has(name) && value !== undefined);
  // A file's ctime also tells of an edit after which its mtime was set back.
  const stamps = stats.map(({ size, ctimeMs }) => [size, ctimeMs]);
  return JSON.stringify([version, options.sort(), files, stamps, extras.plainFiles, extras.plainDataset]);
}
