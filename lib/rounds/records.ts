// The records of the rounds, besides edges.
import { countFields, defineKinds, type Kind } from "../blocks/kinds";
import { compactLength, Id } from "../ids/id";
import type { Task } from "../steps/task";

export const Round = defineKinds("rounds", {
  /** A node that some other record names too. */
  notice: ["node"],
  /** A node, and a neighbour that precedes it. */
  hint: ["node", "neighbour"],
  /** A hint that stands for its edge too, since the neighbour is a hub. */
  hubEdge: ["node", "hub"],
  /** A node that no other live record names. */
  leaf: ["leaf", "target", "weight"],
  leafAtTarget: ["target", "leaf", "weight"],
  settled: ["node", "label"],
  /** A settled node that pointers name. */
  anchor: ["node", "label"],
  /** A node that will have the label of its anchor. This kind is numbered by the round that wrote it. */
  pointer: ["anchor", "node", "weight"],
});

// A leaf stands for itself and for all nodes that point at it. Its weight is twice the number of those that a census
// counts, which leaves out the values of keys, plus 1 if any node points at it.

export function weighAlone(task: Task, node: Id): number {
  return task.isValue(node) ? 0 : 2;
}

/** The weight of a leaf once another points at it. */
export function joinWeights(a: number, b: number): number {
  return 2 * (sizeOfWeight(a) + sizeOfWeight(b)) + 1;
}

export function sizeOfWeight(weight: number): number {
  return Math.floor(weight / 2);
}

export function isAnchor(weight: number): boolean {
  return weight % 2 === 1;
}

/** The record in hand. */
export class PairRecord {
  readonly key: Id = new Id();
  /** A notice has its key here too. */
  readonly other: Id = new Id();
  weight = 0;

  /** Returns where it ends. */
  read(kind: Kind, words: Int32Array, at: number): number {
    const fields = countFields(kind);
    const second = fields === 1 ? at : at + compactLength(words[at]);
    const end = second + compactLength(words[second]);
    this.key.set(words, at);
    this.other.set(words, second);
    if (fields < 3) return end;
    this.weight = ~words[end];
    return end + 1;
  }
}
