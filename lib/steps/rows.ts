// Records as rows of text: a cell for each field, with TABs between them.
import { findControl, LF, TAB } from "../base/bytes";
import type { Block, Stage } from "../blocks/block";
import { Channel } from "../blocks/channel";
import { countFields, createFields, Graph, type Kind } from "../blocks/kinds";
import { addRecords, openPairs } from "../blocks/pairs";
import { createParser } from "../formats";
import { PLAIN_LAYOUT } from "../formats/text/layout";
import { MAX_ID_BYTES } from "../ids/order";
import type { LineBlock } from "../rows/line-blocks";
import type { RowWriter } from "../rows/row-writer";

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
function readPairs(kind: Kind, stage: Stage): RowReader {
  const { batch, flush } = openPairs(stage, kind, kind === Graph.label ? Graph.valueLabel : kind);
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
  const channel = new Channel(kind, stage);
  const fields = createFields();
  const last = countFields(kind) - 1;
  return {
    read({ bytes, view, start, stop }: LineBlock): number {
      let rows = 0;
      for (let at = start, column = 0; at < stop; column = column === last ? 0 : column + 1) {
        const end = findControl(view, at);
        if (bytes[end] !== (column === last ? LF : TAB) || end - at > MAX_ID_BYTES) break;
        fields[column].setText(view, at, end);
        at = end + 1;
        if (column < last) continue;
        channel.writeAll(fields);
        rows++;
      }
      return rows;
    },
    flush: () => channel.flush(),
  };
}

/** Reads our own rows as records of a kind. Among labels, those of keys' values become `Graph.valueLabel`. */
export function readRows(kind: Kind, stage: Stage): RowReader {
  return (countFields(kind) === 2 ? readPairs : readCells)(kind, stage);
}
