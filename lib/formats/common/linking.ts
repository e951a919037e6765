// How the columns of a row link, where they are not simply an edge's two ends. It survives postMessage.
//
// Each column that a run wants has a slot: its place in `columns`. A format finds the columns, and hands them
// to the rules by slot. Only a table of records may lack a slot's column, or have one column in two slots.
import type { TypeName } from "../values/types";

export interface WantedColumn {
  /** A name or a number from 1, as latin1. Undefined for an edge's end that detection chooses. */
  name?: string;
  /** For `--id a/b`: the names of which a file's first is taken, unless it has the whole `name`. */
  choices?: string[];
  /** The flag that asked for it. */
  option: string;
  /** Whether it is no fault if no file has it. */
  isOptional?: boolean;
}

/** Whether an option names columns of keys. A table may lack those, and they may serve twice. */
export function namesKeys(option: string | undefined): boolean {
  return option === "--link-on" || option === "--at-most-one" || option === "--label-by";
}

/** A kind of ID: a word as latin1, or the slot that holds each row's. */
export type IdKind = string | number;

/** Whether a part of a key has no placeholders, has all but the words, or is a key by itself and has all. */
export type PlaceholderRule = "none" | "noWords" | "all";

/** How one part of a key is compared. */
export interface KeyPart {
  type: TypeName;
  placeholders: PlaceholderRule;
}

/** What records must share to be linked. */
export interface Key {
  /** As it was given but without types, as latin1. */
  name: string;
  slots: number[];
  /** Whether one value is all the columns together (`a+b`). Otherwise each gives values of its own (`a/b`). */
  isCompound: boolean;
  /** One for each slot of a compound key, and otherwise one for all. */
  parts: KeyPart[];
  /** Set if it links nothing, and is read only for this option. Such keys come last. */
  onlyFor?: "--at-most-one" | "--label-by";
}

export interface Linking {
  mode: "edges" | "cliques" | "records";
  columns: WantedColumn[];
  /** How many of the first slots hold IDs: two for edges, all of a clique's, and one for records. */
  idSlots: number;
  /** One for each slot of IDs. None if each file's `FileTable` has its own. */
  kinds?: IdKind[];
  keys?: Key[];
  /** The digits of `--country-code`. */
  countryCode?: string;
  /** What `--list-sep` gives, as latin1. Empty if it says that no cell is a list. */
  listSeparator?: string;
}

/** Which table a file of records belongs to. */
export interface FileTable {
  /** The kind of its records, if `--kinds` gives one for each input. */
  kind?: string;
  /** Set if the input has several tables, whose IDs must be sampled. */
  number?: number;
  /** Which of the names of `--id` it has, from 0. */
  idColumn?: number;
}

/** The names by which a file may have a column. */
export function namesOf({ name, choices = [] }: WantedColumn): string[] {
  return name === undefined ? [] : [name, ...choices];
}

/** One ID a row, which links nothing. */
export const ONE_ID: Linking = { mode: "edges", columns: [{ option: "--columns" }], idSlots: 1 };

export const TWO_ENDS: Linking = {
  mode: "edges",
  columns: [{ option: "--columns" }, { option: "--columns" }],
  idSlots: 2,
};

/** Whether a column may hold a list. An edge's end, a record's ID and a kind may not. */
export function takesLists({ mode, idSlots, kinds }: Linking, slot: number): boolean {
  return mode === "cliques" ? slot < idSlots : mode === "records" && slot >= idSlots && !kinds?.includes(slot);
}

/**
 * The fields above a slot's own that also hold another part of one of its compound keys, from the outermost. If they are
 * lists, the parts are paired by their elements. `names` has the field of each slot, with dots.
 */
export function listSharedParents({ keys = [] }: Linking, names: string[], slot: number): string[] {
  const partners = keys.flatMap(({ slots, isCompound }: Key): number[] =>
    isCompound && slots.includes(slot) ? slots.filter((other: number): boolean => other !== slot) : [],
  );
  return Array.from(names[slot].matchAll(/\./g), ({ index }): string => names[slot].slice(0, index)).filter(
    (parent: string): boolean => partners.some((other: number): boolean => names[other].startsWith(`${parent}.`)),
  );
}

/** How the slots of a file link: as the run says, unless it is a list of nodes or all its columns are one clique. */
export function linkingOf(
  { kind, columns }: { kind: "edges" | "cliques" | "list"; columns: unknown[] },
  given: Linking = TWO_ENDS,
): Linking {
  if (kind === "edges") return given;
  return { mode: "cliques", columns: columns.map(() => ({ option: "--columns" })), idSlots: columns.length };
}
