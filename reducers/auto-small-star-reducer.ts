// Small-star of `auto`, reduce. A node and its smaller neighbours move to the smallest, its target. A node with no
// larger neighbour is then a leaf. Of this reducer's leaves with one target the first stays live, and each later one
// is settled, pointing at that first: so a hub keeps one leaf for each reducer.

import { ABSENT } from "../lib/graph/dictionary";
import { IdMap } from "../lib/graph/id-map";
import { IdBuffer } from "../lib/ids/id-buffer";
import { Mark, Tag } from "../lib/rows/tags";
import { takeGroups } from "../lib/task/byte-groups";
import { runByteTask, type Steps } from "../lib/task/byte-task";
import { Counter } from "../lib/task/counters";
import { readNumber, readTableLimits, Setting } from "../lib/task/settings";

const IS_ANCHOR = 1;

runByteTask("reduce", ({ order, out, count }): Steps => {
  /** From a target to its first leaf's entry plus one, and from that leaf to whether it is an anchor yet. */
  const leaves = new IdMap(readTableLimits());
  const maxAnchors = readNumber(Setting.anchors) ?? Number.POSITIVE_INFINITY;
  const target = new IdBuffer();
  const neighbour = new IdBuffer();
  let node: IdBuffer;
  let hasLarger: boolean;
  let anchors = 0;
  let liveNodes = 0;
  let livePairs = 0;

  const keepLive = (id: IdBuffer, tag: number): void => {
    out.id(id).tab().id(target).endRow(tag);
    livePairs++;
  };

  /** The anchor for a leaf, or `ABSENT` if the leaf stays live. */
  const findAnchor = (): number => {
    const entry = leaves.enter(target.view, 0, target.length);
    const first = entry === ABSENT ? ABSENT : leaves.get(entry) - 1;
    if (first === ABSENT) {
      const leaf = entry === ABSENT ? ABSENT : leaves.enter(node.view, 0, node.length);
      if (leaf === ABSENT) leaves.clear();
      else leaves.set(entry, leaf + 1);
    } else if (leaves.get(first) !== IS_ANCHOR) {
      if (anchors === maxAnchors) return ABSENT;
      anchors++;
      leaves.set(first, IS_ANCHOR);
      out.node(leaves.records, first).tab().node(leaves.records, first).endRow(Tag.anchor);
    }
    return first;
  };

  return takeGroups(order, {
    open(id: IdBuffer): void {
      node = id;
      hasLarger = false;
      target.length = 0;
    },
    value(mark: number, view: DataView, start: number, end: number): void {
      if (mark === Mark.hasLarger) hasLarger = true;
      if (mark !== Mark.smaller) return;
      const isFirst = target.length === 0;
      (isFirst ? target : neighbour).setFromKey(view, start, end, order);
      if (!isFirst) keepLive(neighbour, Tag.none);
    },
    close(): void {
      const hasTarget = target.length > 0;
      const anchor = hasTarget && !hasLarger ? findAnchor() : ABSENT;
      if (anchor !== ABSENT) {
        out.id(node).tab().node(leaves.records, anchor).endRow(Tag.pointer);
      } else if (!hasTarget && !hasLarger) {
        out.id(node).tab().id(node).endRow(Tag.settled);
      } else {
        liveNodes++;
        if (hasTarget) keepLive(node, hasLarger ? Tag.none : Tag.leaf);
      }
    },
    end(): void {
      count(Counter.anchors, anchors);
      count(Counter.liveNodes, liveNodes);
      count(Counter.livePairs, livePairs);
    },
  });
});
