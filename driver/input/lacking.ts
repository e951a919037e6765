// A table of records may lack a key's column, and may have one column for several slots. Its layout then reads each
// stored column once, and the others are added on the way to the rules.
import { isTextLayout } from "../../lib/formats";
import { type AddedCell, type AddedCells, listStoredSlots } from "../../lib/formats/added-cells";
import type { Linking } from "../../lib/formats/common/linking";
import type { Detection, InputSettings } from "./detect/evidence";
import { LACKING } from "./detect/slots";
import type { OpenInput } from "./opened";

/** Whether a file tells which of the wanted columns it has. A table of records does so by its names, even with no rows. */
export function showsColumns(
  { hasData, names, unseenFields }: Omit<Detection, "layout">,
  { linking }: InputSettings,
): boolean {
  const hasHeader = names !== undefined && unseenFields !== undefined && !unseenFields[0]?.mayCome;
  return hasData || (hasHeader && linking?.keys !== undefined);
}

/** For a file of text or JSON Lines. `ofFolders` has the slots that were hidden from its detection. */
export function withAddedCells(
  input: OpenInput,
  linking: Linking | undefined,
  ofFolders: AddedCells | undefined,
): OpenInput {
  const { detection } = input;
  const { layout } = detection;
  if (!isTextLayout(layout) && layout.format === "parquet") return input;
  const known = ofFolders ?? (linking?.keys && layout.kind === "edges" ? { linking, cells: [] } : undefined);
  if (!known) return input;
  const slots = listStoredSlots(known);
  const read: (string | number)[] = isTextLayout(layout) ? layout.columns : layout.fields;
  const isStored = (_: unknown, at: number): boolean => read[at] !== LACKING && read.indexOf(read[at]) === at;
  const others = slots.flatMap((slot: number, at: number): AddedCell[] =>
    at >= read.length || isStored(slot, at)
      ? []
      : [{ slot, value: null, sameAs: read[at] === LACKING ? undefined : slots[read.indexOf(read[at])] }],
  );
  const cells = [...known.cells, ...others].sort((a: AddedCell, b: AddedCell): number => a.slot - b.slot);
  if (cells.length === 0) return input;
  const added = { linking: known.linking, cells };
  if (isTextLayout(layout))
    return {
      ...input,
      detection: { ...detection, layout: { ...layout, columns: layout.columns.filter(isStored), added } },
    };
  const fields = layout.fields.filter(isStored);
  const move = (slot: number): number => fields.indexOf(layout.fields[slot]);
  const unseen = [...new Set(layout.unseen.map(move))];
  const unseenFields = detection.unseenFields?.map((field) => ({ ...field, slot: move(field.slot) }));
  return { ...input, detection: { ...detection, unseenFields, layout: { ...layout, fields, unseen, added } } };
}
