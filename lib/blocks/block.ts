// Records travel in blocks, from one stage to the next: through the steps of a task, into a table, or out as rows.
import type { Id } from "../ids/id";
import type { PairBatch } from "../ids/pair-batch";
import { createFields, type Kind, MAX_RECORD_WORDS, readRecord } from "./kinds";

/** No block is longer, unless it holds a single record. */
export const FULL_BLOCK_WORDS: number = 12 * 1024;
/** The longest record, with the two words that a sorted run puts before it. */
export const MAX_BLOCK_WORDS: number = MAX_RECORD_WORDS + 2;

/** Some records of one kind and one partition. Whoever is given a block must use or copy it at once. */
export interface Block {
  readonly kind: Kind;
  readonly partition: number;
  readonly count: number;
  /** Reads or decodes the records, so a block that is passed over costs little. */
  words(): Int32Array;
}

/** Something that takes records. */
export interface Stage {
  /** False if it ignores that kind, so that nobody need make such records for it. */
  wants(kind: Kind): boolean;
  take(block: Block): void;
  /** If the stage works on batches of pairs anyway: the batch to which records of this kind can be added directly. */
  batchFor?(kind: Kind): PairBatch | undefined;
  /** Passes on all that it still holds. */
  flush(): void;
}

/** Gets the first five fields of a record. They last until it returns. */
export type VisitRecord = (a: Id, b: Id, c: Id, d: Id, e: Id) => void;

/** Makes a function that visits each record of a block. */
export function eachRecord(visit: VisitRecord): (block: Pick<Block, "kind" | "words">) => void {
  const fields = createFields();
  const [a, b, c, d, e] = fields;
  return (block): void => {
    const { kind } = block;
    const words = block.words();
    for (let at = 0; at < words.length; visit(a, b, c, d, e)) at = readRecord(kind, words, at, fields);
  };
}
