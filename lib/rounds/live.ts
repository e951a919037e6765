// What the steps of the rounds have in common: mappers read the live records, and reducers write live and settled ones.
import { eachRecord, type VisitRecord } from "../blocks/block";
import type { Channel } from "../blocks/channel";
import { Graph } from "../blocks/kinds";
import { EDGE_KINDS, takePairs } from "../blocks/pairs";
import { KeyedCensus } from "../graph/census";
import type { Contractor } from "../graph/contractor";
import { Id } from "../ids/id";
import { writeCensus } from "../steps/census";
import type { Mapper } from "../steps/step";
import type { Task } from "../steps/task";
import { isAnchor, Round, sizeOfWeight } from "./records";

export const RoundCounter = {
  /** The pairs that a job left unsettled, the leaves among them, and after a star their other nodes. */
  livePairs: "LivePairs",
  liveLeaves: "LiveLeaves",
  liveNodes: "LiveNodes",
  /** The nodes in all the tables that contract emitted. */
  tableNodes: "TableNodes",
  /** The nodes that were given a label, without the values of keys. */
  labelled: "LabelledNodes",
} as const;

/** A mapper that gives the edges to a contractor. Leaves go to `onLeaf`, or on as they are. Settled records are not even decoded. */
export function takeLive(task: Task, contractor: Contractor, onLeaf?: VisitRecord): Required<Mapper> {
  const edges = takePairs(EDGE_KINDS, contractor.batch);
  const leaves = onLeaf ? { take: eachRecord(onLeaf) } : task.next;
  return {
    wants: (kind) => kind === Round.leaf || edges.wants(kind),
    batchFor: (kind) => edges.batchFor?.(kind),
    take: (block) => (block.kind === Round.leaf ? leaves : edges).take(block),
    flush: () => contractor.end(),
  };
}

/** Writes and counts what a reducer settles, and what it leaves live. */
export class RoundOutput {
  /** The nodes of its own partitions that stay live and are no leaves. */
  liveNodes = 0;
  private liveEdges = 0;
  private liveLeaves = 0;
  private readonly edges: Channel;
  private readonly leaves: Channel;
  // Resolve takes these in the partitions in which they are written.
  private readonly settled: Channel;
  private readonly anchors: Channel;
  private readonly census: KeyedCensus;
  private readonly weight: Id = new Id();

  constructor(private readonly task: Task) {
    this.edges = task.out(Graph.edge);
    this.leaves = task.out(Round.leaf);
    this.settled = task.out(Round.settled, { isPartitioned: true });
    this.anchors = task.out(Round.anchor, { isPartitioned: true });
    this.census = new KeyedCensus(task.order);
  }

  keepEdge(a: Id, b: Id): void {
    this.edges.write(a, b);
    this.liveEdges++;
  }

  keepLeaf(leaf: Id, target: Id, weight: number): void {
    if (weight !== (weight | 0)) throw new Error("one partition has over 2^30 nodes. Raise --reducers.");
    this.leaves.write(leaf, target, this.weight.setSmall(weight));
    this.liveLeaves++;
  }

  /** Gives a node its label, and with a leaf's `weight` the nodes that it stands for too. */
  settle(node: Id, label: Id, weight = 0): void {
    (isAnchor(weight) ? this.anchors : this.settled).write(node, label);
  }

  /** Adds a component to the census. `weight` is that of all its nodes. */
  countComponent(label: Id, weight: number): void {
    this.census.addLabel(label, sizeOfWeight(weight));
  }

  readonly end = (): void => {
    const { task } = this;
    writeCensus(this.census.withIds(), task.last);
    task.count(RoundCounter.livePairs, this.liveEdges + this.liveLeaves);
    task.count(RoundCounter.liveLeaves, this.liveLeaves);
    task.count(RoundCounter.liveNodes, this.liveNodes);
  };
}
