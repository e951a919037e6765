import { KiB, LF } from "../../lib/base/bytes";
import { CcfError, Exit } from "../../lib/base/errors";
import { createParser, isTextLayout, type ParserSetup, type SplitLayout } from "../../lib/formats";
import { findUsualPair, isIdName } from "../../lib/formats/common/column-names";
import { findLastLineEnd } from "../../lib/formats/text/boundary";
import { type Layout, PLAIN_LAYOUT } from "../../lib/formats/text/layout";
import { PairBatch } from "../../lib/ids/pair-batch";
import type { RawInput } from "../runners/runner";
import { guessTextBytes } from "./blocks";
import type { InputSettings } from "./detect/evidence";
import { isInteger, type SampleRow, sampleRows } from "./detect/sample";
import { type InputFile, nameOf } from "./files";
import { refuseLineBreak, refuseUnmarkedEnd } from "./in-place";
import type { Inspection } from "./inspect";

export const SAMPLE_BYTES: number = 64 * KiB;
/** Later rows may be shorter than the sample's, and a file may be compressed more than usual. */
const PAIRS_MARGIN = 1.5;
const JSON_NAME = /\.(json|jsonl|ndjson)(\.\w+)?$/i;

/** Whether mappers can read a file as they do the first: by its name, both are JSON Lines or neither is. */
export function isLike({ path }: InputFile, first: Inspection): boolean {
  return (
    JSON_NAME.test(path) === JSON_NAME.test(first.path) ||
    (JSON_NAME.test(path) && !isTextLayout(first.detection.layout))
  );
}

export function planText(
  files: InputFile[],
  first: Inspection<SplitLayout> | undefined,
  all: InputFile[],
  settings: InputSettings,
  setup: ParserSetup,
): { layout: SplitLayout; raw: RawInput } {
  for (const { path } of files) refuseUnmarkedEnd(path);
  const layout = first ? fitToSplits(first, settings) : PLAIN_LAYOUT;
  if (layout.kind === "numbered" && all.length > 1) {
    throw new CcfError(
      Exit.badInput,
      `${nameOf(all[0].path)}: Matrix Market and DIMACS are read in place only one file at a time.`,
    );
  }
  const { pairsPerByte, idBytes } = measure(first, setup);
  const raw: RawInput = {
    kind: "raw",
    files: files.map((file: InputFile): string => file.path),
    bytes: files.reduce((sum: number, file: InputFile): number => sum + file.bytes, 0),
    pairs: Math.ceil(
      PAIRS_MARGIN * pairsPerByte * files.reduce((sum: number, file): number => sum + guessTextBytes(file), 0),
    ),
    idBytes,
    env: {},
    sideFiles: [],
  };
  return { layout, raw };
}

/** Mappers meet the preamble as it is stored, in any of the files, and know it by its text. */
function fitToSplits(first: Inspection<SplitLayout>, settings: InputSettings): SplitLayout {
  const { layout, preamble } = first.detection;
  if (!isTextLayout(layout)) return layout;
  for (const { text } of preamble) if (/[\r\n]/.test(text)) refuseLineBreak(nameOf(first.path), text);
  const headings = preamble.map(({ text }: SampleRow): string => text);
  // Another header that has the same wanted names could also have those that this one lacks.
  const { unseenFields = [], idColumn = 0 } = first.detection;
  if (preamble.length > 0 && (unseenFields.length > 0 || idColumn > 1))
    return { ...layout, headings, idNames: undefined, refusesHeaders: "any" };
  return { ...layout, headings, refusesHeaders: chooseRefusedHeaders(first as Inspection<Layout>, settings) };
}

/** The other files are not looked at, so a first row that the local reader might take for a header is a bad line. */
function chooseRefusedHeaders(
  { detection, start }: Inspection<Layout>,
  { header }: InputSettings,
): Layout["refusesHeaders"] {
  const { layout, preamble } = detection;
  if (header === false || layout.isVerbatim || layout.kind === "numbered") return undefined;
  if (header && preamble.length > 0) return "any";
  const dialect = layout.hasShortComments ? { ...layout, comments: undefined } : layout;
  const rows = sampleRows(Buffer.concat([start, Buffer.of(LF)]), dialect);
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
