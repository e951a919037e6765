// What makes a row bad: a cell that should be an ID, and cannot be one.
import { COLON, ZERO } from "../../base/bytes";
import { MAX_ID_BYTES } from "../../ids/order";
import { VALUE_MARK } from "../../ids/value-node";
import type { Kernel } from "../../kernels/kernel";
import { ABSENT, CELL_WORDS, EMPTY, END, MARKS, ODD_BYTES, START, STATE, TEXT } from "../../kernels/layout";
import { rowOf, textOf } from "../columns/column";
import type { Rows, Traits } from "../columns/rows";
import { findIdFault, LOOKS_LIKE_VALUE } from "../common/ids";
import type { Linking } from "../common/linking";
import type { Fault } from "../common/report";
import type { JudgedColumn } from "./cells";

const EMPTY_ID: Fault = { cause: "an ID is empty", remedy: "To take empty cells as nulls, add --null ''." };
const NO_NUMBER: Fault = { cause: "expected two node numbers" };
const NO_KIND: Fault = { cause: "an ID has no kind", remedy: "With --kinds, write it as KIND:ID." };

function findFault(kernel: Kernel, cell: number, traits: Traits, hasValueNodes: boolean): Fault | undefined {
  const { bytes, words } = kernel;
  const state = words[cell + STATE];
  if (state === EMPTY && traits.source === "plain") return { cause: EMPTY_ID.cause };
  if (state === EMPTY) return traits.linking.mode === "cliques" ? undefined : EMPTY_ID;
  if (state !== TEXT || (words[cell + MARKS] & ODD_BYTES) === 0) return undefined;
  const cause = findIdFault(textOf(kernel, cell, MAX_ID_BYTES + 1));
  if (cause) return { cause };
  return hasValueNodes && bytes[words[cell + START]] === VALUE_MARK ? LOOKS_LIKE_VALUE : undefined;
}

/** Whether some bytes are digits, with no zero before others. */
function isNatural(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if ((bytes[at] - ZERO) >>> 0 > 9) return false;
  return end - start === 1 || (end > start && bytes[start] !== ZERO);
}

/** Rejects the row of each cell that fails a test, unless it is absent. */
function requireOfAll(rows: Rows, column: JudgedColumn, fault: Fault, holds: (cell: number) => boolean): void {
  const { words } = rows.origin.kernel;
  for (let cell = column.first; cell < column.first + CELL_WORDS * column.count; cell += CELL_WORDS)
    if (words[cell + STATE] !== ABSENT && !holds(cell)) rows.reject(rowOf(column, cell), fault);
}

/** `run` is how the run's edges link, which a list of nodes must fit too. */
export function checkIds(rows: Rows, column: JudgedColumn, run: Linking | undefined): void {
  const { kernel, traits } = rows.origin;
  const { bytes, words } = kernel;
  if (traits.isNumbered) {
    const isNumber = (cell: number): boolean => isNatural(bytes, words[cell + START], words[cell + END]);
    requireOfAll(rows, column, NO_NUMBER, (cell: number): boolean => words[cell + STATE] >= 0 || isNumber(cell));
  }
  const hasValueNodes = run?.keys !== undefined && traits.source !== "plain";
  for (const cell of column.odd) {
    const fault = findFault(kernel, cell, traits, hasValueNodes);
    if (fault) rows.reject(rowOf(column, cell), fault);
  }
  if (traits.isList && run?.kinds) {
    const hasKind = (cell: number): boolean => bytes.subarray(words[cell + START], words[cell + END]).includes(COLON);
    requireOfAll(rows, column, NO_KIND, (cell: number): boolean => words[cell + STATE] < TEXT || hasKind(cell));
  }
}
