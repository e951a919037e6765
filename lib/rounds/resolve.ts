// Resolve. A settled node has its label, or points at an anchor of the same partition, which was settled in a later
// round. So following the pointers of the latest round first gives every label.
import { Channel } from "../blocks/channel";
import { Graph, type Kind } from "../blocks/kinds";
import { addPair, type Id } from "../ids/id";
import { defineStep, type Mapper, type Reducer } from "../steps/step";
import { RoundCounter } from "./live";
import { byPartition, type Partition } from "./partition";
import { isAnchor, type PairRecord, Round } from "./records";

const isSettled = (kind: Kind): boolean => kind !== Graph.edge && kind !== Round.leaf;

export const resolve = defineStep({
  name: "resolve",

  // What the rounds have settled lies in blocks for its partitions already.
  map: (task): Mapper => ({
    wants: isSettled,
    take: (block) => (isSettled(block.kind) ? task.next.take(block) : undefined),
  }),

  reduce(task): Reducer {
    const out = task.outPairs(Graph.label, Graph.valueLabel);
    let labelled = 0;
    let anchors: Channel | undefined;

    function write(node: Id, label: Id): void {
      if (!task.isValue(node)) labelled++;
      addPair(out, node, label);
    }

    function reduce(partition: Partition): void {
      const { candidates: labels, records } = partition;
      anchors ??= new Channel(Round.anchor, records);
      for (const kind of [Round.settled, Round.anchor]) partition.forEach(kind, ({ key, other }) => write(key, other));
      const follow = (anchor: number, { other: node, weight }: PairRecord): void => {
        const label = labels.best(anchor) as Id;
        write(node, label);
        if (isAnchor(weight)) anchors?.write(node, label);
      };
      for (const pointers of records.listSeries(Round.pointer)) {
        partition.inParts((): void => {
          partition.enter(Round.anchor, (anchor, { other }) => labels.offerFirst(anchor, other));
          partition.find(pointers, follow);
        });
        anchors.flush();
      }
    }

    return byPartition(task, reduce, () => task.count(RoundCounter.labelled, labelled));
  },
});
