import { type Block, CENSUS } from "../blocks/block";
import { unpackCensus } from "../blocks/census";
import { Partition } from "../blocks/partition";
import type { BlockTask } from "./block-task";
import type { Intake } from "./byte-task";
import { reportProgress, UNSORTED } from "./report";

/** Gives `reduce` one whole partition at a time. Parts of the census go on to the driver, as notes. */
export function takePartitions(task: BlockTask, reduce: (partition: Partition) => void): Intake {
  const partition = new Partition(task.limits, task.partitions, reportProgress);
  const seen = new Set<number>();
  let current = -1;
  const reduceCurrent = (): void => {
    if (partition.records.count > 0) reduce(partition);
    partition.records.clear();
  };
  const intake = task.takeBlocks((block: Block): void => {
    if (block.kind === CENSUS) {
      task.note({ census: unpackCensus(block.words()) });
      return;
    }
    if (block.partition !== current) {
      reduceCurrent();
      current = block.partition;
      if (seen.has(current)) throw new Error(UNSORTED);
      seen.add(current);
    }
    partition.records.addBlock(block.kind, block.round, block.count, block.words());
  });
  const finish = intake.finish.bind(intake);
  intake.finish = (): void => {
    finish();
    reduceCurrent();
  };
  return intake;
}
