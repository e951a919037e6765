// The records of `auto`. Each has a key, which chooses its partition, and may have a second ID and a weight.
import { compactLength, Id } from "../ids/id";
import { MAX_PACKED_WORDS } from "../ids/packed";

/** With the key first. A weight is the number of nodes that a leaf stands for, itself included. */
export const Kind = {
  /** Two nodes, or one twice. */
  edge: 0,
  /** A node that some other record names too. */
  notice: 1,
  /** A node, and a neighbour that precedes it. */
  hint: 2,
  /** A node that no other live record names, its target, and its weight. */
  leaf: 3,
  /** The same, with the target first. */
  leafAtTarget: 4,
  /** A node and its label. */
  label: 5,
  /** The same, for a node that pointers name. */
  anchor: 6,
  /** An anchor, a node that has its label, and that node's weight. */
  pointer: 7,
  /** A hint that stands for its edge too, since the neighbour is a hub. */
  hubEdge: 8,
} as const;

export type Kind = (typeof Kind)[keyof typeof Kind];

export const KINDS = 9;
export const MAX_RECORD_WORDS: number = 2 * MAX_PACKED_WORDS + 1;

const WEIGHTED: number = (1 << Kind.leaf) | (1 << Kind.leafAtTarget) | (1 << Kind.pointer);

export function hasWeight(kind: Kind): boolean {
  return ((WEIGHTED >> kind) & 1) === 1;
}

/** Where the record at `at` ends. */
export function skipRecord(kind: Kind, words: Int32Array, at: number): number {
  const second = at + compactLength(words[at]);
  return kind === Kind.notice ? second : second + compactLength(words[second]) + ((WEIGHTED >> kind) & 1);
}

/** The record in hand. */
export class PairRecord {
  readonly key: Id = new Id();
  /** A notice has its key here too. */
  readonly other: Id = new Id();
  weight = 1;

  /** Returns where it ends. */
  read(kind: Kind, words: Int32Array, at: number): number {
    const second = kind === Kind.notice ? at : at + compactLength(words[at]);
    const end = second + compactLength(words[second]);
    this.key.set(words, at);
    this.other.set(words, second);
    this.weight = hasWeight(kind) ? words[end] : 1;
    return hasWeight(kind) ? end + 1 : end;
  }
}
