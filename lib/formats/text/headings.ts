// Titles and headers that the parser meets among the rows: in joined files, and in files that are read in place.

import { findUsualPair, isIdName } from "../common/column-names";
import { DEFAULT_NULLS } from "../common/ids";
import type { Cells } from "./cells";
import type { Layout, RowShape } from "./layout";
import { type ParsedRecord, textOf } from "./record";

const MAX_NAMES = 256;
/** How a header or a note starts, and no integer. */
export const TEXT_START: RegExp = /^[!#%(*/;<=A-Za-z]/;

/** Whether the record that has been passed is the layout's header, or a title line that the header follows. */
export function findHeading(
  cells: Cells,
  { ids, score }: ParsedRecord,
  { headings, idNames, scoreName }: Layout,
): "title" | "header" | undefined {
  if (idNames?.every((name: string, i: number): boolean => name === ids[i]) && score === (scoreName ?? score))
    return "header";
  const end = cells.recordEnd();
  const at = headings.findIndex(
    (heading: string): boolean =>
      heading.length === end - cells.recordStart && heading === cells.bytes.toString("latin1", cells.recordStart, end),
  );
  if (at < 0) return undefined;
  return at < headings.length - 1 ? "title" : "header";
}

/** Whether a row has every wanted name of the header. One that `findHeading` did not know has them in other columns. */
export function hasWantedNames(cells: Cells, { idNames }: Layout): boolean {
  const lacking = new Set(idNames);
  for (cells.open(cells.recordStart); cells.next(); ) lacking.delete(textOf(cells));
  return idNames !== undefined && lacking.size === 0;
}

/** Whether a row that starts with a marker is a comment, given how many cells it has, and its second. */
export function isUnlikeRows(count: number, second: string | undefined, shape: RowShape): boolean {
  return count !== (shape.width ?? count) || (shape.startsWithIntegers && !/^-?\d+$/.test(second ?? ""));
}

function isWord(cell: string): boolean {
  return /^[^\d@]+\d?$/.test(cell) && !DEFAULT_NULLS.includes(cell);
}

/** Whether the first row of a file that detection has not seen may be a title or header of its own. */
export function isOtherHeader(cells: Cells, ids: string[], { refusesHeaders }: Layout): boolean {
  if (refusesHeaders === undefined || refusesHeaders === "any") return refusesHeaders === "any";
  if (refusesHeaders === "text" && ids.length === 2 && isWord(ids[0]) && (ids[1] === "" || isWord(ids[1]))) return true;
  const names: string[] = [];
  for (cells.open(cells.recordStart); cells.next(); ) if (names.length < MAX_NAMES) names.push(textOf(cells));
  return (
    findUsualPair(names) !== undefined || (names.every((name) => name === "" || isWord(name)) && names.some(isIdName))
  );
}
