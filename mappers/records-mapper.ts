// After any algorithm, for `--link-on`, map only: keeps the labels of the records, or else those of the keys' values.
import { VALUE_MARK } from "../lib/ids/value-node";
import { runByteTask, type Steps, takeRows } from "../lib/task/byte-task";
import { LinkSetting } from "../lib/task/link-settings";
import { isSet } from "../lib/task/settings";

runByteTask("map", ({ out }): Steps => {
  const wantsValues = isSet(LinkSetting.wantsValues);
  return {
    intake: takeRows(({ view, start, end }): void => {
      if ((view.getUint8(start) === VALUE_MARK) === wantsValues) out.copy(view, start, end).endRow();
    }),
  };
});
