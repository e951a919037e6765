// A record is a list of fields, each an ID or a number in compact form (see ids/id.ts). Its first field is its key.
// Records are stored without any mark, since all records of a block have one kind, which tells how many fields they have.
import { compactLength, Id } from "../ids/id";
import { MAX_PACKED_WORDS } from "../ids/packed";
import { MAX_ROW_IDS } from "../ids/pair-batch";

/** From the highest bits down: the family, the kind's place in it, a number (see `numbered`), and the count of fields. */
export type Kind = number;

const FIELD_BITS = 5;
const NUMBER_BITS = 12;
const PLACE_BITS = 4;
const FAMILIES = 1021;

export const MAX_RECORD_WORDS: number = MAX_ROW_IDS * MAX_PACKED_WORDS;

const familyNames: Map<number, string> = new Map();

/**
 * Makes up to 16 kinds, each from the names of its fields. A reducer gets the records of a key in the order in which their
 * kinds are listed here. The kinds depend only on `family`, and so are the same in every thread and task.
 */
export function defineKinds<Name extends string>(family: string, kinds: Record<Name, string[]>): Record<Name, Kind> {
  const code = [...family].reduce((hash, letter) => (31 * hash + letter.charCodeAt(0)) % FAMILIES, 0);
  const owner = familyNames.get(code) ?? family;
  if (owner !== family) throw new Error(`the kinds of ${family} and of ${owner} have one code. Rename a family.`);
  familyNames.set(code, family);
  const entries = Object.entries<string[]>(kinds).map(([name, fields], place): [string, Kind] => [
    name,
    (((code << PLACE_BITS) | place) << (NUMBER_BITS + FIELD_BITS)) | fields.length,
  ]);
  return Object.fromEntries(entries) as Record<Name, Kind>;
}

/** One of a series of kinds with the same fields, such as one for each round. `number` is below 4,096. */
export function numbered(kind: Kind, number: number): Kind {
  if (number >> NUMBER_BITS !== 0) throw new Error(`a kind cannot have the number ${number}.`);
  return kind | (number << FIELD_BITS);
}

/** The kind from which `numbered` made this one. */
export function unnumbered(kind: Kind): Kind {
  return kind & ~(((1 << NUMBER_BITS) - 1) << FIELD_BITS);
}

export function countFields(kind: Kind): number {
  return kind & ((1 << FIELD_BITS) - 1);
}

/** What goes into a labelling, and what comes out of it. */
export const Graph = defineKinds("graph", {
  /** A node with no edge is an edge to itself. Under `--link-on`, `a` is a record and `b` a value. */
  edge: ["a", "b"],
  scoredEdge: ["a", "b", "score"],
  label: ["node", "label"],
  /** The label of a key's value. No census counts these. */
  valueLabel: ["value", "label"],
});

/** Where the record at `at` ends. */
export function skipRecord(kind: Kind, words: Int32Array, at: number): number {
  let end = at;
  for (let left = countFields(kind); left > 0; left--) end += compactLength(words[end]);
  return end;
}

/** Points `fields` at those of the record at `at`, and returns where it ends. */
export function readRecord(kind: Kind, words: Int32Array, at: number, fields: Id[]): number {
  let end = at;
  for (let i = 0, count = countFields(kind); i < count; i++) {
    fields[i].set(words, end);
    end += compactLength(words[end]);
  }
  return end;
}

/** Room for the fields of any record. */
export function createFields(): Id[] {
  return Array.from({ length: MAX_ROW_IDS }, () => new Id());
}
