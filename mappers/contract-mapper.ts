// Contract, of `auto` (after PACC: Park et al., 2020): union-find over the split, giving (node, local root).

import { Contractor } from "../lib/graph/contractor";
import { runByteTask, type Steps } from "../lib/task/byte-task";
import { Counter } from "../lib/task/counters";
import { takePairs } from "../lib/task/pair-intake";
import { readTableLimits } from "../lib/task/settings";

runByteTask("map", (task): Steps => {
  const contractor = new Contractor(readTableLimits(), task.order, (table, chunk): void => {
    task.out.labels(table.records, table.list(chunk, "contracted"));
    task.count(Counter.tableNodes, table.countNodes(chunk));
  });
  task.count(Counter.tableNodes, 0);
  return { intake: takePairs(task, contractor.batch), end: () => contractor.end() };
});
