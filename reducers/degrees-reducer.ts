// `--max-degree`, reduce: `hub TAB degree` for each node with too many distinct neighbours. It holds none of them.
import type { IdBuffer } from "../lib/ids/id-buffer";
import { takeGroups } from "../lib/task/byte-groups";
import { runByteTask, type Steps } from "../lib/task/byte-task";
import { LinkSetting } from "../lib/task/link-settings";
import { readNumber } from "../lib/task/settings";

runByteTask("reduce", ({ order, out }): Steps => {
  const maxDegree = readNumber(LinkSetting.maxDegree) ?? 0;
  let node: IdBuffer;
  let degree = 0;
  return takeGroups(order, {
    open(id: IdBuffer): void {
      node = id;
      degree = 0;
    },
    value: (): void => void degree++,
    close(): void {
      if (degree > maxDegree) out.id(node).tab().text(String(degree)).endRow();
    },
  });
});
