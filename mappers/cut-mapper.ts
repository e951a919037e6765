// `--max-degree`, map only: an edge with a hub for an end becomes a pair of each end with itself. A value needs no row.
import { ABSENT } from "../lib/graph/dictionary";
import { IdMap } from "../lib/graph/id-map";
import { RowSplitter } from "../lib/rows/row-splitter";
import { runByteTask, type Steps, takeRows } from "../lib/task/byte-task";
import { LinkSetting } from "../lib/task/link-settings";
import { isSet, readTableLimits } from "../lib/task/settings";
import { readShipped } from "../lib/task/shipped";

function readHubs(): IdMap {
  const hubs = new IdMap({ ...readTableLimits(), nodes: undefined });
  const rows = new RowSplitter(({ view, start, middle }): void => {
    if (hubs.enter(view, start, middle) === ABSENT) throw new Error("the hubs do not fit in this task's memory.");
  });
  rows.write(readShipped(Buffer.from(process.env[LinkSetting.hubsFile] ?? "", "base64url").toString()));
  rows.finish();
  return hubs;
}

runByteTask("map", ({ out }): Steps => {
  const hasValues = isSet(LinkSetting.hasValues);
  const hubs = readHubs();
  const keep = (view: DataView, start: number, end: number): void =>
    out.copy(view, start, end).tab().copy(view, start, end).endRow();
  return {
    intake: takeRows(({ view, start, middle, end }): void => {
      if (hubs.find(view, middle + 1, end) !== ABSENT || (!hasValues && hubs.find(view, start, middle) !== ABSENT)) {
        keep(view, start, middle);
        if (!hasValues) keep(view, middle + 1, end);
      } else out.copy(view, start, end).endRow();
    }),
  };
});
