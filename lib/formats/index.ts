// Solvers and tasks get their parsers here, and know no format by name.
import type { PairBatch } from "../ids/pair-batch";
import type { Block, BlockParser, SplitListener, SplitReader } from "./common/format";
import type { ParserSetup } from "./common/report";
import type { Layout } from "./text/layout";
import { Parser, type ParserOptions } from "./text/parser";
import { TextSplitReader } from "./text/split";

export { BLOCK_BYTES } from "./common/format";
export type { BlockReport, ParserSetup } from "./common/report";
export type { ParserOptions };

/** How one file is read. Each format adds its own layout to this type, and its parsers to the two functions below. */
export type FileLayout = Layout;
export type BlockInfo = Block<FileLayout>;
export type InputParser = BlockParser<FileLayout>;

export function createParser(setup: ParserSetup, batch: PairBatch, options?: ParserOptions): InputParser {
  return new Parser(setup, batch, options);
}

export function createSplitReader(
  layout: FileLayout,
  setup: ParserSetup,
  batch: PairBatch,
  listener: SplitListener,
): SplitReader {
  return new TextSplitReader(layout, setup, batch, listener);
}
