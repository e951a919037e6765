// The census of more components than the driver can count, map: how many of this split's rows each label has.
import { LabelCounter } from "../lib/graph/label-counter";
import { runByteTask, type Steps, takeRows } from "../lib/task/byte-task";
import { readTableLimits } from "../lib/task/settings";

runByteTask("map", ({ order, out }): Steps => {
  const counter = new LabelCounter(readTableLimits());
  const { counts } = counter;
  const emit = (): void =>
    counts.forEachEntry((label, count) => out.nodeKey(counts.records, label, order).tab().text(String(count)).endRow());
  return {
    intake: takeRows(({ view, middle, end }): void => {
      while (!counter.add(view, middle + 1, end)) {
        emit();
        counter.clear();
      }
    }),
    end: emit,
  };
});
