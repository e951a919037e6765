// Copies labels, map only: without the roots' rows for `--omit-roots`, or to another file system.
import { compareBytes } from "../lib/ids/byte-keys";
import { runByteTask, type Steps, takeRows } from "../lib/task/byte-task";
import { isSet, Setting } from "../lib/task/settings";

runByteTask("map", ({ out }): Steps => {
  const omitRoots = isSet(Setting.omitRoots);
  return {
    intake: takeRows(({ view, start, middle, end }): void => {
      if (!omitRoots || compareBytes(view, start, middle, view, middle + 1, end) !== 0)
        out.copy(view, start, end).endRow();
    }),
  };
});
