// Solvers and tasks get their parsers here, and know no format by name.
import type { PairBatch } from "../ids/pair-batch";
import type { BlockParser, InputBlock, SplitListener, SplitReader } from "./common/format";
import type { BlockReport, ParserSetup } from "./common/report";
import type { JsonLayout } from "./jsonl/layout";
import { JsonParser } from "./jsonl/parser";
import { loadParquet } from "./parquet/bundle";
import type { ParquetLayout, ParquetSplitLayout } from "./parquet/layout";
import type { Layout } from "./text/layout";
import { Parser, type ParserOptions } from "./text/parser";
import { TextSplitReader } from "./text/split";

export { BLOCK_BYTES } from "./common/format";
export type { BlockReport, ParserOptions, ParserSetup };

/** Each format but delimited text names itself in its layout's `format`. */
type NamedLayout = ParquetLayout | JsonLayout;
/** How one file is read. */
export type FileLayout = Layout | NamedLayout;
/** How the files of a job are read, where Hadoop hands them to mappers as lines. */
export type SplitLayout = Layout | JsonLayout;
/** The same for any job. */
export type JobLayout = SplitLayout | ParquetSplitLayout;
export type BlockInfo = InputBlock<FileLayout>;
export type InputParser = BlockParser<FileLayout>;

export function isTextLayout(layout: FileLayout | JobLayout): layout is Layout {
  return !("format" in layout);
}

/** Whether a mapper is given whole files, and not lines. */
export function comesWhole(layout: JobLayout): layout is ParquetSplitLayout {
  return !isTextLayout(layout) && layout.format === "parquet";
}

/** A format's parser is made when its first block comes. */
export function createParser(setup: ParserSetup, batch: PairBatch, options: ParserOptions = {}): InputParser {
  const parsers = new Map<string, InputParser>();
  const create = (layout: FileLayout): InputParser => {
    if (isTextLayout(layout)) return new Parser(setup, batch, options);
    if (layout.format === "jsonl") return new JsonParser(setup, batch, options.trace);
    return new (loadParquet(layout.bundle).ParquetParser)(setup, batch, options.trace);
  };
  return {
    parse(buffer: Uint8Array, block: BlockInfo): BlockReport {
      const format = isTextLayout(block.layout) ? "text" : block.layout.format;
      const parser = parsers.get(format) ?? create(block.layout);
      parsers.set(format, parser);
      return parser.parse(buffer, block);
    },
  };
}

export function createSplitReader(
  layout: JobLayout,
  setup: ParserSetup,
  batch: PairBatch,
  listener: SplitListener,
): SplitReader {
  if (comesWhole(layout)) return new (loadParquet(layout.bundle).ParquetSplitReader)(layout, setup, batch, listener);
  if (!isTextLayout(layout)) return new TextSplitReader(layout, new JsonParser(setup, batch), listener);
  return new TextSplitReader(layout, new Parser(setup, batch, { singleLines: true }), listener);
}
