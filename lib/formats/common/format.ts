// What a format must offer. A local run cuts a file into blocks, which any thread parses; a mapper is given a split.
// A format turns either into columns, from which the rules make a batch of pairs. All else goes into a `BlockReport`.
import { MiB } from "../../base/bytes";
import type { BlockReport } from "./report";

export const BLOCK_BYTES: number = MiB;
export const MAX_LINE_BYTES: number = 64 * MiB;

/** Nodes that a size line declares: `from` to `to`, both included. With kinds, each has `sides` of them. */
export interface Declared {
  from: number;
  to: number;
  sides?: number[];
}

/** What a parser must know of a block besides its bytes. It survives postMessage. */
export interface InputBlock<Layout> {
  /** The block's place in the whole input, from 0. */
  sequence: number;
  /** Of whole records. */
  length: number;
  /** How the block's file is read. */
  layout: Layout;
  /** Blocks with the same number have equal layouts. */
  layoutNumber: number;
  /** Stands for the caller's buffer, where a record is too long for that. */
  bytes?: Uint8Array;
  /** Stands for the bytes, where the parser reads them itself: the format's own words for some rows of an open file. */
  range?: object;
  /** Whether it is the start of a file that detection has not seen. */
  startsFile?: boolean;
  declared?: Declared;
}

/** Reads the blocks of files of one layout, in any order, and hands their rows to the rules. */
export interface FormatReader {
  read(bytes: Buffer, block: InputBlock<unknown>, report: BlockReport): void;
}

export interface BlockParser<Layout> {
  /** Blocks may come in any order. The batch is not flushed. */
  parse(buffer: Uint8Array, block: InputBlock<Layout>): BlockReport;
}

/** Takes one split's bytes, in chunks of any size. */
export interface SplitReader {
  /** The next byte is the first of a file. */
  startFile(): void;
  write(chunk: Buffer): void;
  /** It does not flush the batch. */
  end(): void;
}

/** Is told what a split holds besides pairs. */
export interface SplitListener {
  /** The split's file, or a pattern for its files. */
  readonly file: string;
  addReport(report: BlockReport): void;
  /** Of a format whose files come whole, once one has been read. */
  addFile(bytes: number, hasInt64Ids: boolean): void;
  /** A record cannot be read in place, whatever --max-bad-lines allows. */
  refuse(why: "unclosed" | "longLine", text: string): void;
}
