// Small-star of `auto`, reduce. Union-find over the partition moves every node to its local root, as in UniCon.
// A node of this partition that got no notice is named nowhere else, and becomes a leaf. Of the leaves of one
// root the smallest ID stays live, and the others are settled, pointing at it: so a hub keeps one leaf a partition.
import { Kind } from "../lib/blocks/records";
import type { Id } from "../lib/ids/id";
import { runBlockTask } from "../lib/task/block-task";
import type { Steps } from "../lib/task/byte-task";
import { LivePairs } from "../lib/task/live-pairs";
import { takePartitions } from "../lib/task/partition-intake";

const Mark = { foreign: 0, alone: 1, noticed: 2 } as const;

runBlockTask("reduce", (task): Steps => {
  const { out, isNatural } = task;
  const live = new LivePairs(task);
  const intake = takePartitions(task, (partition) =>
    partition.inParts((): void => {
      const { candidates: leaves } = partition;
      partition.link(Kind.edge, (node) => leaves.mark(node, Mark.alone));
      partition.enter(Kind.notice, (node) => leaves.mark(node, Mark.noticed));
      partition.enter(Kind.leaf, (): void => {}, "other");
      partition.flatten();

      const forEachLeaf = (visit: (root: number, leaf: Id, weight: number) => void): void => {
        partition.forEachNode((node, root): void => {
          if (node !== root && leaves.markOf(node) === Mark.alone) visit(root, partition.idOf(node), 1);
        });
        partition.find(Kind.leaf, (target, { key, weight }) => visit(partition.rootOf(target), key, weight), "other");
      };
      forEachLeaf((root, leaf, weight) => leaves.offerSmallest(root, leaf, weight, isNatural));
      forEachLeaf((root, leaf, weight): void => {
        const anchor = leaves.best(root) as Id;
        if (anchor.equals(leaf)) live.keepLeaf(leaf, partition.idOf(root), leaves.weightOf(root));
        else out.send(Kind.pointer, anchor, leaf, weight);
      });

      partition.forEachNode((node, root): void => {
        const mark = leaves.markOf(node);
        if (mark === Mark.noticed) live.nodes++;
        if (node !== root && mark !== Mark.alone) {
          live.keepEdge(partition.idOf(node), partition.idOf(root));
        } else if (node === root && mark === Mark.alone) {
          // Its only edges were to itself.
          task.settle(partition.idOf(node), partition.idOf(node));
          task.countComponent(partition.idOf(node), 1);
        }
      });
    }),
  );
  return { intake, end: () => live.report() };
});
