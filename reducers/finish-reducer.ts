// Finish, of `auto` and `label-prop`: one union-find over all pairs, in any order, giving every node's label. Should
// they not fit after all, it only contracts them, and its counters say so.
import { Contractor } from "../lib/graph/contractor";
import { runBlockTask } from "../lib/task/block-task";
import type { Steps } from "../lib/task/byte-task";
import { takeLive } from "../lib/task/live-intake";
import { LivePairs } from "../lib/task/live-pairs";

runBlockTask("reduce", (task): Steps => {
  const live = new LivePairs(task);
  const contractor = new Contractor({ ...task.limits, nodes: undefined }, task.order, (table, chunk, isWhole): void => {
    const listed = table.list(chunk, isWhole ? "labels" : "contracted");
    task.rows.labels(table.records, listed);
    if (!isWhole) live.edges += listed.count;
  });
  return {
    intake: takeLive(task, contractor.batch),
    end(): void {
      contractor.end();
      live.report();
    },
  };
});
