// Gives the rows of text and JSON Lines the columns that they do not store: those that their folders hold, those that
// they lack, and those that serve a second slot. The format reads the stored columns as if no others were wanted, and the
// others are put between them on the way to the rules.
import { CELL_WORDS } from "../kernels/layout";
import { type Column, setAbsent, setText } from "./columns/column";
import { Rows, type RowTaker, type Traits } from "./columns/rows";
import { readFolderValues } from "./common/folder-values";
import type { Linking } from "./common/linking";
import { copyColumn } from "./values/cells";

export interface AddedCell {
  /** Its place among the columns of the `linking`. The score's is the one after them. */
  slot: number;
  value: string | null;
  /** The name of the folders that give the value. */
  folder?: string;
  /** In place of a value: an earlier slot that has the same column. */
  sameAs?: number;
}

export interface AddedCells {
  /** How the rows link once they have all their columns. */
  linking: Linking;
  /** In the order of their slots. */
  cells: AddedCell[];
}

/** The same columns, with the values of another file, which must have such folders. */
export function moveAddedCells({ linking, cells }: AddedCells, path: string): AddedCells {
  const values = readFolderValues(path);
  const moved = cells.map((cell: AddedCell): AddedCell => {
    const value = cell.folder === undefined ? cell.value : values.get(cell.folder);
    if (value === undefined) throw new Error(`the path of the task's file has no folder ${cell.folder}=.`);
    return { ...cell, value };
  });
  return { linking, cells: moved };
}

/** The slots that the file stores. */
export function listStoredSlots({ linking, cells }: AddedCells): number[] {
  return [...linking.columns.keys()].filter((slot) => !cells.some((cell: AddedCell): boolean => cell.slot === slot));
}

/** The linking as a format must see it, which has only those slots. */
export function withoutAddedSlots(added: AddedCells): Linking {
  const { linking } = added;
  const slots = listStoredSlots(added);
  const isStored = (slot: number): boolean => slots.includes(slot);
  return {
    mode: linking.mode,
    columns: slots.map((slot: number) => linking.columns[slot]),
    idSlots: slots.filter((slot: number): boolean => slot < linking.idSlots).length,
    kinds: linking.kinds?.map((kind) =>
      typeof kind === "string" ? kind : isStored(kind) ? slots.indexOf(kind) : "folder",
    ),
    keys: linking.keys
      ?.map((key) => ({ ...key, slots: key.slots.filter(isStored).map((slot: number) => slots.indexOf(slot)) }))
      .filter((key): boolean => key.slots.length > 0),
  };
}

export function addCells(rules: RowTaker, { linking, cells }: AddedCells): RowTaker {
  const { kernel } = rules;
  let traits: Traits | undefined;
  const repeat = (value: string | null, count: number): Column => {
    const first = kernel.allocateWords(CELL_WORDS * count);
    if (value === null) setAbsent(kernel, first);
    else setText(kernel, first, value);
    for (let done = CELL_WORDS; done < CELL_WORDS * count; done *= 2)
      kernel.words.copyWithin(first + done, first, first + Math.min(done, CELL_WORDS * count - done));
    return { first, count };
  };
  const take = (step: "check" | "link", stored: Rows): void => {
    traits ??= { ...stored.origin.traits, linking };
    const columns = [...stored.columns];
    let { scores } = stored;
    for (const { slot, value, sameAs } of cells) {
      if (slot === linking.columns.length) scores = repeat(value, stored.count);
      else
        columns.splice(
          slot,
          0,
          sameAs === undefined ? repeat(value, stored.count) : copyColumn(kernel, columns[sameAs]),
        );
    }
    const rows = new Rows({ ...stored.origin, traits }, stored.count, columns, scores, stored.unused);
    rows.dropped = stored.dropped;
    rules[step](rows);
    stored.dropped = rows.dropped;
  };
  return { kernel, check: (rows: Rows): void => take("check", rows), link: (rows: Rows): void => take("link", rows) };
}
