// Contract, of `auto` (after PACC: Park et al., 2020): union-find over the split, giving (node, local root).

import { Contractor } from "../lib/graph/contractor";
import { writeRows } from "../lib/rows/table-rows";
import { runByteTask, type Steps } from "../lib/task/byte-task";
import { Counter } from "../lib/task/counters";
import { takePairs } from "../lib/task/pair-intake";
import { readTableLimits } from "../lib/task/settings";

runByteTask("map", (task): Steps => {
  const contractor = new Contractor(readTableLimits(), task.order, (table, nodes): void => {
    writeRows(table, nodes, "contracted", task.out);
    task.count(Counter.tableNodes, nodes.length);
  });
  task.count(Counter.tableNodes, 0);
  return { intake: takePairs(task, contractor.batch), end: () => contractor.end() };
});
