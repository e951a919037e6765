// Finish, of `auto` and `label-prop`: one union-find over all live pairs, in any order, giving every node's label.
// Should they not fit after all, it only contracts them, and its counters say so.

import { Contractor } from "../lib/graph/contractor";
import { Tag } from "../lib/rows/tags";
import { runByteTask, type Steps, takeRows } from "../lib/task/byte-task";
import { Counter } from "../lib/task/counters";
import { addRow } from "../lib/task/pair-intake";
import { isSet, readTableLimits, Setting } from "../lib/task/settings";

runByteTask("reduce", ({ order, out, count, note }): Steps => {
  const tag = isSet(Setting.settle) ? Tag.settled : Tag.none;
  const limits = { ...readTableLimits(), nodes: undefined };
  const contractor = new Contractor(limits, order, (table, chunk, isWhole): void => {
    if (isWhole) {
      out.labels(table.records, table.list(chunk, "labels"), tag);
    } else {
      const before = out.rows;
      out.labels(table.records, table.list(chunk, "contracted"));
      count(Counter.livePairs, out.rows - before);
      count(Counter.liveNodes, table.countNodes(chunk));
    }
  });
  for (const name of [Counter.livePairs, Counter.liveNodes, Counter.notes]) count(name, 0);
  const passOn = (json: string): void => {
    note(JSON.parse(json));
    count(Counter.notes, 1);
  };
  return { intake: takeRows((row) => addRow(contractor.batch, row), passOn), end: () => contractor.end() };
});
