// Large-star of `auto`, map. A leaf's pair goes only to its target. The other live pairs are contracted, and go to
// both of their ends.

import { Contractor } from "../lib/graph/contractor";
import { Mark, Tag } from "../lib/rows/tags";
import { runByteTask, type Steps, takeRows } from "../lib/task/byte-task";
import { addRow } from "../lib/task/pair-intake";
import { readTableLimits } from "../lib/task/settings";

runByteTask("map", ({ order, out }): Steps => {
  const contractor = new Contractor(readTableLimits(), order, (table, chunk): void => {
    const { records } = table;
    const { nodes, labels, count } = table.list(chunk, "members");
    for (let i = 0; i < count; i++) {
      out.nodeKey(records, nodes[i], order).tab().byte(Mark.smaller).nodeKey(records, labels[i], order).endRow();
      out.nodeKey(records, labels[i], order).tab().byte(Mark.larger).nodeKey(records, nodes[i], order).endRow();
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
