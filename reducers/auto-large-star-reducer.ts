// Large-star of `auto`, reduce. A node's values are its smaller neighbours, its larger ones, then its leaves. The
// last two move to the smallest of it and its neighbours. A node with only leaves is a whole component, and is settled.
import { IdBuffer } from "../lib/ids/id-buffer";
import { Mark, Tag } from "../lib/rows/tags";
import { takeGroups } from "../lib/task/byte-groups";
import { runByteTask, type Steps } from "../lib/task/byte-task";
import { Counter } from "../lib/task/counters";

runByteTask("reduce", ({ order, out, count }): Steps => {
  const firstNeighbour = new IdBuffer();
  const neighbour = new IdBuffer();
  let node: IdBuffer;
  let smallest: IdBuffer | undefined;
  let isComplete: boolean;
  let liveNodes = 0;
  let livePairs = 0;

  return takeGroups(order, {
    open(id: IdBuffer): void {
      node = id;
      smallest = undefined;
    },
    value(mark: number, view: DataView, start: number, end: number): void {
      if (smallest === undefined) {
        isComplete = mark === Mark.leaf;
        smallest = mark === Mark.smaller ? firstNeighbour : node;
        if (mark === Mark.smaller) firstNeighbour.setFromKey(view, start, end, order);
      }
      if (mark === Mark.smaller) return;
      neighbour.setFromKey(view, start, end, order);
      out
        .id(neighbour)
        .tab()
        .id(smallest)
        .endRow(isComplete ? Tag.settled : mark === Mark.leaf ? Tag.leaf : Tag.none);
      if (isComplete) return;
      livePairs++;
      if (mark === Mark.leaf) liveNodes++;
    },
    close(): void {
      if (isComplete) out.id(node).tab().id(node).endRow(Tag.settled);
      else liveNodes++;
    },
    end(): void {
      count(Counter.liveNodes, liveNodes);
      count(Counter.livePairs, livePairs);
    },
  });
});
