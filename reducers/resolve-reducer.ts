// Resolve, of `auto`, reduce. A settled node has its label, or points at an anchor, which is a smaller node of this
// reducer. So one ascending pass that remembers the anchors' labels gives every label.

import { ABSENT } from "../lib/graph/dictionary";
import { IdMap } from "../lib/graph/id-map";
import type { IdBuffer } from "../lib/ids/id-buffer";
import { Tag } from "../lib/rows/tags";
import { takeGroups } from "../lib/task/byte-groups";
import { runByteTask, type Steps } from "../lib/task/byte-task";
import { readTableLimits } from "../lib/task/settings";

const SAME_PARTITIONS = "The rounds and this job must have the same reducers and partitioner.";

runByteTask("reduce", ({ order, out }): Steps => {
  /** From an anchor to its label's entry. */
  const labels = new IdMap({ bytes: readTableLimits().bytes });
  let node: IdBuffer;
  let isAnchor: boolean;
  let rows: number;

  const enter = (view: DataView, start: number, end: number): number => {
    const entry = labels.enter(view, start, end);
    if (entry === ABSENT) throw new Error("the anchors do not fit in memory. Raise --memory or --reducers.");
    return entry;
  };

  const follow = (view: DataView, start: number, end: number): number => {
    const anchor = labels.find(view, start, end);
    if (anchor === ABSENT)
      throw new Error(`a node points at an anchor that this reducer has not seen. ${SAME_PARTITIONS}`);
    return labels.get(anchor);
  };

  return takeGroups(order, {
    open(id: IdBuffer): void {
      node = id;
      isAnchor = false;
      rows = 0;
    },
    value(tag: number, view: DataView, start: number, end: number): void {
      if (tag === Tag.anchor) {
        isAnchor = true;
        return;
      }
      rows++;
      const label = tag === Tag.pointer ? follow(view, start, end) : isAnchor ? enter(view, start, end) : ABSENT;
      if (isAnchor) labels.set(enter(node.view, 0, node.length), label);
      out.id(node).tab();
      (label === ABSENT ? out.copy(view, start, end) : out.node(labels.records, label)).endRow();
    },
    close(): void {
      if (rows !== 1) throw new Error(`a node was settled ${rows} times. ${SAME_PARTITIONS}`);
    },
  });
});
