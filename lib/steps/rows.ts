// Records as rows of text: a cell for each field, with TABs between them.
import { type Block, FULL_BLOCK_WORDS, MAX_BLOCK_WORDS, type Stage } from "../blocks/block";
import { countFields, Graph, type Kind } from "../blocks/kinds";
import { addRecords, openPairs } from "../blocks/pairs";
import { createParser } from "../formats";
import { PLAIN_LAYOUT } from "../formats/text/layout";
import { MAX_ID_BYTES } from "../ids/order";
import { getKernel } from "../kernels/kernel";
import type { LineBlock } from "../rows/line-blocks";
import type { RowWriter } from "../rows/row-writer";
import { findInKernel } from "../rows/stored-rows";

/** A stage that writes each record as a row. No field may be a number that `setNumber` made. */
export function writeRows(out: RowWriter): Stage {
  const { batch } = out;
  return {
    wants: (): boolean => true,
    batchFor: (kind) => (countFields(kind) === 2 ? batch : undefined),
    take(block: Block): void {
      const width = countFields(block.kind);
      const drain = (): void => {
        if (width === 2) batch.flush();
        else out.pairs(batch, width);
        batch.clear();
      };
      batch.flush();
      addRecords(block, batch, drain);
      drain();
    },
    flush: () => batch.flush(),
  };
}

export interface RowReader {
  /** Returns how many rows were whole. The driver compares that with the rows that were written. */
  read(lines: LineBlock): number;
  /** Gives the stage the records that are still held. */
  flush(): void;
}

/** Pairs go through the reader of the input, which passes over an entity after them. */
function readPairs(kind: Kind, stage: Stage, hasValues: boolean): RowReader {
  const { batch, flush } = openPairs(stage, kind, hasValues && kind === Graph.label ? Graph.valueLabel : kind);
  const parser = createParser({}, batch);
  return {
    read({ bytes, start, stop }: LineBlock): number {
      const block = { sequence: 0, length: stop - start, layout: PLAIN_LAYOUT, layoutNumber: 0 };
      const { lines, badLines } = parser.parse(bytes.subarray(start), block);
      return lines - badLines.length;
    },
    flush,
  };
}

function readCells(kind: Kind, stage: Stage): RowReader {
  const kernel = getKernel();
  function read({ view, start, stop }: LineBlock): number {
    let from = findInKernel(view, start, stop);
    const end = from + stop - start;
    const to = kernel.allocateWords(FULL_BLOCK_WORDS + MAX_BLOCK_WORDS);
    for (let rows = 0; ; ) {
      from = kernel.run.packRows(from, end, countFields(kind), MAX_ID_BYTES, 4 * to, 4 * (to + FULL_BLOCK_WORDS));
      const count = kernel.result(0);
      if (count === 0) return rows;
      const words = kernel.words.subarray(to, kernel.result(1) >> 2);
      stage.take({ kind, partition: 0, count, words: () => words });
      rows += count;
    }
  }
  return { read: (lines) => kernel.withScratch(() => read(lines)), flush(): void {} };
}

/** Reads our own rows as records of a kind. Among labels, those of keys' values become `Graph.valueLabel`. */
export function readRows(kind: Kind, stage: Stage, hasValues: boolean): RowReader {
  return countFields(kind) === 2 ? readPairs(kind, stage, hasValues) : readCells(kind, stage);
}
