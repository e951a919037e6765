// Resolve, of `auto`, reduce. A settled node has its label, or points at an anchor of the same partition, which was
// settled in a later round. So following the pointers of the latest round first gives every label.
import { Kind, type PairRecord } from "../lib/blocks/records";
import { addPair, type Id } from "../lib/ids/id";
import { runBlockTask } from "../lib/task/block-task";
import type { Steps } from "../lib/task/byte-task";
import { takePartitions } from "../lib/task/partition-intake";

runBlockTask("reduce", (task): Steps => {
  const { batch: rows } = task.rows;
  const intake = takePartitions(task, (partition): void => {
    const { candidates: labels } = partition;
    for (const kind of [Kind.label, Kind.anchor])
      partition.forEach(kind, ({ key, other }) => addPair(rows, key, other));
    const follow = (anchor: number, { other: node, weight }: PairRecord): void => {
      const label = labels.best(anchor) as Id;
      addPair(rows, node, label);
      if (weight > 1) partition.records.add(Kind.anchor, node, label);
    };
    for (const round of partition.records.roundsOf(Kind.pointer)) {
      partition.inParts((): void => {
        partition.enter(Kind.anchor, (anchor, { other }) => labels.offerFirst(anchor, other));
        partition.find(Kind.pointer, follow, "key", round);
      });
      partition.records.flush();
    }
  });
  return { intake, end: () => rows.flush() };
});
