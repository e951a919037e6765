// Resolve, of `auto`, map. What the rounds have settled lies in blocks for its partitions already.
import { Kind } from "../lib/blocks/records";
import { runBlockTask } from "../lib/task/block-task";
import type { Steps } from "../lib/task/byte-task";

runBlockTask(
  "map",
  (task): Steps => ({
    intake: task.takeBlocks((block): void => {
      if (block.kind !== Kind.edge && block.kind !== Kind.leaf) task.forward(block);
    }),
  }),
);
