// Input at Hadoop URIs, which mappers parse in place: the driver detects each table's layout once, from its first file.

import { countOf } from "../../lib/base/text";
import { BLOCK_BYTES, createParser } from "../../lib/formats";
import { spellExcluded } from "../../lib/formats/rules/exclusions";
import type { PairBatch } from "../../lib/ids/pair-batch";
import type { Counters } from "../../lib/task/counters";
import { Setting } from "../../lib/task/settings";
import { encodeSplitPlan } from "../../lib/task/split";
import type { Context } from "../base/log";
import type { RawInput, Runner } from "../runners/runner";
import { type InputEntry, Reader } from "./blocks";
import { PARQUET_NAME, refuseAsParquet } from "./bytes/foreign";
import { checkBzip2Files, nameDamagedFile } from "./damage-in-place";
import { drainReader } from "./drain";
import { type InputFile, nameOf } from "./files";
import { listFolderNames, refuseVerdictFolder } from "./folder-columns";
import { refuseByName } from "./in-place";
import type { Inspection } from "./inspect";
import { listInputFiles } from "./listing/list";
import type { ReadTotals } from "./messages";
import type { FooterJob } from "./parquet/in-place";
import type { ReadOptions } from "./read-options";
import { checkOptions } from "./settings";
import { listNodeItems, loadSetup } from "./setup";
import { sumSplitReports } from "./split-reports";
import { applyStrict } from "./strict";
import { withTables } from "./tables";
import { planTables } from "./tables-in-place";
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
  const { firsts, files, layout, raw } = await planTables(
    { all, fresh: new Set(fresh), settings, setup, footerJob },
    context,
  );
  const first: Inspection | undefined = firsts[0];
  for (const { path, detection } of firsts)
    for (const text of known.has(path) ? [] : detection.notices) context.log.notice(`${nameOf(path)}: ${text}`);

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

  const inPlace = new Set(files);
  const beside = fresh.filter((file: InputFile): boolean => !inPlace.has(file));
  const hasFolders = firsts.some(({ detection }): boolean => listFolderNames(detection.layout).length > 0);
  if (beside.length > 0)
    context.log.notice(
      `the driver reads the ${countOf(beside.length, "file")} of another ${settings.tables ? "table or " : ""}format than the first${hasFolders ? ", or whose folders lack a wanted value" : ""}.`,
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
      const reports = { counters, readNotes, firsts, raw, ofRest: remote.ofRest, setup, isWhole: known.size === 0 };
      return sumSplitReports(reports, settings, context.log);
    },
  };
  return remote;
}
