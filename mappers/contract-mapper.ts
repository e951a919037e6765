// Contract, of `auto` (after PACC: Park et al., 2020): union-find over the split, giving (node, local root).
import { Kind } from "../lib/blocks/records";
import { Contractor } from "../lib/graph/contractor";
import { runBlockTask } from "../lib/task/block-task";
import type { Steps } from "../lib/task/byte-task";
import { Counter } from "../lib/task/counters";
import { takeLive } from "../lib/task/live-intake";
import { takeRawSplit } from "../lib/task/split-intake";

runBlockTask("map", (task): Steps => {
  const contractor = new Contractor(task.limits, "hash", (table, chunk): void => {
    table.forEachLink(chunk, "contracted", (node, root) => task.out.keep(Kind.edge, node, root));
    task.count(Counter.tableNodes, table.countNodes(chunk));
  });
  task.count(Counter.tableNodes, 0);
  return {
    intake: takeRawSplit(task, contractor.batch) ?? takeLive(task, contractor.batch),
    end: () => contractor.end(),
  };
});
