// Large-star of `auto`, map. It contracts the edges, and sends each to its earlier end in the order of hashes, with a
// hint to the other. A leaf goes to its target.
import { Kind } from "../lib/blocks/records";
import { Contractor } from "../lib/graph/contractor";
import { runBlockTask } from "../lib/task/block-task";
import type { Steps } from "../lib/task/byte-task";
import { takeLive } from "../lib/task/live-intake";

runBlockTask("map", (task): Steps => {
  const { out } = task;
  const contractor = new Contractor(task.limits, "hash", (table, chunk) =>
    table.forEachLink(chunk, "members", (node, root): void => {
      out.send(Kind.edge, root, node);
      out.send(Kind.hint, node, root);
    }),
  );
  return {
    intake: takeLive(task, contractor.batch, ({ key: leaf, other: target, weight }) =>
      out.send(Kind.leafAtTarget, target, leaf, weight),
    ),
    end: () => contractor.end(),
  };
});
