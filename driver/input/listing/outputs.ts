// Outputs and generations of ccf among the input. Each is read whole, and no two are mixed.
import { existsSync, readlinkSync } from "node:fs";
import { basename } from "node:path";
import { attempt, CcfError, Exit } from "../../../lib/base/errors";
import { isRemote, parentOf, resolvePath } from "../../base/locations";
import type { Context } from "../../base/log";
import { openStore } from "../../storage/open";
import { SUCCESS } from "../../storage/store";
import { type InputFile, nameOf } from "../files";
import { readOwnFormat, summaryBeside } from "../own-output";
import { whileInPlace } from "../unchanged";

/** A folder that a refresh keeps a generation in, and the state that it belongs to. */
const GENERATION = /^(.*)\/(current|generations\/\d{6,})$/;

/**
 * The inputs with the link `current` of a state replaced by the generation that it leads to, so that a refresh may move
 * it meanwhile. Each link is followed only once, for all the inputs that pass through it.
 */
export function pinGenerations(inputs: string[]): string[] {
  const targets = new Map<string, string | undefined>();
  return inputs.map((input: string): string => {
    const [, state = "", rest = ""] = /^(.*\/)?current(\/.*)?$/s.exec(input) ?? [];
    if (input !== `${state}current${rest}` || isRemote(input)) return input;
    const link = resolvePath(`${state}current`);
    if (!targets.has(link))
      targets.set(link, existsSync(resolvePath(`${state}_ccf`)) ? attempt(() => readlinkSync(link)) : undefined);
    const target = targets.get(link);
    return target?.startsWith("generations/") ? state + target + rest : input;
  });
}

/** A list of parts that a shell or an earlier listing made may be that of the output which this one has replaced. */
async function checkWhole(folder: string, parts: InputFile[], context: Context): Promise<void> {
  const store = await openStore(folder, context);
  const names = await whileInPlace(folder, context, async () => (await store.names(folder)) ?? []);
  const refuse = (cause: string, remedy: string): CcfError =>
    new CcfError(Exit.badInput, `${nameOf(folder) || "."} is an output of ccf, and ${cause}. ${remedy}`);
  const listed = new Set(parts.map(({ path }: InputFile): string => basename(path)));
  const missing = names.find((name: string): boolean => summaryBeside(name) !== undefined && !listed.has(name));
  if (missing !== undefined) {
    const cause = `its ${missing} is not among the files to read; it may have been replaced since they were listed`;
    throw refuse(cause, "Name the folder itself, and run again. To read only some parts, copy them to another folder.");
  }
  if (!store.renamesWhole(folder) && !names.includes(SUCCESS))
    throw refuse(`has no ${SUCCESS}, so parts may be missing`, "Run again when it has been written.");
}

/** Sets `own` for the parts of outputs, and refuses one that is not whole. `summaries` are those that exist. */
export async function markOutputs(files: InputFile[], summaries: Set<string>, context: Context): Promise<void> {
  const partsOf = new Map<string, InputFile[]>();
  for (const file of files) {
    const summary = summaryBeside(file.path);
    if (summary === undefined || !summaries.has(summary)) continue;
    if (!partsOf.has(summary)) partsOf.set(summary, []);
    partsOf.get(summary)?.push(file);
  }
  for (const [summary, parts] of partsOf) {
    const own = await readOwnFormat(summary, context);
    for (const part of parts) part.own = own;
    if (own) await checkWhole(parentOf(summary), parts, context);
  }
}

/** Refuses the outputs among the marked `files` of the one input at `path`, unless it names nothing else. */
export function checkOutputsBelow(path: string, files: InputFile[]): void {
  const folders = new Set(files.flatMap((file: InputFile) => (file.own ? parentOf(file.path) : [])));
  const states = [...folders].flatMap((folder: string) => GENERATION.exec(folder)?.[1] ?? []);
  const state = states.find((one: string, i: number): boolean => states.indexOf(one) < i);
  if (state !== undefined) {
    const cause = `${nameOf(state) || "."} is a state of ccf refresh, and several of its generations would be read as one`;
    throw new CcfError(Exit.badInput, `${cause}. Name its link current, or the path that ccf status shows.`);
  }
  const isMixed = files.some(({ own }: InputFile): boolean => !own);
  const below = [...folders].find((folder: string): boolean => isMixed || folder.startsWith(`${path}/`));
  if (below !== undefined) refuseLabels(below, "is an output of ccf");
}

/** Earlier labels would keep components joined after their edges have gone. */
function refuseLabels(path: string, what: string): never {
  const cause = `${nameOf(path) || "."} ${what}, and lies among the input, where its labels would be read as edges`;
  const remedy = "Move it, or start its name with _. To link its rows too, give it as an argument of its own.";
  throw new CcfError(Exit.badInput, `${cause}. ${remedy}`);
}

/** Knows a lone file of `--write-as` by its columns, and refuses it in an input that has other files. */
export class LoneLabels {
  /** The first file of labels and the first other one, by the folder of the input that found them. */
  private readonly seen = new Map<string, { labels?: string; other?: string }>();

  /** Only a file of edges that has rows has a `precedent`. */
  check({ path, depth, own }: InputFile, precedent: { names?: string[] } | null | undefined): void {
    if (!depth || own || !precedent) return;
    const folder = path.split("/").slice(0, -depth).join("/");
    const isLabels = /^node(,component(_\w+)?)+(,entity)?$/.test(precedent.names?.join() ?? "");
    const seen = { [isLabels ? "labels" : "other"]: path, ...this.seen.get(folder) };
    this.seen.set(folder, seen);
    if (seen.labels && seen.other) refuseLabels(seen.labels, "has the columns of an output of ccf");
  }
}
