// `--max-degree`, map: each end of an edge goes to the other. A record is no hub, so it only goes to its value.
import { compareBytes } from "../lib/ids/byte-keys";
import { runByteTask, type Steps, takeRows } from "../lib/task/byte-task";
import { LinkSetting } from "../lib/task/link-settings";
import { isSet } from "../lib/task/settings";

runByteTask("map", ({ order, out }): Steps => {
  const hasValues = isSet(LinkSetting.hasValues);
  return {
    intake: takeRows(({ view, start, middle, end }): void => {
      if (compareBytes(view, start, middle, view, middle + 1, end) === 0) return;
      out.key(view, middle + 1, end, order).tab();
      out.copy(view, start, middle).endRow();
      if (hasValues) return;
      out.key(view, start, middle, order).tab();
      out.copy(view, middle + 1, end).endRow();
    }),
  };
});
