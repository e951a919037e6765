// `--kinds`: each ID becomes the node `KIND:ID`.
import { MAX_ID_BYTES } from "../../ids/order";
import type { Kernel } from "../../kernels/kernel";
import { CELL_WORDS, EMPTY, MARKS, ODD_BYTES, STATE, TEXT } from "../../kernels/layout";
import { type Column, lengthOf, moveColumn, NO_CODE, rowOf, textOf } from "../columns/column";
import type { Rows } from "../columns/rows";
import { TOO_LONG } from "../common/ids";
import type { Fault } from "../common/report";
import { columnOfTexts, listWith, measureValues } from "../values/cells";
import type { JudgedColumn } from "./cells";

const NO_KIND: Fault = { cause: "an ID has no kind" };

/** The faults of the cells that cannot be kinds. The column must have been judged with the colon as its odd byte. */
function findFaults(kernel: Kernel, { odd }: JudgedColumn): Map<number, Fault> {
  const { words } = kernel;
  const faults = new Map<number, Fault>();
  for (const cell of odd) {
    const isOdd = (words[cell + MARKS] & ODD_BYTES) !== 0;
    const byte = isOdd ? /[:\x00-\x1f\x7f]/.exec(textOf(kernel, cell, MAX_ID_BYTES))?.[0] : undefined;
    if (words[cell + STATE] < TEXT) faults.set(cell, NO_KIND);
    else if (byte) faults.set(cell, { cause: `a kind holds ${byte === ":" ? "a colon" : "a control character"}` });
  }
  return faults;
}

/** In the kernel's memory, for each cell of the IDs, the number of its kind's cell. A word is a dictionary of one. */
function listCodes({ origin: { kernel }, count }: Rows, ids: Column, kind: string | Column): Int32Array {
  const first = kernel.allocateWords(ids.count);
  const ofCells = kernel.words.subarray(first, first + ids.count);
  if (typeof kind === "string") return ofCells.fill(0);
  const { rowStarts } = ids;
  const { codes } = kind;
  if (rowStarts)
    for (let row = 0; row < count; row++) ofCells.fill(codes?.[row] ?? row, rowStarts[row], rowStarts[row + 1]);
  else if (codes) ofCells.set(codes);
  else for (let row = 0; row < count; row++) ofCells[row] = row;
  return ofCells;
}

function findLongest(kernel: Kernel, { first, count }: Column): number {
  let longest = 0;
  for (let cell = first; cell < first + CELL_WORDS * count; cell += CELL_WORDS)
    longest = Math.max(longest, lengthOf(kernel, cell));
  return longest;
}

/** The column of nodes for a column of IDs, with the same shape. `kind` is a word, or the column of each row's. */
export function addKinds(rows: Rows, ids: Column, kind: string | JudgedColumn): Column {
  const { kernel } = rows.origin;
  const kinds = typeof kind === "string" ? columnOfTexts(kernel, [kind]) : kind;
  const faults = typeof kind === "string" ? undefined : findFaults(kernel, kind);
  for (const cell of faults?.keys() ?? []) kernel.words[cell + STATE] = EMPTY;
  const codes = listCodes(rows, ids, kind);
  const made = kernel.allocateWords(CELL_WORDS * ids.count);
  const to = kernel.allocate(
    measureValues(kernel, ids) + ids.count * Math.min(findLongest(kernel, kinds) + 1, MAX_ID_BYTES),
  );
  const failed = listWith(kernel, ids.count, (list: number): number =>
    kernel.run.joinKinds(
      4 * ids.first,
      ids.count,
      4 * kinds.first,
      codes.byteOffset,
      MAX_ID_BYTES + 1,
      4 * made,
      to,
      list,
    ),
  );
  for (const cell of failed) {
    const code = codes[(cell - ids.first) / CELL_WORDS];
    rows.reject(
      rowOf(ids, cell),
      code === NO_CODE ? NO_KIND : (faults?.get(kinds.first + CELL_WORDS * code) ?? { cause: TOO_LONG }),
    );
  }
  return moveColumn(ids, made);
}
