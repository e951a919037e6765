// From what the user typed to the files to read.
import { CcfError, Exit, usageError } from "../../../lib/base/errors";
import { escapeControls } from "../../../lib/base/text";
import { accepts } from "../../base/accept";
import type { InputOptions } from "../../base/input-options";
import { isRemote, resolvePath } from "../../base/locations";
import { type Context, silence } from "../../base/log";
import { type InputFile, nameOf, STDIN } from "../files";
import { summaryBeside } from "../own-output";
import { localLister } from "./local";
import { GLOB, type Lister, type Listing, splitNames } from "./names";
import { checkOutputsBelow, markOutputs, pinGenerations } from "./outputs";
import { createRemoteLister } from "./remote";
import { listIcebergPatterns, listLogPaths, Tables } from "./tables";
import {
  listTemporaryPaths,
  listTemporaryPatterns,
  refuseNamedLeftover,
  refuseUnfinished,
  tellOfSkipped,
} from "./unfinished";

async function openLister(input: string, { signal }: Context): Promise<Lister> {
  return isRemote(input) ? createRemoteLister(signal) : localLister;
}

function addDepths(input: string, { named, files }: Listing): InputFile[] {
  const path = resolvePath(input);
  const fixed =
    named[0] === path || !GLOB.test(input)
      ? path
      : resolvePath(input.slice(0, input.lastIndexOf("/", input.search(GLOB)) + 1));
  const { length } = splitNames(fixed);
  return files.map((file: InputFile): InputFile => ({ ...file, depth: splitNames(file.path).length - length }));
}

async function listInput(input: string, context: Context): Promise<Listing> {
  if (input === STDIN || input === "/dev/stdin")
    return { named: [], files: [{ path: STDIN, bytes: 0, modified: 0, isStream: true }], skipped: [] };
  if (input === "") throw usageError("an input's name is empty.");
  const listing = await (await openLister(input, context)).list(input, resolvePath(input));
  if (listing) return { ...listing, files: addDepths(input, listing) };
  const cause = GLOB.test(input) ? "no file matches this pattern" : "no such file or folder";
  throw new CcfError(Exit.badInput, `${escapeControls(input)}: ${cause}.`);
}

async function listEach(inputs: string[], context: Context): Promise<Listing[]> {
  const listings: Listing[] = [];
  for (const input of inputs) listings.push(await listInput(input, context));
  return listings;
}

/** Those of some paths that exist, or the matches of some patterns, with one call for all that are at URIs. */
async function find(how: "findExisting" | "match", given: string[], context: Context): Promise<string[]> {
  const paths = [...new Set(given)];
  const groups = [paths.filter(isRemote), paths.filter((path) => !isRemote(path))].filter(({ length }) => length > 0);
  return (await Promise.all(groups.map(async (group) => (await openLister(group[0], context))[how](group)))).flat();
}

/**
 * Lists the inputs, with only the files of a table that its log counts. `existing` has the paths that the listings named or
 * passed over, and those of `listBeside` at which something is. One call looks for them and for the tables' logs.
 */
async function listLive(
  inputs: string[],
  options: Pick<InputOptions, "accept">,
  context: Context,
  listBeside: (listing: Listing, input: string) => string[] = () => [],
): Promise<{ listings: Listing[]; existing: string[] }> {
  const first = await listEach(inputs, context);
  const beside = first.flatMap((listing: Listing, i: number): string[] => listBeside(listing, inputs[i]));
  const found = await find("findExisting", [...beside, ...listLogPaths(first)], context);
  const existing = [
    ...first.flatMap(({ named, skipped }: Listing): string[] => [...named, ...skipped]),
    ...found,
    ...(await find("match", listIcebergPatterns(found), context)),
  ];
  const tables = new Tables(first, existing, accepts(options, "table-files"));
  await tables.open(first, context);
  return {
    listings: tables.keepLive(tables.isAhead(first) ? await listEach(inputs, context) : first, context),
    existing,
  };
}

/**
 * Files, folders, globs, URIs and `-`, as files in reading order. A file that is named twice is read once. It refuses a
 * folder that a job is still writing, a table whose log it cannot follow, and outputs of ccf that are not named whole.
 */
export async function listInputFiles(
  given: string[],
  options: Pick<InputOptions, "accept" | "id" | "kinds">,
  context: Context,
): Promise<InputFile[]> {
  const inputs = pinGenerations(given);
  const isChecked = !accepts(options, "unfinished");
  const { listings, existing } = await listLive(inputs, options, context, (listing, input): string[] => [
    ...listing.named.flatMap((path: string) => summaryBeside(path) ?? []),
    ...(isChecked ? listTemporaryPaths(input, listing) : []),
  ]);
  if (isChecked) {
    refuseUnfinished([...existing, ...(await find("match", inputs.flatMap(listTemporaryPatterns), context))]);
    refuseNamedLeftover(listings);
  }
  const all = listings.flatMap(({ files }: Listing): InputFile[] => files);
  await markOutputs(all, new Set(existing), context);
  for (const [i, listing] of listings.entries()) {
    const path = resolvePath(inputs[i]);
    checkOutputsBelow(path, listing.files);
    tellOfSkipped(path, listing, context.log);
  }
  const files = new Map<string, InputFile>();
  const kinds = options.kinds?.split(",").map((kind: string): string => kind.trim());
  for (const [input, listing] of listings.entries()) {
    for (const file of listing.files) {
      const earlier = files.get(file.path);
      if (!earlier) files.set(file.path, options.id === undefined ? file : { ...file, input });
      else if (earlier.input !== undefined && kinds?.length === inputs.length && kinds[earlier.input] !== kinds[input])
        throw usageError(`${nameOf(file.path)} is in two inputs, which --kinds gives different kinds.`);
    }
  }
  return [...files.values()];
}

/** The files that `listInputFiles` gives, with no messages and only the checks of tables. */
export async function listQuietly(
  inputs: string[],
  options: Pick<InputOptions, "accept">,
  context: Context,
): Promise<InputFile[]> {
  return (await listLive(inputs, options, silence(context))).listings.flatMap(
    ({ files }: Listing): InputFile[] => files,
  );
}

/** The files of some inputs, dead ones of tables too, with no checks and no warnings. */
export async function listUnchecked(inputs: string[], context: Context): Promise<InputFile[]> {
  return (await listEach(inputs, context)).flatMap(({ files }: Listing): InputFile[] => files);
}

/** The first of an input's files that can be read only once. A URI has none, and is not listed. */
export async function findStream(input: string, context: Context): Promise<InputFile | undefined> {
  return isRemote(input) ? undefined : (await listUnchecked([input], context)).find(({ isStream }) => isStream);
}
