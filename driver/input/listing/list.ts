// From what the user typed to the files to read.
import { CcfError, Exit, usageError } from "../../../lib/base/errors";
import { escapeControls } from "../../../lib/base/text";
import { accepts } from "../../base/accept";
import type { InputOptions } from "../../base/input-options";
import { isRemote, resolvePath } from "../../base/locations";
import type { Context } from "../../base/log";
import { type InputFile, nameOf, STDIN } from "../files";
import { summaryBeside } from "../own-output";
import { localLister } from "./local";
import { GLOB, type Lister, type Listing } from "./names";
import { checkOutputsBelow, markOutputs, pinGenerations } from "./outputs";
import { createRemoteLister } from "./remote";
import { listTemporaryPaths, listTemporaryPatterns, refuseUnfinished } from "./unfinished";

async function openLister(input: string, { signal }: Context): Promise<Lister> {
  return isRemote(input) ? createRemoteLister(signal) : localLister;
}

async function listInput(input: string, context: Context): Promise<Listing> {
  if (input === STDIN || input === "/dev/stdin")
    return { named: [], files: [{ path: STDIN, bytes: 0, modified: 0, isStream: true }], skipped: [], tables: [] };
  if (input === "") throw usageError("an input's name is empty.");
  const listing = await (await openLister(input, context)).list(input, resolvePath(input));
  if (listing) return listing;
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

function warnOfListing(input: string, { files, tables }: Listing, context: Context): void {
  const { log } = context;
  const path = resolvePath(input);
  if (tables.length > 0) {
    const cause =
      "is a Delta Lake or Hudi table, and its log is not read, so rows that were deleted or replaced may link too";
    log.warn(`${nameOf(tables[0])} ${cause}. Write its current rows to a plain folder of Parquet.`);
  }
  if (files.length === 0) log.warn(`${nameOf(path)} holds no input file (names that start with . or _ are skipped).`);
  checkOutputsBelow(path, files, context);
}

/**
 * Files, folders, globs, URIs and `-`, as files in reading order. A file that is named twice is read once. It refuses a
 * folder that a job is still writing, and a part of an output of ccf without the others.
 */
export async function listInputFiles(
  given: string[],
  options: Pick<InputOptions, "accept">,
  context: Context,
): Promise<InputFile[]> {
  const inputs = pinGenerations(given);
  const listings = await listEach(inputs, context);
  const isChecked = !accepts(options, "unfinished");
  const beside = listings.flatMap((listing: Listing, i: number): string[] => [
    ...listing.named.flatMap((path: string) => summaryBeside(path) ?? []),
    ...(isChecked ? listTemporaryPaths(inputs[i], listing) : []),
  ]);
  const existing = [
    ...listings.flatMap(({ named, skipped }: Listing): string[] => [...named, ...skipped]),
    ...(await find("findExisting", beside, context)),
    ...(isChecked ? await find("match", inputs.flatMap(listTemporaryPatterns), context) : []),
  ];
  if (isChecked) refuseUnfinished(existing);
  const all = listings.flatMap(({ files }: Listing): InputFile[] => files);
  await markOutputs(all, new Set(existing), context);
  for (const [i, listing] of listings.entries()) warnOfListing(inputs[i], listing, context);
  const files = new Map<string, InputFile>();
  for (const file of all) if (!files.has(file.path)) files.set(file.path, file);
  return [...files.values()];
}

/** The files of some inputs, with no checks and no warnings. */
export async function listUnchecked(inputs: string[], context: Context): Promise<InputFile[]> {
  return (await listEach(inputs, context)).flatMap(({ files }: Listing): InputFile[] => files);
}

/** The first of an input's files that can be read only once. A URI has none, and is not listed. */
export async function findStream(input: string, context: Context): Promise<InputFile | undefined> {
  return isRemote(input) ? undefined : (await listUnchecked([input], context)).find(({ isStream }) => isStream);
}
