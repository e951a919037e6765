// The census of more components than the driver can count, map: how many of this split's rows each label has.
import { LabelCounter } from "../lib/graph/label-counter";
import { runByteTask, type Steps, takeRows } from "../lib/task/byte-task";
import { readTableLimits } from "../lib/task/settings";

runByteTask("map", ({ order, out }): Steps => {
  const counter = new LabelCounter(readTableLimits());
  const { table } = counter;
  const emit = (): void =>
    table.forEachChunk((labels): void => {
      for (const label of labels) out.nodeKey(table, label, order).tab().text(String(-table.heap[label])).endRow();
    });
  return {
    intake: takeRows((row): void => {
      while (!counter.add(row)) {
        emit();
        counter.clear();
      }
    }),
    end: emit,
  };
});
