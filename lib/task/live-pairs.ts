import { Kind } from "../blocks/records";
import type { Id } from "../ids/id";
import type { BlockTask } from "./block-task";
import { Counter } from "./counters";

/** Writes and counts what a reducer of `auto` leaves unsettled. */
export class LivePairs {
  edges = 0;
  /** Those of its own partitions that are no leaves. */
  nodes = 0;
  private leaves = 0;

  constructor(private readonly task: BlockTask) {}

  keepEdge(a: Id, b: Id): void {
    this.task.out.keep(Kind.edge, a, b);
    this.edges++;
  }

  keepLeaf(leaf: Id, target: Id, weight: number): void {
    this.task.out.keep(Kind.leaf, leaf, target, weight);
    this.leaves++;
  }

  report(): void {
    this.task.count(Counter.livePairs, this.edges + this.leaves);
    this.task.count(Counter.liveLeaves, this.leaves);
    this.task.count(Counter.liveNodes, this.nodes);
  }
}
