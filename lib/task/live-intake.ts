import type { Block } from "../blocks/block";
import { Kind, PairRecord } from "../blocks/records";
import { addPair } from "../ids/id";
import type { PairBatch } from "../ids/pair-batch";
import { addRow } from "../rows/row-splitter";
import type { BlockTask } from "./block-task";
import type { Intake } from "./byte-task";

/**
 * Fills a batch with the edges of plain rows and blocks. Leaves go to `onLeaf`, or on as they are. A block of settled
 * nodes is not even decoded.
 */
export function takeLive(task: BlockTask, batch: PairBatch, onLeaf?: (leaf: PairRecord) => void): Intake {
  const record = new PairRecord();
  const onBlock = (block: Block): void => {
    const { kind } = block;
    if (kind === Kind.leaf && onLeaf === undefined) task.forward(block);
    else if (kind === Kind.edge || kind === Kind.leaf) {
      const words = block.words();
      for (let at = 0; at < words.length; ) {
        at = record.read(kind, words, at);
        if (kind === Kind.edge) addPair(batch, record.key, record.other);
        else onLeaf?.(record);
      }
    }
  };
  return task.takeBlocks(onBlock, (row) => addRow(batch, row));
}
