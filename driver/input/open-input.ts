// Opens one input file: undoes its compression and encoding, reads its head, and detects its layout.

import { extname } from "node:path";
import { KiB, LF, MiB } from "../../lib/base/bytes";
import { MAX_LINE_BYTES } from "../../lib/formats/common/format";
import { findLastLineEnd } from "../../lib/formats/text/boundary";
import { type Dialect, isBreak, PLAIN_LAYOUT } from "../../lib/formats/text/layout";
import type { ByteReader } from "./bytes/byte-reader";
import { COMPRESSED_NAME } from "./bytes/decompress";
import { refuseAsParquet, refuseForeignText } from "./bytes/foreign";
import { openText, type Text } from "./bytes/text";
import { type Cut, cutBlock } from "./cut-block";
import { detectEdges } from "./detect/edges";
import type { Detection, Evidence, InputSettings, Precedent } from "./detect/evidence";
import { detectJsonLines } from "./detect/jsonl";
import { detectList } from "./detect/list";
import { detectNumbered } from "./detect/numbered";
import { isMarked, type SampleRow, sampleRows } from "./detect/sample";
import { nameOf } from "./files";
import { takeFolderCells } from "./folder-columns";
import { withAddedCells } from "./lacking";
import type { OpenInput, OpenRequest } from "./opened";
import { detectOwnCsv } from "./own-csv";
import { describeOwnOutput } from "./own-output";
import { openParquet } from "./parquet/open";
import { findTable } from "./tables";

/** How many bytes of rows detection is given: fewer for a further part of a table, which has the part before to go by. */
const SAMPLE_BYTES: number = 32 * KiB;
const PART_SAMPLE_BYTES = 512;
/** The head grows until it has this many rows below its comments, or has one and is this long. */
const WANTED_ROWS = 12;
const AMPLE_BYTES: number = 512 * KiB;
/** Lines such as `#note here` are taken for rows once they fill this much. */
const MAX_MARKED_BYTES: number = 2 * MiB;
const MARKED_LINE = /^(\xef\xbb\xbf)? *[#%].*/gm;
const WHOLE_LINES: Dialect = { separator: "", quotes: false };

/** In the source that it returns, the lines of the preamble are empty, so that the others keep their numbers. */
export async function openInput(stored: ByteReader, request: OpenRequest): Promise<OpenInput> {
  const { file, role, settings } = request;
  const input = await openDetected(stored, request);
  if (role !== "edges" || settings.linking?.mode !== "records") return input;
  const { detection } = input;
  const table = { ...findTable(file, settings), idColumn: detection.idColumn };
  return { ...input, detection: { ...detection, layout: { ...detection.layout, table } } };
}

async function openDetected(stored: ByteReader, request: OpenRequest): Promise<OpenInput> {
  const { file, role, settings, previous, signal } = request;
  const { path } = file;
  const fixed: Detection | undefined =
    role === "plain"
      ? { layout: PLAIN_LAYOUT, preamble: [], hasData: true, notices: [] }
      : file.own && describeOwnOutput(file.own, role !== "edges", settings);
  const ending = extname(path.replace(COMPRESSED_NAME, ""));
  const finish = (text: Omit<Text, "encoding">, detection: Detection, hasRows: boolean): OpenInput => ({
    ...text,
    path,
    detection,
    precedent: role === "edges" && hasRows ? toPrecedent(detection, ending) : undefined,
    nextBlock: (buffer: Uint8Array): Promise<Cut> => cutBlock(text.source, buffer, detection.layout),
  });
  if (fixed) return finish({ source: stored, compressions: [] }, fixed, file.bytes > 0);

  const name = nameOf(path);
  const { encoding, ...text } = await openText(stored, name, settings, signal);
  try {
    if (text.isParquet) return await openParquet(text, ending, request);
    if (settings.format === "parquet" && role === "edges")
      refuseAsParquet(name, (await text.source.peek(1)).length === 0);
    const sibling = role === "edges" && previous?.ending === ending ? previous : undefined;
    const { hasRows, ...sample } = await peekHead(
      text.source,
      sibling?.hasData ? PART_SAMPLE_BYTES : SAMPLE_BYTES,
      settings,
    );
    const { settings: own, folderCells } = takeFolderCells(request, sample.head);
    const evidence: Evidence = { ...sample, name, ending, encoding, settings: own, previous, sibling };
    const mayBeJson = settings.format === "jsonl" || sample.head.includes("{");
    const json = mayBeJson && detectJsonLines(evidence, role !== "edges");
    if (json)
      return withAddedCells(
        { ...text, ...json, path, nextBlock: (buffer) => cutBlock(text.source, buffer, WHOLE_LINES) },
        settings.linking,
        folderCells,
      );
    refuseForeignText(sample.head, name);
    const detection =
      detectOwnCsv(sample.head, file.own === "csv", { ...evidence, isList: role !== "edges" }) ??
      (role === "edges" ? (detectNumbered(evidence) ?? detectEdges(evidence)) : detectList(evidence, role === "nodes"));
    await blankPreamble(text.source, detection);
    return withAddedCells(finish(text, detection, hasRows), settings.linking, folderCells);
  } catch (error) {
    await text.source.close();
    throw error;
  }
}

function toPrecedent({ layout, names, hasData, firstWords }: Detection, ending: string): Precedent {
  const { kind, separator, columns, scoreColumn, minCells, maxCells } = layout;
  return { kind, separator, columns, scoreColumn, minCells, maxCells, ending, names, hasData, firstWords };
}

/** The first whole lines of a source, which stay to be read. However many comments come first, `wanted` bytes follow. */
async function peekHead(
  source: ByteReader,
  wanted: number,
  { comments }: InputSettings,
): Promise<Pick<Evidence, "head" | "isWhole"> & { hasRows: boolean }> {
  const dialect = { ...WHOLE_LINES, comments };
  for (let size = 2 * wanted, from = 0; ; size = Math.min(4 * size, MAX_LINE_BYTES)) {
    const bytes = await source.peek(size);
    const isWhole = bytes.length < size;
    const head = isWhole ? Buffer.concat([bytes, Buffer.of(LF)]) : bytes.subarray(0, findLastLineEnd(bytes));
    // DIMACS's comments start with a `c`.
    const mayBeComment = (row: SampleRow): boolean =>
      row.start < MAX_MARKED_BYTES && (isMarked(row) || /^c( |$)/.test(row.text));
    let rows = sampleRows(head, dialect, from, 1);
    for (; rows.length > 0 && mayBeComment(rows[0]); rows = sampleRows(head, dialect, from, 1)) from = rows[0].end;
    const hasRows = from > 0 || rows.length > 0;
    const length = rows.length > 0 ? size - rows[0].start : 0;
    const isEnough =
      length >= AMPLE_BYTES ||
      (length >= wanted && sampleRows(head, dialect, from, WANTED_ROWS).length === WANTED_ROWS);
    if (isWhole || isEnough || size === MAX_LINE_BYTES) return { head, isWhole, hasRows };
  }
}

async function blankPreamble(source: ByteReader, { preamble, layout }: Detection): Promise<void> {
  if (preamble.length === 0) return;
  const bytes = await source.take(preamble[preamble.length - 1].end);
  // Comments above a header may have its width, so each is cut down to its marker.
  if (layout.startsWithComments)
    bytes.write(
      bytes.toString("latin1").replace(MARKED_LINE, (line: string): string => "#".padEnd(line.length)),
      "latin1",
    );
  // Spaces keep the length, and with it the kind of each line break.
  for (const { start, end } of preamble) {
    for (let at = start; at < end && at < bytes.length; at++) if (!isBreak(bytes[at])) bytes[at] = 0x20;
  }
  source.putBack(bytes);
}
