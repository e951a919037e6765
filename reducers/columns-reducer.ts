// The last job of `--thresholds`, reduce: a row of the node and its labels, which come in the order of their columns.
import type { IdBuffer } from "../lib/ids/id-buffer";
import { takeGroups } from "../lib/task/byte-groups";
import { runByteTask, type Steps } from "../lib/task/byte-task";
import { FIRST_COLUMN, LinkSetting } from "../lib/task/link-settings";

const UNEVEN = "a node does not have one label for each threshold.";

runByteTask("reduce", ({ order, out }): Steps => {
  const end = FIRST_COLUMN + (process.env[LinkSetting.columnFolders]?.split("/").length ?? 0);
  let next = FIRST_COLUMN;
  return takeGroups(order, {
    open(node: IdBuffer): void {
      out.id(node);
      next = FIRST_COLUMN;
    },
    value(column: number, view: DataView, start: number, stop: number): void {
      if (column !== next++) throw new Error(UNEVEN);
      out.tab().copy(view, start, stop);
    },
    close(): void {
      if (next !== end) throw new Error(UNEVEN);
      out.endRow();
    },
  });
});
