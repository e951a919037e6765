// Small-star of `auto`, map. It contracts the live pairs, sends each node its root, and tells each root, once, that
// it has a larger neighbour.

import { Contractor } from "../lib/graph/contractor";
import { labelOf } from "../lib/graph/labels";
import { isLone } from "../lib/rows/table-rows";
import { Mark } from "../lib/rows/tags";
import { runByteTask, type Steps } from "../lib/task/byte-task";
import { takePairs } from "../lib/task/pair-intake";
import { readTableLimits } from "../lib/task/settings";

runByteTask("map", (task): Steps => {
  const { order, out } = task;
  const contractor = new Contractor(readTableLimits(), order, (table, nodes): void => {
    for (const node of nodes) {
      const root = labelOf(table.heap, node);
      out.nodeKey(table, node, order).tab();
      if (root !== node) out.byte(Mark.smaller).nodeKey(table, root, order);
      else out.byte(isLone(table, node) ? Mark.lone : Mark.hasLarger);
      out.endRow();
    }
  });
  return { intake: takePairs(task, contractor.batch), end: () => contractor.end() };
});
