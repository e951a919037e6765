// All that labels depend on: the files, and the options that say how to read them.

import { type CcfError, usageError } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";
import { type InputOptions, LIST_OPTIONS, listInputOptions, listOptionPaths } from "../base/input-options";
import type { Context } from "../base/log";
import type { RunOptions } from "../base/run-options";
import type { Precedent } from "../input/detect/evidence";
import { type InputFile, STDIN } from "../input/files";
import { listInputFiles } from "../input/listing/list";
import type { Precedents } from "../input/read-options";
import { applyStrict } from "../input/strict";
import { checkApart, checkListed } from "../run/overlap";
import type { StateFolder } from "./state";

/** The files of the arguments and of each option that names some, in reading order. */
export interface Sources {
  inputs: InputFile[];
  nodes: InputFile[];
  exclude: InputFile[];
  /** These two are absent unless their options are given. */
  apart?: InputFile[];
  together?: InputFile[];
}

/** Each distinct precedent, with the places in `inputs` of the files that have it. */
export type StoredPrecedents = { precedent: Precedent | null; inputs: number[] }[];

export function storePrecedents(precedents: Precedents, { inputs }: Sources): StoredPrecedents {
  const stored = new Map<string, StoredPrecedents[number]>();
  for (const [at, { path }] of inputs.entries()) {
    const precedent = precedents.get(path);
    if (precedent === undefined) continue;
    const key = JSON.stringify(precedent);
    if (!stored.has(key)) stored.set(key, { precedent, inputs: [] });
    stored.get(key)?.inputs.push(at);
  }
  return [...stored.values()];
}

export function loadPrecedents(stored: StoredPrecedents, sources: Sources): Precedents {
  return new Map(stored.flatMap(({ precedent, inputs }) => inputs.map((at) => [sources.inputs[at].path, precedent])));
}

/** The other options choose how the labels are found, and all give the same. */
export type LabellingOptions = Omit<InputOptions, (typeof LIST_OPTIONS)[number] | "accept"> & Pick<RunOptions, "order">;

export function pickLabelOptions(options: RunOptions): LabellingOptions {
  const picked = listInputOptions()
    .filter(([, { type, changesNoLabel }]): boolean => type !== "path" && !changesNoLabel)
    .map(([name, { fallback }]) => [name, options[name] ?? fallback]);
  return { ...Object.fromEntries(picked), order: options.order ?? "natural" };
}

function refuseStream(path: string): CcfError {
  const cause = `refresh needs files that it can look at again, and ${escapeControls(path)} is a stream`;
  return usageError(`${cause}. Save it to a file, or use ccf run.`);
}

/** Refuses what can never be a refresh's input. */
export function checkInputs(state: StateFolder, options: RunOptions & { seedIds?: string }): void {
  const { inputs, summary, workDir, seedIds } = options;
  if ([...inputs, ...listOptionPaths(options), seedIds].includes(STDIN)) throw refuseStream("standard input");
  checkApart(options, { "--state": state.path, "--summary": summary, "--work-dir": workDir });
  // A table of records may hold its own seeds. In a folder of edges, they would link nodes to their entities.
  if (options.id === undefined) checkApart({ inputs }, { "--seed-ids": seedIds });
}

export async function listSources(state: StateFolder, options: RunOptions, context: Context): Promise<Sources> {
  const list = async (paths: string[]): Promise<InputFile[]> => {
    const files = await listInputFiles(paths, options, applyStrict(context, options));
    const stream = files.find(({ isStream }) => isStream);
    if (stream) throw refuseStream(stream.path);
    checkListed(files, { "--state": state.generations, "--summary": options.summary, "--metrics": options.metrics });
    return files;
  };
  return {
    inputs: await list(options.inputs),
    nodes: await list(options.nodes === undefined ? [] : [options.nodes]),
    exclude: await list(options.exclude === undefined ? [] : [options.exclude]),
    ...(options.apart !== undefined && { apart: await list([options.apart]) }),
    ...(options.together !== undefined && { together: await list([options.together]) }),
  };
}

function findLoss(before: InputFile[], after: InputFile[]): string | undefined {
  const now = new Map(after.map((file) => [file.path, file]));
  for (const { path, bytes, modified, changed } of before) {
    const file = now.get(path);
    if (file === undefined) return `${path} is no longer among the files`;
    if (file.bytes !== bytes || file.modified !== modified) return `${path} has changed`;
    if (file.changed !== changed) return `${path} was rewritten, or its owner, mode or links changed`;
  }
  return undefined;
}

/** The first difference between two listings, other than new input files. */
export function findDifference(before: Sources, after: Sources): string | undefined {
  const loss = findLoss(before.inputs, after.inputs);
  if (loss !== undefined) return escapeControls(loss);
  for (const option of LIST_OPTIONS) {
    const [earlier, later] = [before[option] ?? [], after[option] ?? []];
    const known = new Set(earlier.map((file) => file.path));
    const added = later.find((file) => !known.has(file.path));
    const change = added ? `${added.path} is new` : findLoss(earlier, later);
    if (change !== undefined) return escapeControls(`${change} (--${option})`);
  }
  return undefined;
}
