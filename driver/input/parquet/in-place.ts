// Parquet at Hadoop URIs. Each mapper is handed whole files, and finds in them the columns chosen in the first.

import { extname } from "node:path";
import { MiB } from "../../../lib/base/bytes";
import { CcfError, Exit, InputError } from "../../../lib/base/errors";
import { linkingOf, namesKeys } from "../../../lib/formats/common/linking";
import {
  type FooterNote,
  type FooterReport,
  limitPages,
  listUsedColumns,
  type ParquetLayout,
  type ParquetSplitLayout,
  TASK_READING,
  type WantedField,
} from "../../../lib/formats/parquet/layout";
import { toBytes } from "../../../lib/formats/text/layout";
import { Setting } from "../../../lib/task/settings";
import { bundlePath } from "../../base/paths";
import type { RawInput } from "../../runners/runner";
import { PARQUET_NAME } from "../bytes/foreign";
import type { InputSettings } from "../detect/evidence";
import { isInteger } from "../detect/sample";
import { type InputFile, nameOf, TABLE_COLUMNS } from "../files";
import type { Inspection } from "../inspect";
import type { InputSize, RemoteFooter } from "../opened";

/** A task's, unless `--memory` says otherwise. */
const TASK_BYTES: number = 1024 * MiB;
/** A task has this much to spare for pages. */
const SPARE_BYTES: number = 16 * MiB;
/** Later files may hold more rows for their size than the first. */
const PAIRS_MARGIN = 1.5;

export type ParquetInspection = Inspection<ParquetLayout> & { size: InputSize };

/** Runs `footer-mapper` on one file, and returns its notes. */
export type FooterJob = (raw: RawInput) => Promise<object[]>;

function limitTaskPages({ memory = TASK_BYTES }: InputSettings): number {
  return limitPages(memory);
}

function describeFiles(files: InputFile[]): Pick<RawInput, "kind" | "files" | "bytes" | "sideFiles"> {
  return {
    kind: "raw",
    files: files.map(({ path }: InputFile): string => path),
    bytes: files.reduce((sum: number, { bytes }: InputFile): number => sum + bytes, 0),
    sideFiles: [bundlePath("parquet")],
  };
}

export async function fetchFooter(file: InputFile, settings: InputSettings, runJob: FooterJob): Promise<RemoteFooter> {
  const env = { [Setting.maxPageBytes]: String(limitTaskPages(settings)) };
  const notes = await runJob({ ...describeFiles([file]), pairs: 0, idBytes: 0, env, whole: {} });
  const pieces = (notes as FooterNote[]).map(({ piece }: FooterNote): Buffer => Buffer.from(piece, "base64"));
  const report: FooterReport = JSON.parse(Buffer.concat(pieces).toString());
  if ("refusal" in report) throw new InputError({ file: nameOf(file.path), ...report.refusal });
  if (report.size === file.bytes) return { tail: Buffer.from(report.tail, "base64"), sample: report.sample };
  throw new CcfError(Exit.failed, `${nameOf(file.path)} changed while it was read. Run again.`);
}

/** Whether a file is taken for another part of the table, by its name alone. */
export function isPartOf({ path }: InputFile, first: string): boolean {
  return PARQUET_NAME.test(path) || extname(path) === extname(first);
}

function listFields(
  { columns, kind }: ParquetLayout,
  { columns: given, linking, score }: InputSettings,
  files: InputFile[],
): WantedField[] {
  if (kind === "cliques") return [];
  const asked = [...(linking?.columns.map(({ name }) => name) ?? given ?? [undefined, undefined]), score];
  return columns.map(({ name, isLacking }, slot: number): WantedField => {
    const number = asked[slot];
    if (number !== undefined && isInteger(number)) return { name, number: Number(number) };
    if (namesKeys(linking?.columns[slot]?.option)) return { name, mayBeAbsent: true, isUnseen: isLacking };
    const text = toBytes(name).toString();
    const isInTable = (file: InputFile): boolean =>
      file[TABLE_COLUMNS]?.includes(text) === true && file.partition?.[text] === undefined;
    return number !== undefined && files.every(isInTable) ? { name, mayBeAbsent: true } : { name };
  });
}

export function planParquet(
  files: InputFile[],
  { detection: { layout }, size, bytes: firstBytes }: ParquetInspection,
  settings: InputSettings,
): { layout: ParquetSplitLayout; raw: RawInput } {
  const { columns, suspects: _, ...shared } = layout;
  const stored = describeFiles(files);
  const isEdges = linkingOf(layout, settings.linking).mode === "edges";
  // An edge that its score rejects gives two pairs.
  const pairs = isEdges ? (size.values / columns.length) * (layout.hasScore ? 2 : 1) : size.values;
  const scale = files.length > 1 ? (PAIRS_MARGIN * stored.bytes) / firstBytes : stored.bytes / firstBytes;
  const largest = files.reduce((most: number, { bytes }: InputFile): number => Math.max(most, bytes), 0);
  return {
    layout: {
      ...shared,
      ...TASK_READING,
      maxPageBytes: limitTaskPages(settings),
      fields: listFields({ ...layout, columns: listUsedColumns(layout) }, settings, files),
      checked: settings.checked,
    },
    raw: {
      ...stored,
      pairs: Math.max(1, Math.ceil(scale * pairs)),
      idBytes: Math.ceil((PAIRS_MARGIN * size.textBytes) / (size.values || 1)),
      env: {
        [Setting.readerBytes]: String(Math.max(0, size.threadBytes - SPARE_BYTES)),
        [Setting.readsParquet]: "1",
      },
      whole: { largest },
    },
  };
}
