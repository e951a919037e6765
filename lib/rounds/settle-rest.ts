// The last of the rounds: one union-find over all live edges settles every node and leaf. If they do not fit after all,
// they stay live.
import { Graph } from "../blocks/kinds";
import type { Id } from "../ids/id";
import { defineStep, type Reducer } from "../steps/step";
import { contractEdges } from "./contract";
import { RoundOutput } from "./live";
import { byPartition, type Partition } from "./partition";
import { Round, weighAlone } from "./records";

export const settleRest = defineStep({
  name: "settle-rest",
  map: contractEdges,
  reduce(task): Reducer {
    const { isNatural } = task;
    const out = new RoundOutput(task);

    function settle(all: Partition): void {
      const { candidates: labels } = all;
      const labelOf = (node: number): Id => labels.best(all.rootOf(node)) as Id;
      all.link(Graph.edge, (): void => {});
      all.flatten();
      all.enter(
        Round.leaf,
        (node, { key, weight }) => labels.offerSmallest(all.rootOf(node), key, weight, isNatural),
        "other",
      );
      all.forEachNode((node, root): void => {
        const id = all.idOf(node);
        labels.offerSmallest(root, id, weighAlone(task, id), isNatural);
      });

      all.find(Round.leaf, (target, { key, weight }) => out.settle(key, labelOf(target), weight), "other");
      all.forEachNode((node, root): void => {
        out.settle(all.idOf(node), labelOf(node));
        if (node === root) out.countComponent(labelOf(node), labels.weightOf(node));
      });
    }

    function reduce(all: Partition): void {
      if (all.atOnce(() => settle(all))) return;
      all.forEach(Graph.edge, ({ key, other }) => out.keepEdge(key, other));
      all.forEach(Round.leaf, ({ key, other, weight }) => out.keepLeaf(key, other, weight));
    }

    return byPartition(task, reduce, out.end);
  },
});
