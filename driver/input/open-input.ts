// Opens one input file: undoes its compression and encoding, reads its head, and detects its layout.
import { extname } from "node:path";
import { KiB, LF } from "../../lib/base/bytes";
import { MAX_LINE_BYTES } from "../../lib/formats/common/format";
import { findLastLineEnd } from "../../lib/formats/text/boundary";
import { isBreak } from "../../lib/formats/text/cells";
import { PLAIN_LAYOUT } from "../../lib/formats/text/layout";
import type { ByteReader } from "./bytes/byte-reader";
import { openText, type Text } from "./bytes/text";
import { type Cut, cutBlock } from "./cut-block";
import { detectList } from "./detect/list";
import { detectNumbered } from "./detect/numbered";
import { type Detection, type Evidence, sampleRows } from "./detect/sample";
import { detectTable } from "./detect/table";
import { nameOf } from "./files";
import type { InputSettings } from "./settings";

const HEAD_BYTES: number = 8 * KiB;
/** The head grows until it has this many lines that are no comments, or has one and is this long. */
const WANTED_ROWS = 12;
const AMPLE_BYTES: number = 512 * KiB;

export type Role = "plain" | "edges" | "nodes" | "exclude";

export interface OpenInput extends Omit<Text, "encoding"> {
  path: string;
  detection: Detection;
  /** Whether it has anything but comments and blank lines. */
  hasRows: boolean;
  /** Fills a buffer with the next whole records. */
  nextBlock(buffer: Uint8Array): Promise<Cut>;
}

/** The file before, from which a part with no header takes its columns. */
export type Predecessor = Pick<OpenInput, "path" | "detection">;

export interface OpenRequest {
  path: string;
  role: Role;
  settings: InputSettings;
  previous?: Predecessor;
  signal: AbortSignal;
}

/** In the source that it returns, the lines of the preamble are empty, so that the others keep their numbers. */
export async function openInput(
  stored: ByteReader,
  { path, role, settings, previous, signal }: OpenRequest,
): Promise<OpenInput> {
  if (role === "plain") {
    const detection: Detection = { layout: PLAIN_LAYOUT, preamble: [], notices: [], warnings: [] };
    const nextBlock = (buffer: Uint8Array): Promise<Cut> => cutBlock(stored, buffer, PLAIN_LAYOUT);
    return { path, source: stored, compressions: [], detection, hasRows: true, nextBlock };
  }
  const name = nameOf(path);
  const { encoding, ...text } = await openText(stored, name, settings, signal);
  try {
    const { head, hasRows } = await peekHead(text.source, settings);
    const isSibling = previous !== undefined && endingOf(previous.path) === endingOf(path);
    const evidence: Evidence = { head, name, encoding, settings, previous: previous?.detection, isSibling };
    const detection =
      role === "edges" ? (detectNumbered(evidence) ?? detectTable(evidence)) : detectList(evidence, role === "nodes");
    await blankPreamble(text.source, detection);
    const nextBlock = (buffer: Uint8Array): Promise<Cut> => cutBlock(text.source, buffer, detection.layout);
    return { ...text, path, detection, hasRows, nextBlock };
  } catch (error) {
    await text.source.close();
    throw error;
  }
}

function endingOf(path: string): string {
  return extname(path.replace(/\.(gz|bz2|xz|zst)$/i, ""));
}

/** The first whole lines of a source, which stay to be read. */
async function peekHead(source: ByteReader, { comments }: InputSettings): Promise<{ head: Buffer; hasRows: boolean }> {
  for (let size = HEAD_BYTES; ; size = Math.min(8 * size, MAX_LINE_BYTES)) {
    const bytes = await source.peek(size);
    const isWhole = bytes.length < size;
    const head = isWhole ? Buffer.concat([bytes, Buffer.of(LF)]) : bytes.subarray(0, findLastLineEnd(bytes));
    const rows = sampleRows(head, { separator: "", quotes: false, comments }, 0, WANTED_ROWS);
    // DIMACS's comments may fill the head too.
    const isEnough = rows.length === WANTED_ROWS && (size > HEAD_BYTES || !/^c( |$)/.test(rows[0].text));
    if (isWhole || isEnough || (rows.length > 0 && size >= AMPLE_BYTES) || size === MAX_LINE_BYTES) {
      return { head, hasRows: rows.length > 0 };
    }
  }
}

async function blankPreamble(source: ByteReader, { preamble }: Detection): Promise<void> {
  if (preamble.length === 0) return;
  const bytes = await source.take(preamble[preamble.length - 1].end);
  // Spaces keep the length, and with it the kind of each line break.
  for (const { start, end } of preamble) {
    for (let at = start; at < end && at < bytes.length; at++) if (!isBreak(bytes[at])) bytes[at] = 0x20;
  }
  source.putBack(bytes);
}
