// How the columns of a row link, where they are not simply an edge's two ends. It survives postMessage.
//
// Each column that a run wants has a slot: its place in `columns`. A format finds the columns, and hands them
// to the rules by slot. No column has two slots.

export interface WantedColumn {
  /** A name or a number from 1, as latin1. Undefined for an edge's end that detection chooses. */
  name?: string;
  /** The flag that asked for it. */
  option: string;
}

/** A kind of ID: a word as latin1, or the slot that holds each row's. */
export type IdKind = string | number;

/** What records must share to be linked. */
export interface Key {
  /** As it was given, as latin1. */
  name: string;
  slots: number[];
  /** Whether one value is all the columns together (`a+b`). Otherwise each gives values of its own (`a/b`). */
  isCompound: boolean;
}

export interface Linking {
  mode: "edges" | "cliques" | "records";
  columns: WantedColumn[];
  /** How many of the first slots hold IDs: two for edges, all of a clique's, and one for records. */
  idSlots: number;
  /** One for each slot of IDs. */
  kinds?: IdKind[];
  keys?: Key[];
}

/** One ID a row, which links nothing. */
export const ONE_ID: Linking = { mode: "edges", columns: [{ option: "--columns" }], idSlots: 1 };

export const TWO_ENDS: Linking = {
  mode: "edges",
  columns: [{ option: "--columns" }, { option: "--columns" }],
  idSlots: 2,
};

/** Whether a column may hold a list. An edge's end, a record's ID and a kind may not. */
export function takesLists({ mode, idSlots }: Linking, slot: number): boolean {
  return mode === "cliques" ? slot < idSlots : mode === "records" && slot > 0;
}

/** How the slots of a file link: as the run says, unless it is a list of nodes or all its columns are one clique. */
export function linkingOf(
  { kind, columns }: { kind: "edges" | "cliques" | "list"; columns: unknown[] },
  given: Linking = TWO_ENDS,
): Linking {
  if (kind === "edges") return given;
  return { mode: "cliques", columns: columns.map(() => ({ option: "--columns" })), idSlots: columns.length };
}
