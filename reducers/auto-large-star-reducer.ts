// Large-star of `auto`, reduce. A node's later neighbours and its leaves move to the first of it and its neighbours. A
// node with only leaves is a whole component, and is settled with the smallest ID among them. A hub's edges stay as
// they are.
import { Kind } from "../lib/blocks/records";
import type { Id } from "../lib/ids/id";
import { runBlockTask } from "../lib/task/block-task";
import type { Steps } from "../lib/task/byte-task";
import { LivePairs } from "../lib/task/live-pairs";
import { takePartitions } from "../lib/task/partition-intake";

const HAS_EDGE = 1;

runBlockTask("reduce", (task): Steps => {
  const { isNatural } = task;
  const live = new LivePairs(task);
  const intake = takePartitions(task, (partition) =>
    partition.inParts((): void => {
      const { candidates } = partition;
      const isWhole = (node: number): boolean => candidates.markOf(node) !== HAS_EDGE;
      for (const kind of [Kind.edge, Kind.notice]) partition.enter(kind, (node) => candidates.mark(node, HAS_EDGE));
      for (const kind of [Kind.hint, Kind.hubEdge]) {
        partition.enter(kind, (node, { other }): void => {
          candidates.mark(node, HAS_EDGE);
          candidates.offerFirst(node, other);
        });
      }
      partition.enter(Kind.leafAtTarget, (node, { key, other: leaf, weight }): void => {
        if (!isWhole(node)) return;
        if (candidates.weightOf(node) === 0) candidates.offerSmallest(node, key, 1, isNatural);
        candidates.offerSmallest(node, leaf, weight, isNatural);
      });

      partition.find(Kind.edge, (node, { key, other }) => live.keepEdge(other, candidates.best(node) ?? key));
      partition.find(Kind.hubEdge, (_, { key, other }) => live.keepEdge(key, other));
      partition.find(Kind.leafAtTarget, (node, { key, other: leaf, weight }): void => {
        if (isWhole(node)) task.settle(leaf, candidates.best(node) as Id, weight);
        else live.keepLeaf(leaf, candidates.best(node) ?? key, weight);
      });
      partition.forEachNode((node): void => {
        if (isWhole(node)) {
          task.settle(partition.idOf(node), candidates.best(node) as Id);
          task.countComponent(candidates.best(node) as Id, candidates.weightOf(node));
        } else {
          live.nodes++;
        }
      });
    }),
  );
  return { intake, end: () => live.report() };
});
