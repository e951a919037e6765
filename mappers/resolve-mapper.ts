// Resolve, of `auto`, map: the settled rows of every round go to their node. An anchor's tag sorts before its row.
import { isLive, Tag } from "../lib/rows/tags";
import { runByteTask, type Steps, takeRows } from "../lib/task/byte-task";

runByteTask(
  "map",
  ({ order, out }): Steps => ({
    intake: takeRows(({ view, start, middle, end, tag }): void => {
      if (isLive(tag)) return;
      out.key(view, start, middle, order).tab().byte(tag);
      if (tag !== Tag.anchor) out.copy(view, middle + 1, end);
      out.endRow();
    }),
  }),
);
