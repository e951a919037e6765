// The order of a key's records: by kind, and then by the other fields. In a sorted run, keys are in the order of their
// hashes, and then of their words.
//
// Fields are compared by their words, with the greater word first. That puts numbers in ascending order, and equal IDs
// side by side. It is not the order of IDs, so a step that needs that one gives a comparison for the kind.
import { createFields, type Kind, readRecord, skipRecord } from "../blocks/kinds";
import { compactLength, type Id } from "../ids/id";

/** Negative, zero or positive, for the fields of two records that have the same key. */
export type CompareFields = (a: Id[], b: Id[]) => number;

/** For a kind whose records may come in any order. */
export const ANY_ORDER: CompareFields = (): number => 0;

/** Compares the words from `from` to `to` of two records. */
function compareWords(left: Int32Array, a: number, right: Int32Array, b: number, from: number, to: number): number {
  for (let i = from; i < to; i++) if (left[a + i] !== right[b + i]) return right[b + i] < left[a + i] ? -1 : 1;
  return 0;
}

/** Compares two keys that have the same hash. */
export function compareKeys(left: Int32Array, a: number, right: Int32Array, b: number): number {
  return compareWords(left, a, right, b, 0, compactLength(left[a]));
}

export class RecordOrder {
  private readonly kinds: Kind[];
  private readonly comparisons: CompareFields[];
  private readonly left: Id[] = createFields();
  private readonly right: Id[] = createFields();

  constructor(
    comparisons: Record<Kind, CompareFields>,
    private readonly wordsBeforeComparison = 0,
  ) {
    this.kinds = Object.keys(comparisons).map(Number);
    this.comparisons = Object.values(comparisons);
  }

  /** Whether the records of a kind are in the order of the word at `place`, from 0 after the key, where all before it agree. */
  isByWord(kind: Kind, place: number): boolean {
    const compare = this.comparisonOf(kind);
    return compare === undefined || (compare !== ANY_ORDER && place < this.wordsBeforeComparison);
  }

  isOrdered(kind: Kind): boolean {
    return this.comparisonOf(kind) !== ANY_ORDER;
  }

  /** Compares two records that have the same key and kind. */
  compare(kind: Kind, left: Int32Array, a: number, right: Int32Array, b: number): number {
    const compare = this.comparisonOf(kind);
    if (compare === ANY_ORDER) return 0;
    const start = compactLength(left[a]);
    const end = compare === undefined ? skipRecord(kind, left, a) - a : start + this.wordsBeforeComparison;
    const byWords = compareWords(left, a, right, b, start, end);
    if (byWords !== 0 || compare === undefined) return byWords;
    readRecord(kind, left, a, this.left);
    readRecord(kind, right, b, this.right);
    return compare(this.left, this.right);
  }

  private comparisonOf(kind: Kind): CompareFields | undefined {
    for (let i = 0; i < this.kinds.length; i++) if (this.kinds[i] === kind) return this.comparisons[i];
    return undefined;
  }
}
