// The last job of `--thresholds`, map: each threshold's label of a node goes to that node.
import { runByteTask, type Steps, takeRows } from "../lib/task/byte-task";
import { FIRST_COLUMN, LinkSetting } from "../lib/task/link-settings";
import { readInputFolder } from "../lib/task/settings";

runByteTask("map", ({ order, out }): Steps => {
  const folders = process.env[LinkSetting.columnFolders]?.split("/") ?? [];
  const column = folders.indexOf(readInputFolder() ?? "");
  if (column < 0) throw new Error("the mapper cannot tell its inputs apart. Set no other input format with -D.");
  return {
    intake: takeRows(({ view, start, middle, end }): void => {
      out.key(view, start, middle, order).tab();
      out.byte(FIRST_COLUMN + column);
      out.copy(view, middle + 1, end).endRow();
    }),
  };
});
