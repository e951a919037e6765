// Small-star, with union-find in both phases, as in UniCon.
import { Graph, numbered } from "../blocks/kinds";
import { Contractor } from "../graph/contractor";
import { DistinctIds } from "../graph/distinct-ids";
import { shareOf } from "../graph/table-memory";
import { Id } from "../ids/id";
import { defineStep, type Mapper, type Reducer } from "../steps/step";
import { RoundOutput, takeLive } from "./live";
import { byPartition, type Partition } from "./partition";
import { Round, weighAlone } from "./records";

const TARGETS_SHARE = 0.1;

const Mark = { foreign: 0, alone: 1, noticed: 2 } as const;

export const smallStar = defineStep<{ round: number }>({
  name: "small-star",

  // It contracts the edges, and sends each to its later end in the order of hashes. A leaf goes to its own partition.
  // Each node that is named at another's partition gets a notice.
  map(task): Mapper {
    const [edges, notices, leaves] = [task.out(Graph.edge), task.out(Round.notice), task.out(Round.leaf)];
    const contractor = new Contractor(shareOf(task.limits, 1 - TARGETS_SHARE), "hash", (table, chunk) =>
      table.forEachLink(chunk, "labels", (node, root, isRootOfOthers): void => {
        if (isRootOfOthers) notices.write(node);
        else edges.write(node, root);
      }),
    );
    const targets = new DistinctIds(shareOf(task.limits, TARGETS_SHARE), (id) => notices.write(id));
    const live = takeLive(task, contractor, (leaf, target, weight): void => {
      leaves.write(leaf, target, weight);
      targets.add(target);
    });
    return {
      ...live,
      flush(): void {
        live.flush();
        targets.end();
      },
    };
  },

  // Union-find over the partition moves every node to its local root. A node of this partition that got no notice is
  // named nowhere else, and becomes a leaf. Of the leaves of one root, the smallest ID stays live, and the others are
  // settled, pointing at it. So a hub keeps only one leaf in each partition.
  reduce(task, { round }): Reducer {
    const out = new RoundOutput(task);
    const pointers = task.out(numbered(Round.pointer, round), { isPartitioned: true });
    const weightField = new Id();

    function reduce(partition: Partition): void {
      const { candidates: leaves } = partition;
      partition.link(Graph.edge, (node) => leaves.mark(node, Mark.alone));
      partition.enter(Round.notice, (node) => leaves.mark(node, Mark.noticed));
      partition.enter(Round.leaf, (): void => {}, "other");
      partition.flatten();

      const forEachLeaf = (visit: (root: number, leaf: Id, weight: number) => void): void => {
        partition.forEachNode((node, root): void => {
          if (node === root || leaves.markOf(node) !== Mark.alone) return;
          const leaf = partition.idOf(node);
          visit(root, leaf, weighAlone(task, leaf));
        });
        partition.find(Round.leaf, (target, { key, weight }) => visit(partition.rootOf(target), key, weight), "other");
      };
      forEachLeaf((root, leaf, weight) => leaves.offerSmallest(root, leaf, weight, task.isNatural));
      forEachLeaf((root, leaf, weight): void => {
        const anchor = leaves.best(root) as Id;
        if (anchor.equals(leaf)) out.keepLeaf(leaf, partition.idOf(root), leaves.weightOf(root));
        else pointers.write(anchor, leaf, weightField.setSmall(weight));
      });

      partition.forEachNode((node, root): void => {
        const mark = leaves.markOf(node);
        if (mark === Mark.noticed) out.liveNodes++;
        if (node !== root && mark !== Mark.alone) {
          out.keepEdge(partition.idOf(node), partition.idOf(root));
        } else if (node === root && mark === Mark.alone) {
          // Its only edges were to itself.
          const lone = partition.idOf(node);
          out.settle(lone, lone);
          out.countComponent(lone, weighAlone(task, lone));
        }
      });
    }

    return byPartition(task, (partition) => partition.inParts(() => reduce(partition)), out.end);
  },
});
