// Input at Hadoop URIs, which mappers parse in place: the driver detects the layout once, from the first file.

import { countOf } from "../../lib/base/text";
import { BLOCK_BYTES, createParser, type SplitLayout } from "../../lib/formats";
import { spellExcluded } from "../../lib/formats/rules/exclusions";
import type { PairBatch } from "../../lib/ids/pair-batch";
import type { Counters } from "../../lib/task/counters";
import { guardPaths } from "../../lib/task/input-path";
import { Setting } from "../../lib/task/settings";
import { encodeSplitPlan } from "../../lib/task/split";
import type { Context } from "../base/log";
import type { RawInput, Runner } from "../runners/runner";
import { type InputEntry, Reader } from "./blocks";
import { PARQUET_NAME, refuseAsParquet } from "./bytes/foreign";
import { checkBzip2Files, nameDamagedFile } from "./damage-in-place";
import type { InputSettings } from "./detect/evidence";
import { drainReader } from "./drain";
import { type InputFile, nameOf } from "./files";
import { isToldByPath, listFolderNames, refuseVerdictFolder } from "./folder-columns";
import { refuseByContent, refuseByName, refuseCompressedParquet } from "./in-place";
import { type Inspection, type InspectOptions, inspectFile } from "./inspect";
import { listInputFiles } from "./listing/list";
import type { ReadTotals } from "./messages";
import { type FooterJob, fetchFooter, isPartOf, type ParquetInspection, planParquet } from "./parquet/in-place";
import type { ReadOptions } from "./read-options";
import { checkOptions } from "./settings";
import { listNodeItems, loadSetup } from "./setup";
import { sumSplitReports } from "./split-reports";
import { applyStrict } from "./strict";
import { groupByTable, withTables } from "./tables";
import { isLike, planText, SAMPLE_BYTES } from "./text-in-place";
import { confirmListed } from "./unchanged";

const EXCLUDED_FILE = "ccf-excluded-ids";

export interface RemoteInput {
  /** With no files, if all are empty or known. */
  raw: RawInput;
  /** Whether the command of `raw`'s job is all that it takes to read the input. */
  standsAlone: boolean;
  /**
   * Gives the pairs that the mappers do not, and flushes: of `--nodes`, of declared nodes, and of other formats.
   * Absent if there are none.
   */
  readRest?: (batch: PairBatch, afterBlock?: () => Promise<void>) => Promise<ReadTotals>;
  /** What that returned, in this run or in the one that it resumes. */
  ofRest?: ReadTotals;
  /** While a job reads `raw`. It throws exit 3 for damage that Hadoop would pass over. */
  checkWhole(): Promise<void>;
  /** After a job has failed on a damaged file. It throws exit 3 with the file's name, if it can find that. */
  nameDamage(): Promise<void>;
  /** After a job has read `raw`, or failed to. It throws if a file is no longer as it was listed. */
  confirmFiles(): Promise<void>;
  /** After the job that read `raw`. It throws exit 3, with samples, for bad lines over the allowance, and logs. */
  settle(counters: Counters, readNotes: () => Promise<object[]>): Promise<ReadTotals>;
}

/** Without `footerJob`, the driver reads the first Parquet file to its end. */
export async function planRemoteInput(
  inputs: string[],
  options: ReadOptions,
  given: Context,
  ship: Runner["ship"],
  footerJob?: FooterJob,
): Promise<RemoteInput> {
  const context = applyStrict(given, options);
  const checked = await checkOptions(options);
  const known = new Set(options.known);
  const listed = options.listed ?? (await listInputFiles(inputs, options, context));
  const settings = withTables(checked, inputs, listed);
  for (const { path, bytes } of listed) if (bytes === 0 && PARQUET_NAME.test(path)) refuseAsParquet(nameOf(path), true);
  const all = listed.filter((file: InputFile): boolean => file.bytes > 0);
  const fresh = all.filter((file: InputFile): boolean => !known.has(file.path));
  for (const file of fresh) {
    refuseByName(file.path);
    refuseVerdictFolder(file, settings);
  }
  const setup = await loadSetup(options, settings, context);
  const table = new Set(groupByTable(all, settings).find((files) => files.some(({ path }) => !known.has(path))));
  const first = fresh.length > 0 ? await inspectFirst([...table], settings, context, footerJob) : undefined;
  const inFolders = first ? listFolderNames(first.detection.layout) : [];
  const isInPlace = (file: InputFile): boolean =>
    table.has(file) &&
    (!first || ((first.size ? isPartOf(file, first.path) : isLike(file, first)) && isToldByPath(file, inFolders)));
  const files = fresh.filter(isInPlace);
  const { layout, raw } = first?.size
    ? planParquet(files, first as ParquetInspection, settings)
    : planText(files, first as Inspection<SplitLayout> | undefined, all, settings, setup);
  if (inFolders.length > 0) Object.assign(raw, { needsPaths: true, env: { ...raw.env, ...guardPaths(raw.files) } });
  if (first && !known.has(first.path)) {
    for (const text of first.detection.notices) context.log.notice(`${nameOf(first.path)}: ${text}`);
  }

  const { excluded, ...rules } = setup;
  const excludedFile = excluded && { name: EXCLUDED_FILE, bytes: excluded.bytes };
  if (excluded) {
    const { path, env } = await ship(EXCLUDED_FILE, spellExcluded(excluded.memory));
    raw.sideFiles.push(path);
    // A mapper holds the file too while it makes its own table of them.
    const readerBytes = Number(raw.env[Setting.readerBytes] ?? 0) + 2 * excluded.bytes;
    Object.assign(raw.env, env, { [Setting.readerBytes]: String(readerBytes) });
  }
  Object.assign(raw.env, encodeSplitPlan({ ...rules, layout, excludedFile }));

  const beside = fresh.filter((file: InputFile): boolean => !isInPlace(file));
  if (beside.length > 0)
    context.log.notice(
      `the driver reads the ${countOf(beside.length, "file")} of another ${settings.tables ? "table or " : ""}format than the first${inFolders.length > 0 ? ", or whose folders lack a wanted value" : ""}.`,
    );
  const items = [
    ...beside.map((file: InputFile): InputEntry => ({ ...file, role: "edges" })),
    ...(await listNodeItems(options, context)),
  ];
  const declared = first?.detection.declaredNodes ?? 0;
  const readRest = async (batch: PairBatch, afterBlock?: () => Promise<void>): Promise<ReadTotals> => {
    const parser = createParser(setup, batch);
    for (let from = 1; first && from <= declared; from += BLOCK_BYTES) {
      const range = { from, to: Math.min(declared, from + BLOCK_BYTES - 1), sides: first.detection.declaredSides };
      const { layout } = first.detection;
      parser.parse(new Uint8Array(0), { sequence: 0, length: 0, layout, layoutNumber: 0, declared: range });
      await afterBlock?.();
    }
    const reader = new Reader(items, setup, settings, context, {
      previous: first?.precedent,
      isPartial: true,
      keepsFindings: true,
    });
    return drainReader(reader, batch, { afterBlock });
  };
  const hasRest = declared > 0 || items.length > 0;
  const remote: RemoteInput = {
    raw,
    standsAlone: !hasRest && !excludedFile,
    readRest: hasRest ? readRest : undefined,
    checkWhole: (): Promise<void> => checkBzip2Files(files, context),
    nameDamage: (): Promise<void> => nameDamagedFile(files, settings, context),
    confirmFiles: (): Promise<void> =>
      confirmListed(
        listed.filter(({ path }) => !known.has(path)),
        context,
      ),
    settle(counters: Counters, readNotes: () => Promise<object[]>): Promise<ReadTotals> {
      const reports = { counters, readNotes, first, raw, ofRest: remote.ofRest, setup, isWhole: known.size === 0 };
      return sumSplitReports(reports, settings, context.log);
    },
  };
  return remote;
}

/** The first file with rows, and Parquet before any other. Only that has a `size`, and may have no rows if none has. */
async function inspectFirst(
  files: InputFile[],
  settings: InputSettings,
  context: Context,
  footerJob: FooterJob | undefined,
): Promise<Inspection | undefined> {
  const look: InspectOptions = { startBytes: SAMPLE_BYTES, isMeasured: true };
  if (footerJob) look.fetchFooter = (file: InputFile) => fetchFooter(file, settings, footerJob);
  const isNamed = ({ path }: InputFile): boolean => PARQUET_NAME.test(path);
  let empty: Inspection | undefined;
  for (const file of files.toSorted((a, b): number => Number(isNamed(b)) - Number(isNamed(a)))) {
    if (empty && !isPartOf(file, empty.path)) continue;
    const inspection = await inspectFile(file, settings, context, look);
    if (inspection.size) refuseCompressedParquet(file.path, inspection.compressions);
    else refuseByContent(inspection);
    if (inspection.precedent) return inspection.size ? inspection : (empty ?? inspection);
    if (inspection.size) empty = inspection;
  }
  return empty;
}
