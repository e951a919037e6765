// The changes job of a refresh, reduce: `node TAB old TAB new` wherever the two differ, with an empty cell for none.

import { IdBuffer } from "../lib/ids/id-buffer";
import { Age, CHANGE_COUNTERS, createChangeCounts } from "../lib/rows/changes";
import { takeGroups } from "../lib/task/byte-groups";
import { runByteTask, type Steps } from "../lib/task/byte-task";

runByteTask("reduce", ({ order, out, count }): Steps => {
  const counts = createChangeCounts();
  const before = new IdBuffer();
  const after = new IdBuffer();
  let node: IdBuffer;

  return takeGroups(order, {
    open(id: IdBuffer): void {
      node = id;
      before.length = after.length = 0;
    },
    value(age: number, view: DataView, start: number, end: number): void {
      const label = age === Age.old ? before : after;
      if (label.length > 0) throw new Error("a node has two labels in one generation.");
      label.set(view, start, end);
    },
    close(): void {
      if (before.compare(after.view, 0, after.length) === 0) return;
      counts[before.length === 0 ? "added" : after.length === 0 ? "removed" : "relabelled"]++;
      out.id(node).tab().endPart();
      out.id(before).tab().id(after).endRow();
    },
    end(): void {
      for (const kind of ["added", "removed", "relabelled"] as const) count(CHANGE_COUNTERS[kind], counts[kind]);
    },
  });
});
