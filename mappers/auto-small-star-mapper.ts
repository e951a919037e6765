// Small-star of `auto`, map. It contracts the live pairs, sends each node its root, and tells each root, once, that
// it has a larger neighbour.

import { Contractor } from "../lib/graph/contractor";
import { Mark } from "../lib/rows/tags";
import { runByteTask, type Steps } from "../lib/task/byte-task";
import { takePairs } from "../lib/task/pair-intake";
import { readTableLimits } from "../lib/task/settings";

runByteTask("map", (task): Steps => {
  const { order, out } = task;
  const contractor = new Contractor(readTableLimits(), order, (table, chunk): void => {
    const { nodes, labels, count } = table.list(chunk, "labels");
    for (let i = 0; i < count; i++) {
      out.nodeKey(table.records, nodes[i], order).tab();
      if (labels[i] !== nodes[i]) out.byte(Mark.smaller).nodeKey(table.records, labels[i], order);
      else out.byte(table.forest.sizeOf(nodes[i]) === 1 ? Mark.lone : Mark.hasLarger);
      out.endRow();
    }
  });
  return { intake: takePairs(task, contractor.batch), end: () => contractor.end() };
});
