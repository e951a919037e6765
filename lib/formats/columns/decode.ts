// Turns the cells of a file that is not plain UTF-8 into UTF-8.
import { CELL_WORDS, END, START } from "../../kernels/layout";
import type { Fault } from "../common/report";
import { decodeCell, isWestern, needsFallback } from "../text/ids";
import { type Encoding, toBytes } from "../text/layout";
import { type Column, rowOf, setText, textOf } from "./column";
import type { Rows } from "./rows";

/** `what` names a cell, as in "an ID". */
export function describeUndecodable(what: string, { kind }: Encoding): Fault {
  const tried = kind === "guess" ? "neither UTF-8 nor Windows-1252" : "not valid in the file's encoding";
  return { cause: `${what} is ${tried}`, remedy: "Name the encoding with --encoding, or give --encoding bytes." };
}

export function hasHighByte(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] > 127) return true;
  return false;
}

/** The remark that a cell earns if it was decoded, to `id`, by the guess of Windows-1252. */
export function remarkOnGuess(
  cell: string,
  id: string,
  { kind }: Encoding,
): ["windows1252" | "notWestern", string] | undefined {
  if (kind !== "guess" || !needsFallback(cell)) return undefined;
  const text = toBytes(id).toString();
  return [isWestern(text) ? "windows1252" : "notWestern", text];
}

/** Rejects each row with a cell that is not valid in the encoding. */
export function decodeColumn(rows: Rows, column: Column, encoding: Encoding, what: string): void {
  const { kernel } = rows.origin;
  const { bytes, words } = kernel;
  for (let cell = column.first; cell < column.first + CELL_WORDS * column.count; cell += CELL_WORDS) {
    const start = words[cell + START];
    const end = words[cell + END];
    if (encoding.kind === "formulas" ? start === end : !hasHighByte(bytes, start, end)) continue;
    const text = textOf(kernel, cell);
    const id = decodeCell(text, encoding);
    const row = rowOf(column, cell);
    if (id === undefined) rows.reject(row, describeUndecodable(what, encoding));
    if (id === undefined || id === text) continue;
    setText(kernel, cell, id);
    const remark = remarkOnGuess(text, id, encoding);
    if (remark) rows.remark(remark[0], row, remark[1]);
  }
}
