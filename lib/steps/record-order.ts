// The order in which a reducer gets records: by the key's hash, the key, the kind, and then the other fields.
//
// Fields are compared by their words, with the greater word first. That puts numbers in ascending order, and equal IDs
// side by side. It is not the order of IDs, so a step that needs that one gives a comparison for the kind.
import { createFields, type Kind, readRecord, skipRecord } from "../blocks/kinds";
import { compactLength, type Id } from "../ids/id";

/** Negative, zero or positive, for the fields of two records that have the same key. */
export type CompareFields = (a: Id[], b: Id[]) => number;

export class RecordOrder {
  private readonly comparisons: Map<Kind, CompareFields>;
  private readonly left: Id[] = createFields();
  private readonly right: Id[] = createFields();

  constructor(comparisons: Record<Kind, CompareFields>) {
    this.comparisons = new Map(Object.entries(comparisons).map(([kind, compare]) => [Number(kind), compare]));
  }

  /** Whether the records of a kind are in the order of their words. */
  isByWords(kind: Kind): boolean {
    return this.comparisons.size === 0 || !this.comparisons.has(kind);
  }

  /** Compares two records whose keys have the same hash. */
  compare(left: Int32Array, a: number, leftKind: Kind, right: Int32Array, b: number, rightKind: Kind): number {
    const keyLength = compactLength(left[a]);
    for (let i = 0; i < keyLength; i++) if (left[a + i] !== right[b + i]) return right[b + i] < left[a + i] ? -1 : 1;
    if (leftKind !== rightKind) return leftKind - rightKind;
    if (!this.isByWords(leftKind)) {
      readRecord(leftKind, left, a, this.left);
      readRecord(leftKind, right, b, this.right);
      return (this.comparisons.get(leftKind) as CompareFields)(this.left, this.right);
    }
    for (let i = keyLength, length = skipRecord(leftKind, left, a) - a; i < length; i++)
      if (left[a + i] !== right[b + i]) return right[b + i] < left[a + i] ? -1 : 1;
    return 0;
  }
}
