// The finish of the rounds of `auto`: one union-find over all live edges settles every node and leaf. Should they not
// fit after all, they stay live.
import { Kind } from "../lib/blocks/records";
import type { Id } from "../lib/ids/id";
import { runBlockTask } from "../lib/task/block-task";
import type { Steps } from "../lib/task/byte-task";
import { LivePairs } from "../lib/task/live-pairs";
import { takePartitions } from "../lib/task/partition-intake";

runBlockTask("reduce", (task): Steps => {
  const { isNatural } = task;
  const live = new LivePairs(task);
  const intake = takePartitions(task, (all): void => {
    const { candidates: labels } = all;
    const labelOf = (node: number): Id => labels.best(all.rootOf(node)) as Id;
    const isSettled = all.atOnce((): void => {
      all.link(Kind.edge, (): void => {});
      all.flatten();
      all.enter(
        Kind.leaf,
        (node, { key, weight }) => labels.offerSmallest(all.rootOf(node), key, weight, isNatural),
        "other",
      );
      all.forEachNode((node, root) => labels.offerSmallest(root, all.idOf(node), 1, isNatural));

      all.find(Kind.leaf, (target, { key, weight }) => task.settle(key, labelOf(target), weight), "other");
      all.forEachNode((node, root): void => {
        task.settle(all.idOf(node), labelOf(node));
        if (node === root) task.countComponent(labelOf(node), labels.weightOf(node));
      });
    });
    if (isSettled) return;
    all.forEach(Kind.edge, ({ key, other }) => live.keepEdge(key, other));
    all.forEach(Kind.leaf, ({ key, other, weight }) => live.keepLeaf(key, other, weight));
  });
  return { intake, end: () => live.report() };
});
