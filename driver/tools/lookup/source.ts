// What `--labels` names, and how its rows are searched: our TSV by a pass, and any other form by the reader of labels.

import { CcfError, Exit, usageError } from "../../../lib/base/errors";
import { countOf, escapeControls, formatCount } from "../../../lib/base/text";
import type { FindSpec } from "../../../lib/generation/find-pass";
import type { Reading } from "../../../lib/generation/pass";
import { ABSENT } from "../../../lib/graph/dictionary";
import { NumberedIds } from "../../../lib/graph/numbered-ids";
import { PairBatch } from "../../../lib/ids/pair-batch";
import { RowWriter } from "../../../lib/rows/row-writer";
import type { InputOptions } from "../../base/input-options";
import { childOf, resolvePath } from "../../base/locations";
import type { Context } from "../../base/log";
import { SUMMARY_FILE, type Summary } from "../../base/summary";
import { nameOf, STDIN } from "../../input/files";
import { listInputFiles } from "../../input/listing/list";
import { blameChange, confirmListed, whileInPlace } from "../../input/unchanged";
import { findEntityFiles, findLabelLayout, type LabelFileOptions, type LabelFiles } from "../../labels/layout";
import { readLabels } from "../../labels/read";
import { examineGeneration } from "../../refresh/damage";
import { type Generation, MANIFEST } from "../../refresh/manifest";
import { PassThreads } from "../../refresh/passes/on-threads";
import { readPass } from "../../refresh/passes/read-pass";
import { findNewest, isStateFolder, readJson } from "../../refresh/state";
import { openStore } from "../../storage/open";
import type { Store } from "../../storage/store";

export interface LabelSource extends LabelFiles {
  store: Store;
  /** Whether the rows are our TSV. */
  isPlain: boolean;
  summary?: Partial<Summary>;
  hasEntities: boolean;
  /** The checksum of a generation's rows, if its manifest has one. */
  checksum?: number;
  generation?: Generation;
  options: LabelFileOptions;
  /** The threads that several searches share. Whoever searches must close them. */
  threads: PassThreads;
}

async function openGeneration(store: Store, path: string, context: Context): Promise<LabelSource> {
  // A refresh may move the link `current` meanwhile, and remove the generation.
  const folder = store.followLinks(path);
  return whileInPlace(folder, context, async (): Promise<LabelSource> => {
    const found = await examineGeneration(store, folder, context, 0);
    if ("damage" in found) throw new CcfError(Exit.failed, `${found.damage}.`);
    const { summary, labels, tables } = found;
    const hasEntities = tables !== undefined;
    const { parts: files, checksum } = labels;
    return {
      path,
      files,
      store,
      isPlain: true,
      summary,
      hasEntities,
      checksum,
      generation: found,
      options: {},
      threads: new PassThreads(context),
    };
  });
}

export async function openLabelSource(
  given: string,
  { accept, ...options }: LabelFileOptions & Pick<InputOptions, "accept">,
  context: Context,
): Promise<LabelSource> {
  const path = given === STDIN ? given : resolvePath(given);
  const store = await openStore(resolvePath(given), context);
  const names = (path === STDIN ? undefined : await whileInPlace(path, context, () => store.names(path))) ?? [];
  if (isStateFolder(names)) return openGeneration(store, await findNewest(path, context), context);
  if (names.includes(MANIFEST) && names.includes(SUMMARY_FILE)) return openGeneration(store, path, context);
  const labels = { path: given, files: await listInputFiles([given], { accept }, context) };
  if (labels.files.some(({ isStream }) => isStream)) {
    throw usageError(`the labels may be read twice, and ${nameOf(path)} is a stream. Name a file.`);
  }
  const examine = async (): Promise<LabelSource> => {
    const summary = names.includes(SUMMARY_FILE)
      ? await readJson<Summary>(store, childOf(path, SUMMARY_FILE))
      : undefined;
    const isPlain = (await findLabelLayout(labels, options, context)).kind === "plain";
    const hasEntities = isPlain && !summary?.thresholds && (await findEntityFiles(labels, context)) !== undefined;
    return { ...labels, store, isPlain, summary, hasEntities, options, threads: new PassThreads(context) };
  };
  // If it succeeds, the search that follows shows that the files are still those that were examined.
  return examine().catch((error: unknown) => blameChange(error, labels.files, context));
}

/** Refuses labels that have lost rows, since the IDs of those would be reported as unknown. */
export function checkReading(
  source: LabelSource,
  { rows, badRows, checksum }: Pick<Reading, "rows" | "badRows"> & { checksum?: number },
): void {
  const { path, summary } = source;
  const { nodes = rows, components = 0, omitRoots } = summary ?? {};
  const written = omitRoots ? nodes - components : nodes;
  const name = escapeControls(path);
  if (badRows > 0) throw new CcfError(Exit.badInput, `${name} has ${countOf(badRows, "line")} with no node and label.`);
  const damaged = (how: string): CcfError => new CcfError(Exit.failed, `${name} is damaged: ${how}.`);
  if (rows !== written) throw damaged(`it has ${countOf(rows, "row")}, not ${formatCount(written)}`);
  if (source.checksum !== undefined && checksum !== source.checksum)
    throw damaged("its rows do not match their checksum");
}

/** Searches labels that are not our TSV, for all the IDs of the selection's table. */
async function searchTable(source: LabelSource, { ids, cell }: FindSpec, context: Context): Promise<Buffer[]> {
  const pieces: Buffer[] = [];
  const out = new RowWriter((piece) => void pieces.push(Buffer.from(piece)));
  const wanted = new NumberedIds(ids.table);
  const keys = new PairBatch((): void => {});
  const column = cell === "node" ? 0 : 1;
  let rows = 0;
  await readLabels(source, source.options, context, (batch): void => {
    const count = batch.refCount / 2;
    rows += count;
    // A look-up overwrites its batch, so the searched cells go into one of their own.
    keys.words.set(batch.words.subarray(0, batch.wordCount));
    keys.wordCount = batch.wordCount;
    keys.refCount = count;
    for (let row = 0; row < count; row++) keys.refs[row] = batch.refs[2 * row + column];
    wanted.lookUp(keys);
    for (let row = 0; row < count; row++) {
      if (keys.refs[row] !== ABSENT)
        out
          .batchId(batch, 2 * row)
          .tab()
          .batchId(batch, 2 * row + 1)
          .endRow();
    }
  });
  checkReading(source, { rows, badRows: 0 });
  out.end();
  return pieces;
}

/** Yields the rows that match `spec`, in pieces of whole lines. With `areFew`, all may be held in memory at once. */
export async function* searchRows(
  source: LabelSource,
  spec: FindSpec,
  areFew: boolean,
  context: Context,
): AsyncGenerator<Uint8Array> {
  const { store, files, threads } = source;
  const isChecked = source.checksum !== undefined;
  const pass = { step: "searching", spec: { ...spec, isChecked }, files, findsFew: areFew };
  try {
    if (source.isPlain) yield* readPass(store, pass, (reading) => checkReading(source, reading), threads);
    else yield* await searchTable(source, spec, context);
  } catch (error) {
    await blameChange(error, files, context);
  }
  await confirmListed(files, context);
}
