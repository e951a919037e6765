// Large-star of `auto`, map. It contracts the edges, and sends each to its earlier end in the order of hashes, with a
// hint to the other. A leaf goes to its target. A hub, which is a root with more than a partition's share of the table,
// would crowd its reducer: it gets only a notice, and its edges go to their later ends.
import { Kind } from "../lib/blocks/records";
import { Contractor } from "../lib/graph/contractor";
import { runBlockTask } from "../lib/task/block-task";
import type { Steps } from "../lib/task/byte-task";
import { takeLive } from "../lib/task/live-intake";

/** A hub's edges do not move in this job, so without a floor a small table would stop shortening paths. */
const LEAST_HUB_SIZE = 32;

runBlockTask("map", (task): Steps => {
  const { out } = task;
  let hubSize = LEAST_HUB_SIZE;
  const contractor = new Contractor(task.limits, "hash", (table, chunk): void => {
    if (chunk === 0) hubSize = Math.max(LEAST_HUB_SIZE, table.countAllNodes() / task.partitions);
    table.forEachLink(chunk, "labels", (node, root, isRootOfOthers, component): void => {
      if (table.forest.sizeOf(component) > hubSize) {
        out.send(isRootOfOthers ? Kind.notice : Kind.hubEdge, node, root);
      } else if (!node.equals(root)) {
        out.send(Kind.edge, root, node);
        out.send(Kind.hint, node, root);
      }
    });
  });
  return {
    intake: takeLive(task, contractor.batch, ({ key: leaf, other: target, weight }) =>
      out.send(Kind.leafAtTarget, target, leaf, weight),
    ),
    end: () => contractor.end(),
  };
});
