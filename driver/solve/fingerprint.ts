import { statSync } from "node:fs";
import { version } from "../../package.json";
import { listChecked } from "../base/accept";
import type { RunConfig } from "../base/config";
import { listOptionPaths } from "../base/input-options";
import { isRemote } from "../base/locations";
import type { Context } from "../base/log";
import type { InputFile } from "../input/files";
import { listQuietly } from "../input/listing/list";
import type { PriorLabels } from "../labels/prior";

/** Rises whenever the tasks or the journal change, so that no work is resumed by code that would read it otherwise. */
const WORK_FORMAT = 6;

/** These change nothing in the jobs. */
const IRRELEVANT: Set<string> = new Set<keyof RunConfig>([
  "inputs",
  "output",
  "overwrite",
  "accept",
  "writeAs",
  "summary",
  "metrics",
  "metricsLabels",
  "resume",
  "keepWork",
  "maxComponentSize",
  "maxIterations",
]);

/** The files of the input, and of the options that name some. */
export function listSources(config: RunConfig, context: Context): Promise<InputFile[]> {
  return listQuietly([...config.inputs, ...listOptionPaths(config)], { accept: config.accept }, context);
}

/** A text that is the same only for runs with the same jobs. Undefined if one of the source `files` is a pipe. */
export function takeFingerprint(config: RunConfig, prior: PriorLabels, files: InputFile[]): string | undefined {
  if (files.some(({ isStream }) => isStream)) return undefined;
  const options = Object.entries(config).filter(([name, value]) => !IRRELEVANT.has(name) && value !== undefined);
  // A part's ctime also tells of an edit after which its mtime was set back.
  const stamps = prior.parts?.filter((path) => !isRemote(path)).map((path) => statSync(path).ctimeMs);
  return JSON.stringify([
    version,
    WORK_FORMAT,
    options.sort(),
    listChecked(config),
    files,
    stamps,
    prior.parts,
    prior.labels,
  ]);
}
