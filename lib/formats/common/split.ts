import type { BlockReport } from "./report";

/** A format's reader of one split: it takes the split's bytes, in chunks of any size, and fills a batch with pairs. */
export interface SplitReader {
  /** The next byte is the first of a file. */
  startFile(): void;
  write(chunk: Buffer): void;
  /** It does not flush the batch. */
  end(): void;
}

/** Is told what a split holds besides pairs. */
export interface SplitListener {
  account(report: BlockReport): void;
  /** A record cannot be read in place, whatever --max-bad-lines allows. */
  refuse(why: "unclosed" | "longLine", text: string): void;
}
