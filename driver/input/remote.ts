// Input at Hadoop URIs, which mappers parse in place: the driver detects the layout once, from the first file.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { KiB, LF } from "../../lib/base/bytes";
import { CcfError, Exit } from "../../lib/base/errors";
import { BLOCK_BYTES, createParser, type ParserSetup, type SplitLayout } from "../../lib/formats";
import { findUsualPair, isIdName } from "../../lib/formats/common/column-names";
import { findLastLineEnd } from "../../lib/formats/text/boundary";
import { type Layout, PLAIN_LAYOUT } from "../../lib/formats/text/layout";
import { PairBatch } from "../../lib/ids/pair-batch";
import type { Counters } from "../../lib/task/counters";
import { encodeSplitPlan } from "../../lib/task/split";
import type { Context } from "../base/log";
import type { RawInput } from "../runners/runner";
import { guessTextBytes, Reader } from "./blocks";
import { isInteger, type SampleRow, sampleRows } from "./detect/sample";
import { drainReader } from "./drain";
import { type InputFile, listInputFiles, nameOf } from "./files";
import { refuseByContent, refuseByName, refuseLineBreak } from "./in-place";
import { type Inspection, inspectFile } from "./inspect";
import type { ReadTotals } from "./messages";
import type { ReadOptions } from "./read-options";
import { checkOptions, type InputSettings } from "./settings";
import { listNodeItems, loadSetup } from "./setup";
import { sumSplitReports } from "./split-reports";
import { applyStrict } from "./strict";

const SAMPLE_BYTES: number = 64 * KiB;
const EXCLUDED_FILE = "ccf-excluded-ids";
/** Later rows may be shorter than the sample's, and a file may be compressed more than usual. */
const PAIRS_MARGIN = 1.5;

export interface RemoteInput {
  /** With no files, if all are empty or known. */
  raw: RawInput;
  /** Gives the pairs of `--nodes` and of declared nodes, which the mappers do not, and flushes. Absent if there are none. */
  extraNodes?: (batch: PairBatch, afterBlock?: () => Promise<void>) => Promise<void>;
  /** After the job that read `raw`. It throws exit 3, with samples, for bad lines over the allowance, and logs. */
  settle(counters: Counters, readNotes: () => Promise<object[]>): Promise<ReadTotals>;
}

export async function planRemoteInput(
  inputs: string[],
  options: ReadOptions,
  given: Context,
  localScratch: string,
): Promise<RemoteInput> {
  const context = applyStrict(given, options);
  const settings = await checkOptions(options);
  const known = new Set(options.known);
  const all = (options.listed ?? (await listInputFiles(inputs, context))).filter(
    (file: InputFile): boolean => file.bytes > 0,
  );
  const files = all.filter((file: InputFile): boolean => !known.has(file.path));
  for (const { path } of files) refuseByName(path);
  const setup = await loadSetup(options.exclude, settings, context);
  const first = files.length > 0 ? await inspectFirst(all, settings, context) : undefined;
  const layout = first ? fitToSplits(first, settings) : PLAIN_LAYOUT;
  if (layout.kind === "numbered" && all.length > 1) {
    throw new CcfError(
      Exit.badInput,
      `${nameOf(all[0].path)}: Matrix Market and DIMACS are read in place only one file at a time.`,
    );
  }
  if (first && !known.has(first.path)) {
    for (const text of first.detection.notices) context.log.notice(`${nameOf(first.path)}: ${text}`);
    for (const text of first.detection.warnings) context.log.warn(`${nameOf(first.path)}: ${text}`);
  }

  const { excluded, ...rules } = setup;
  const sideFiles = excluded.length > 0 ? [join(localScratch, EXCLUDED_FILE)] : [];
  for (const path of sideFiles) writeFileSync(path, `${excluded.join("\n")}\n`, "latin1");
  const { pairsPerByte, idBytes } = measure(first, setup);
  const raw: RawInput = {
    kind: "raw",
    files: files.map((file: InputFile): string => file.path),
    bytes: files.reduce((sum: number, file: InputFile): number => sum + file.bytes, 0),
    pairs: Math.ceil(
      PAIRS_MARGIN * pairsPerByte * files.reduce((sum: number, file): number => sum + guessTextBytes(file), 0),
    ),
    idBytes,
    env: encodeSplitPlan({ ...rules, layout, excludedFile: sideFiles.length > 0 ? EXCLUDED_FILE : undefined }),
    sideFiles,
  };

  const nodeItems = await listNodeItems(options, context);
  const declared = first?.detection.declaredNodes ?? 0;
  let ofNodes: ReadTotals = { edges: 0, skipped: {} };
  const extraNodes = async (batch: PairBatch, afterBlock?: () => Promise<void>): Promise<void> => {
    const parser = createParser(setup, batch);
    for (let from = 1; from <= declared; from += BLOCK_BYTES) {
      const range = { from, to: Math.min(declared, from + BLOCK_BYTES - 1), sides: first?.detection.declaredSides };
      parser.parse(new Uint8Array(0), { sequence: 0, length: 0, layout, layoutNumber: 0, declared: range });
      await afterBlock?.();
    }
    const reader = new Reader(nodeItems, setup, settings, context, { previous: first?.precedent, isPartial: true });
    ofNodes = await drainReader(reader, batch, { afterBlock });
  };
  return {
    raw,
    extraNodes: declared > 0 || nodeItems.length > 0 ? extraNodes : undefined,
    settle: (counters: Counters, readNotes: () => Promise<object[]>): Promise<ReadTotals> =>
      sumSplitReports(
        {
          counters,
          readNotes,
          first,
          fileCount: files.length,
          earlier: ofNodes.skipped,
          setup,
          isWhole: known.size === 0,
        },
        settings,
        context.log,
      ),
  };
}

/** The first file with rows. */
async function inspectFirst(
  files: InputFile[],
  settings: InputSettings,
  context: Context,
): Promise<Inspection<SplitLayout> | undefined> {
  for (const file of files) {
    const inspection = await inspectFile(file, settings, context, undefined, SAMPLE_BYTES);
    refuseByContent(inspection);
    if (inspection.precedent) return inspection as Inspection<SplitLayout>;
  }
  return undefined;
}

/** Mappers meet the preamble as it is stored, in any of the files, and know it by its text. */
function fitToSplits(first: Inspection<SplitLayout>, settings: InputSettings): Layout {
  const { layout, preamble } = first.detection;
  for (const { text } of preamble) if (/[\r\n]/.test(text)) refuseLineBreak(nameOf(first.path), text);
  const headings = preamble.map(({ text }: SampleRow): string => text);
  return { ...layout, headings, refusesHeaders: chooseRefusedHeaders(first, settings) };
}

/** The other files are not looked at, so a first row that the local reader might take for a header is a bad line. */
function chooseRefusedHeaders(
  { detection, start }: Inspection<SplitLayout>,
  { header }: InputSettings,
): Layout["refusesHeaders"] {
  const { layout, preamble } = detection;
  if (header === false || layout.isVerbatim || layout.kind === "numbered") return undefined;
  if (header && preamble.length > 0) return "any";
  const rows = sampleRows(Buffer.concat([start, Buffer.of(LF)]), layout);
  if (rows.some(({ cells }: SampleRow): boolean => findUsualPair(cells) !== undefined || cells.some(isIdName)))
    return undefined;
  const hasIntegers = ({ cells }: SampleRow): boolean =>
    layout.columns.some((column: number) => isInteger(cells[column]));
  return rows.length > 0 && rows.every(hasIntegers) ? "text" : "usual";
}

function measure(
  first: Inspection<SplitLayout> | undefined,
  setup: ParserSetup,
): { pairsPerByte: number; idBytes: number } {
  const unknown = { pairsPerByte: 1 / 4, idBytes: 32 };
  if (!first) return unknown;
  const isWhole = first.start.length < SAMPLE_BYTES;
  const length = isWhole ? first.start.length + 1 : findLastLineEnd(first.start);
  const bytes = Buffer.alloc(2 * SAMPLE_BYTES, LF);
  first.start.copy(bytes);
  const spelled = new DataView(new ArrayBuffer(SAMPLE_BYTES));
  let pairs = 0;
  let idBytes = 0;
  const batch = new PairBatch((full: PairBatch): void => {
    pairs += full.refCount / 2;
    for (let i = 0; i < full.refCount; i++) idBytes += full.spell(i, spelled, 0);
  });
  const { remarks } = createParser(setup, batch).parse(bytes, {
    sequence: 0,
    length,
    layout: first.detection.layout,
    layoutNumber: 0,
  });
  if (remarks.multiline) refuseLineBreak(`${nameOf(first.path)}:${remarks.multiline.line + 1}`, remarks.multiline.text);
  batch.flush();
  return pairs === 0
    ? unknown
    : { pairsPerByte: pairs / length, idBytes: Math.ceil((PAIRS_MARGIN * idBytes) / (2 * pairs)) };
}
