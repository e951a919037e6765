// Large-star, with union-find in its mappers.
import { Graph } from "../blocks/kinds";
import { Contractor } from "../graph/contractor";
import type { Id } from "../ids/id";
import { defineStep, type Mapper, type Reducer } from "../steps/step";
import { RoundOutput, takeLive } from "./live";
import { byPartition, type Partition } from "./partition";
import { Round, weighAlone } from "./records";

/** A hub's edges do not move in this step, so without a floor a small table would stop shortening paths. */
const LEAST_HUB_SIZE = 32;

const HAS_EDGE = 1;

export const largeStar = defineStep({
  name: "large-star",

  // It contracts the edges, and sends each to its earlier end in the order of hashes, with a hint to the other end. A leaf
  // goes to its target. A hub, which is a root with more than a partition's share of the table, would crowd its reducer.
  // So it gets only a notice, and its edges go to their later ends.
  map(task): Mapper {
    const [edges, hints, hubEdges] = [task.out(Graph.edge), task.out(Round.hint), task.out(Round.hubEdge)];
    const [notices, leaves] = [task.out(Round.notice), task.out(Round.leafAtTarget)];
    let hubSize = LEAST_HUB_SIZE;
    const contractor = new Contractor(task.limits, "hash", (table, chunk): void => {
      if (chunk === 0) hubSize = Math.max(LEAST_HUB_SIZE, table.countAllNodes() / task.partitions);
      table.forEachLink(chunk, "labels", (node, root, isRootOfOthers, component): void => {
        if (table.forest.sizeOf(component) > hubSize) {
          if (isRootOfOthers) notices.write(node);
          else hubEdges.write(node, root);
        } else if (!node.equals(root)) {
          edges.write(root, node);
          hints.write(node, root);
        }
      });
    });
    return takeLive(task, contractor, (leaf, target, weight) => leaves.write(target, leaf, weight));
  },

  // A node's later neighbours and its leaves move to the first of it and its neighbours. A node with only leaves is a
  // whole component, and is settled with the smallest ID among them. A hub's edges stay as they are.
  reduce(task): Reducer {
    const { isNatural } = task;
    const out = new RoundOutput(task);

    function reduce(partition: Partition): void {
      const { candidates } = partition;
      const isWhole = (node: number): boolean => candidates.markOf(node) !== HAS_EDGE;
      for (const kind of [Graph.edge, Round.notice]) partition.enter(kind, (node) => candidates.mark(node, HAS_EDGE));
      for (const kind of [Round.hint, Round.hubEdge]) {
        partition.enter(kind, (node, { other }): void => {
          candidates.mark(node, HAS_EDGE);
          candidates.offerFirst(node, other);
        });
      }
      partition.enter(Round.leafAtTarget, (node, { key, other: leaf, weight }): void => {
        if (!isWhole(node)) return;
        if (candidates.best(node) === undefined) candidates.offerSmallest(node, key, weighAlone(task, key), isNatural);
        candidates.offerSmallest(node, leaf, weight, isNatural);
      });

      partition.find(Graph.edge, (node, { key, other }) => out.keepEdge(other, candidates.best(node) ?? key));
      partition.find(Round.hubEdge, (_, { key, other }) => out.keepEdge(key, other));
      partition.find(Round.leafAtTarget, (node, { key, other: leaf, weight }): void => {
        if (isWhole(node)) out.settle(leaf, candidates.best(node) as Id, weight);
        else out.keepLeaf(leaf, candidates.best(node) ?? key, weight);
      });
      partition.forEachNode((node): void => {
        if (isWhole(node)) {
          out.settle(partition.idOf(node), candidates.best(node) as Id);
          out.countComponent(candidates.best(node) as Id, candidates.weightOf(node));
        } else {
          out.liveNodes++;
        }
      });
    }

    return byPartition(task, (partition) => partition.inParts(() => reduce(partition)), out.end);
  },
});
