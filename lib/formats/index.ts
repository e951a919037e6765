// Solvers and tasks get their parsers here, and know no format by name.
import type { PairBatch } from "../ids/pair-batch";
import { type AddedCells, addCells, moveAddedCells, withoutAddedSlots } from "./added-cells";
import type { BlockParser, FormatReader, InputBlock, SplitListener, SplitReader } from "./common/format";
import type { FileTable } from "./common/linking";
import { type BlockReport, createReport, type ParserSetup } from "./common/report";
import { readDeclared } from "./declared";
import type { JsonLayout } from "./jsonl/layout";
import { JsonReader } from "./jsonl/reader";
import { loadParquet } from "./parquet/bundle";
import type { ParquetLayout, ParquetSplitLayout } from "./parquet/layout";
import { Rules, type Tracing } from "./rules/rules";
import type { Layout } from "./text/layout";
import { TextReader } from "./text/reader";
import { TextSplitReader } from "./text/split";

export { BLOCK_BYTES } from "./common/format";
export type { BlockReport, ParserSetup };

/** How the files of a job are read, where Hadoop hands them to mappers as lines. */
export type SplitLayout = (Layout | JsonLayout) & { added?: AddedCells; table?: FileTable };
/** How one file is read. */
export type FileLayout = SplitLayout | ParquetLayout;
/** The same for any job. If it reads several `tables`, each has its own layout, and the start of its files' paths. */
export type JobLayout = (SplitLayout | ParquetSplitLayout) & { tables?: { start: string; layout: JobLayout }[] };
export type BlockInfo = InputBlock<FileLayout>;
export type InputParser = BlockParser<FileLayout>;

/** Each format but delimited text names itself in its layout's `format`. */
export function isTextLayout(layout: FileLayout | JobLayout): layout is Layout {
  return !("format" in layout);
}

/** The columns that a file of lines does not store. Parquet has those among its own. */
export function addedCellsOf(layout: FileLayout | JobLayout): AddedCells | undefined {
  return "added" in layout ? layout.added : undefined;
}

/** Whether a mapper is given whole files, and not lines. */
export function comesWhole(layout: JobLayout): layout is ParquetSplitLayout {
  return !isTextLayout(layout) && layout.format === "parquet";
}

/** A URI's path. Hadoop may tell a mapper another host than the user wrote. */
export function stripHost(uri: string): string {
  return uri.replace(/^[a-z][\w+.-]*:(\/\/[^/]*)?/i, "");
}

/** The layout of one of a job's files: that of the table whose start fits its path best. */
export function findTableLayout(layout: JobLayout, uri: string): JobLayout {
  if (!layout.tables) return layout;
  const fitting = layout.tables.filter(({ start }): boolean => stripHost(uri).startsWith(start));
  if (fitting.length === 0) throw new Error("the path of the task's file belongs to none of the job's tables.");
  return fitting.reduce((best, table) => (table.start.length > best.start.length ? table : best)).layout;
}

export interface ParserOptions extends Tracing {
  /** Lines come one by one, as Hadoop cuts them, so a quote must close on its line. */
  singleLines?: boolean;
}

/** A format's reader turns each block into columns, and the rules turn those into pairs. */
export function createParser(setup: ParserSetup, batch: PairBatch, options: ParserOptions = {}): InputParser {
  const rules = new Rules(setup, batch, options);
  const openReader = (layout: FileLayout): FormatReader => {
    rules.table = layout.table;
    const cells = addedCellsOf(layout);
    const stored = cells ? { ...setup, linking: withoutAddedSlots(cells) } : setup;
    const taker = cells ? addCells(rules, cells) : rules;
    if (isTextLayout(layout)) return new TextReader(layout, stored, taker, options.singleLines === true);
    if (layout.format === "jsonl") return new JsonReader(layout, stored, taker);
    return new (loadParquet(layout.bundle).ParquetReader)(layout, setup, rules);
  };
  let current: { reader: FormatReader; layoutNumber: number } | undefined;
  return {
    parse(buffer: Uint8Array, block: BlockInfo): BlockReport {
      const { bytes = buffer, length, layout, layoutNumber, range, declared } = block;
      const report = createReport();
      if (declared) readDeclared(declared, setup.linking?.kinds, rules, report);
      if (length === 0 && range === undefined) return report;
      if (current?.layoutNumber !== layoutNumber) current = { reader: openReader(layout), layoutNumber };
      const { reader } = current;
      rules.kernel.withScratch(() => reader.read(Buffer.from(bytes.buffer, bytes.byteOffset, length), block, report));
      return report;
    },
  };
}

export function createSplitReader(
  ofJob: JobLayout,
  setup: ParserSetup,
  batch: PairBatch,
  listener: SplitListener,
): SplitReader {
  const layout = findTableLayout(ofJob, listener.file);
  const parser = createParser(setup, batch, { singleLines: true });
  if (comesWhole(layout)) return new (loadParquet(layout.bundle).ParquetSplitReader)(layout, setup, parser, listener);
  const added = layout.added && moveAddedCells(layout.added, listener.file);
  return new TextSplitReader<FileLayout>({ ...layout, added }, parser, listener);
}
