import { PADDING, viewOf } from "../../lib/base/bytes";
import { CcfError, Exit } from "../../lib/base/errors";
import { formatCount } from "../../lib/base/text";
import type { ParserSetup } from "../../lib/formats";
import { MAX_ID_BYTES } from "../../lib/ids/order";
import { PairBatch } from "../../lib/ids/pair-batch";
import type { Context } from "../base/log";
import { type InputEntry, Reader } from "./blocks";
import type { InputSettings } from "./detect/evidence";
import { drainReader } from "./drain";
import { type InputFile, nameOf } from "./files";
import { listInputFiles } from "./listing/list";
import type { Role } from "./opened";
import type { ReadOptions } from "./read-options";

/** Every parser holds them all in a `Set`. */
const MAX_EXCLUDED = 5_000_000;

export function withRole(files: InputFile[], role: Role): InputEntry[] {
  return files.map((file: InputFile): InputEntry => ({ ...file, role }));
}

async function listItems(role: "nodes" | "exclude", options: ReadOptions, context: Context): Promise<InputEntry[]> {
  const path = options[role];
  if (path === undefined) return [];
  return withRole(options.listedByRole?.[role] ?? (await listInputFiles([path], options, context)), role);
}

/** The files of `--nodes`, unless an earlier run has read them. */
export async function listNodeItems(options: ReadOptions, context: Context): Promise<InputEntry[]> {
  return options.known ? [] : listItems("nodes", options, context);
}

/** What the parsers need for a whole run. This reads the file of `--exclude`. */
export async function loadSetup(options: ReadOptions, settings: InputSettings, context: Context): Promise<ParserSetup> {
  const { exclude } = options;
  const { nulls, minScore, maxScore, thresholds, linking } = settings;
  const setup: ParserSetup = { nulls, minScore, maxScore, thresholds, linking, excluded: [] };
  if (exclude === undefined) return setup;
  const excluded: string[] = [];
  const id = Buffer.alloc(MAX_ID_BYTES + PADDING);
  const view = viewOf(id);
  const batch = new PairBatch((full: PairBatch): void => {
    for (let i = 0; i < full.refCount; i += 2) excluded.push(id.toString("latin1", 0, full.spell(i, view, 0)));
    if (excluded.length > MAX_EXCLUDED) {
      throw new CcfError(
        Exit.badInput,
        `${nameOf(exclude)}: --exclude takes at most ${formatCount(MAX_EXCLUDED)} IDs.`,
      );
    }
  });
  // An output of ccf may have `NULL` as an ID.
  const ofList: ParserSetup = { nulls: [""], excluded: [] };
  await drainReader(new Reader(await listItems("exclude", options, context), ofList, settings, context), batch);
  return { ...setup, excluded };
}
