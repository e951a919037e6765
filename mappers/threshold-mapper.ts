// `--thresholds`, map only: the plain pairs of one threshold, from pairs with levels and the labels of a higher one.
import { LEVEL_TAG } from "../lib/ids/levels";
import { runByteTask, type Steps, takeRows } from "../lib/task/byte-task";
import { LinkSetting } from "../lib/task/link-settings";
import { isSet, readNumber } from "../lib/task/settings";

runByteTask("map", ({ out }): Steps => {
  const own = LEVEL_TAG + (readNumber(LinkSetting.level) ?? 0);
  const hasLabels = isSet(LinkSetting.hasLabels);
  const hasValues = isSet(LinkSetting.hasValues);
  const keep = (view: DataView, start: number, end: number): void =>
    out.copy(view, start, end).tab().copy(view, start, end).endRow();
  return {
    intake: takeRows(({ view, start, middle, end, tag }): void => {
      if (tag === 0 || (hasLabels ? tag === own : tag >= own)) out.copy(view, start, end).endRow();
      else if (!hasLabels) {
        keep(view, start, middle);
        if (!hasValues) keep(view, middle + 1, end);
      }
    }),
  };
});
