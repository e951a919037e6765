// Small-star of `auto`, map. It contracts the edges, and sends each to its later end in the order of hashes. A leaf goes
// to its own partition. Each node that is named at another's partition gets a notice.
import { Kind, type PairRecord } from "../lib/blocks/records";
import { Contractor } from "../lib/graph/contractor";
import { DistinctIds } from "../lib/graph/distinct-ids";
import { shareOf } from "../lib/graph/table-memory";
import { runBlockTask } from "../lib/task/block-task";
import type { Steps } from "../lib/task/byte-task";
import { takeLive } from "../lib/task/live-intake";
import { takeRawSplit } from "../lib/task/split-intake";

const TARGETS_SHARE = 0.1;

runBlockTask("map", (task): Steps => {
  const { out, limits } = task;
  const contractor = new Contractor(shareOf(limits, 1 - TARGETS_SHARE), "hash", (table, chunk) =>
    table.forEachLink(chunk, "labels", (node, root, isRootOfOthers): void => {
      if (isRootOfOthers) out.send(Kind.notice, node);
      else out.send(Kind.edge, node, root);
    }),
  );
  const targets = new DistinctIds(shareOf(limits, TARGETS_SHARE), (id) => out.send(Kind.notice, id));
  const sendLeaf = ({ key: leaf, other: target, weight }: PairRecord): void => {
    out.send(Kind.leaf, leaf, target, weight);
    targets.add(target);
  };
  return {
    intake: takeRawSplit(task, contractor.batch) ?? takeLive(task, contractor.batch, sendLeaf),
    end(): void {
      contractor.end();
      targets.end();
    },
  };
});
