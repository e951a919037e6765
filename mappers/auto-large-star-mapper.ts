// Large-star of `auto`, map. A leaf's pair goes only to its target. The other live pairs are contracted, and go to
// both of their ends.

import { Contractor } from "../lib/graph/contractor";
import { labelOf } from "../lib/graph/labels";
import { Mark, Tag } from "../lib/rows/tags";
import { runByteTask, type Steps, takeRows } from "../lib/task/byte-task";
import { addRow } from "../lib/task/pair-intake";
import { readTableLimits } from "../lib/task/settings";

runByteTask("map", ({ order, out }): Steps => {
  const contractor = new Contractor(readTableLimits(), order, (table, nodes): void => {
    for (const node of nodes) {
      const root = labelOf(table.heap, node);
      if (root === node) continue;
      out.nodeKey(table, node, order).tab().byte(Mark.smaller).nodeKey(table, root, order).endRow();
      out.nodeKey(table, root, order).tab().byte(Mark.larger).nodeKey(table, node, order).endRow();
    }
  });
  return {
    intake: takeRows((row): void => {
      const { view, start, middle, end, tag } = row;
      if (tag === Tag.none) addRow(contractor.batch, row);
      if (tag === Tag.leaf)
        out
          .key(view, middle + 1, end, order)
          .tab()
          .byte(Mark.leaf)
          .key(view, start, middle, order)
          .endRow();
    }),
    end: () => contractor.end(),
  };
});
