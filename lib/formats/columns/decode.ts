// Turns the cells of a file that is not plain UTF-8 into UTF-8.
import { CELL_WORDS, END, START } from "../../kernels/layout";
import { addRefusal, type Fault } from "../common/report";
import { decodeCell } from "../text/ids";
import type { Encoding } from "../text/layout";
import { type Column, hasHighByte, rowOf, setText, textOf } from "./column";
import type { Rows } from "./rows";

/** `what` names a cell, as in "an ID". */
export function describeUndecodable(what: string, { kind }: Encoding): Fault {
  if (kind === "decoded")
    return { cause: `${what} is not valid in the file's encoding`, remedy: "Correct --encoding, or fix the line." };
  const cause = `${what} is not valid ${kind === "utf8" ? "UTF-8" : "in the encoding that was given"}`;
  const example = kind === "utf8" ? ", as in --encoding windows-1252," : ",";
  return { cause, remedy: `Name the file's encoding${example} or give --encoding bytes to leave IDs untouched.` };
}

/** A cell that is not valid refuses the file. It is no bad line, since skipping such rows would drop every accented ID. */
export function decodeColumn(rows: Rows, column: Column, encoding: Encoding, what: string): void {
  const { kernel, report, blame, lineOf } = rows.origin;
  const { bytes, words } = kernel;
  for (let cell = column.first; cell < column.first + CELL_WORDS * column.count; cell += CELL_WORDS) {
    const start = words[cell + START];
    const end = words[cell + END];
    if (encoding.kind === "formulas" ? start === end : !hasHighByte(bytes, start, end)) continue;
    const text = textOf(kernel, cell);
    const id = decodeCell(text, encoding);
    if (id !== undefined && id !== text) setText(kernel, cell, id);
    if (id !== undefined) continue;
    const row = rowOf(column, cell);
    const fault = describeUndecodable(what, encoding);
    const blamed = !rows.isDropped(row) && (blame ? blame(row, fault) : fault);
    if (blamed) addRefusal(report, lineOf(row), blamed);
    rows.drop(row);
  }
}
