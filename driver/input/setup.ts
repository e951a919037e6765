import { GiB, MiB, textOfView } from "../../lib/base/bytes";
import { CcfError, Exit } from "../../lib/base/errors";
import { formatCount } from "../../lib/base/text";
import type { ParserSetup } from "../../lib/formats";
import { ExcludedLines } from "../../lib/formats/rules/excluded-lines";
import { ExcludedIds } from "../../lib/formats/rules/exclusions";
import { toBytes } from "../../lib/formats/text/layout";
import { createIdBuffer } from "../../lib/ids/packed";
import { PairBatch } from "../../lib/ids/pair-batch";
import { localMemoryOf } from "../base/config";
import type { Context } from "../base/log";
import { readAddressSpace } from "../base/machine";
import { type InputEntry, Reader } from "./blocks";
import type { InputSettings } from "./detect/evidence";
import { drainReader } from "./drain";
import { type InputFile, nameOf } from "./files";
import { describeTypes } from "./keys";
import { listInputFiles } from "./listing/list";
import type { Role } from "./opened";
import type { ReadOptions } from "./read-options";

const MAX_EXCLUDED = 5_000_000;
const LEAST_EXCLUDED_BYTES: number = 16 * MiB;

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

/** The lines of a list of IDs, in each of whose pairs one line stands twice. As latin1. */
function listLines(batch: PairBatch, view: DataView): string[] {
  return Array.from({ length: batch.refCount / 2 }, (_, pair: number) =>
    textOfView(view, 0, batch.spell(2 * pair, view, 0)),
  );
}

/** What the parsers need for a whole run. This reads the file of `--exclude`, and says how the keys are compared. */
export async function loadSetup(options: ReadOptions, settings: InputSettings, context: Context): Promise<ParserSetup> {
  const { exclude } = options;
  const { nulls, minScore, maxScore, thresholds, ordersScores, linking } = settings;
  const setup: ParserSetup = { nulls, minScore, maxScore, thresholds, ordersScores, linking };
  const compared = linking?.keys?.filter(
    ({ slots, onlyFor }) => onlyFor !== "--label-by" && !linking.columns[slots[0]].isOptional,
  );
  if (compared) context.log.notice(describeTypes(compared));
  if (exclude === undefined) return setup;
  const memory = Math.max(
    LEAST_EXCLUDED_BYTES,
    Math.min(localMemoryOf(settings) / 2, readAddressSpace() / 16, 2 * GiB),
  );
  const excluded = new ExcludedIds(memory, nulls);
  // An output of ccf may have `NULL` as an ID.
  const reader = new Reader(await listItems("exclude", options, context), { nulls: [""] }, settings, context);
  let taggedCount = 0;
  const add = (full: PairBatch): void => {
    const hasRoom = excluded.add(full, reader.fraction());
    if (hasRoom && excluded.count - taggedCount <= MAX_EXCLUDED) return;
    const cause = hasRoom
      ? `--exclude takes at most ${formatCount(MAX_EXCLUDED)} IDs.`
      : `the IDs of --exclude take more than ${formatCount(Math.floor(memory / MiB))} MiB. They may have half of --memory, and up to 2 GiB.`;
    throw new CcfError(Exit.badInput, `${nameOf(exclude)}: ${cause}`);
  };
  const lines = linking?.keys && new ExcludedLines(linking);
  const tagged = new PairBatch(add);
  const spelled = createIdBuffer();
  const batch = new PairBatch((full: PairBatch): void => {
    const entries = lines?.listEntries(listLines(full, spelled)) ?? [];
    add(full);
    taggedCount += entries.length;
    for (const entry of entries) {
      tagged.addCopy(toBytes(entry));
      tagged.endPair();
    }
    tagged.flush();
  });
  await drainReader(reader, batch);
  return { ...setup, excluded: excluded.share(), excludedTags: lines && [...lines.tags] };
}
