// What passes between the reader and the parsers. All of it survives postMessage.
import { MiB } from "../../base/bytes";
import type { Layout } from "./layout";

export type { BlockReport, ParserSetup } from "../common/report";

export const BLOCK_BYTES: number = MiB;
export const MAX_LINE_BYTES: number = 64 * MiB;

/** What a parser must know of a block besides its bytes. */
export interface BlockInfo {
  /** The block's place in the whole input, from 0. */
  sequence: number;
  /** Of whole records, the last with its line break. */
  length: number;
  layout: Layout;
  /** Blocks with the same number have equal layouts. */
  layoutNumber: number;
  /** Stands for the caller's buffer, where a record is too long for that. */
  bytes?: Uint8Array;
  /** Nodes that a size line declares: `from` to `to`, both included. */
  declared?: { from: number; to: number };
}
