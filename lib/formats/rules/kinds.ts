// `--kinds`: each ID becomes the node `KIND:ID`.
import { MAX_ID_BYTES } from "../../ids/order";
import type { Kernel } from "../../kernels/kernel";
import { ABSENT, CELL_WORDS, END, MARKS, ODD_BYTES, START, STATE, TEXT } from "../../kernels/layout";
import { type Column, firstCellOf, makeCell, moveColumn, NO_CODE, textOf } from "../columns/column";
import type { Rows } from "../columns/rows";
import { TOO_LONG } from "../common/ids";
import type { Fault } from "../common/report";
import type { JudgedColumn } from "./cells";

/** What `joinCells` needs for a node: the node, its three parts, and a zero. */
const RECIPE_WORDS = 5;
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

/** A word is a dictionary of one kind. */
function columnOfWord(kernel: Kernel, word: string, rows: number): JudgedColumn {
  return {
    first: makeCell(kernel, word),
    count: 1,
    rowStarts: undefined,
    codes: new Int32Array(rows),
    isBinary: undefined,
    elements: undefined,
    odd: new Int32Array(0),
  };
}

/** The column of nodes for a column of IDs, with the same shape. `kind` is a word, or the column of each row's. */
export function addKinds(rows: Rows, ids: JudgedColumn, kind: string | JudgedColumn): Column {
  const { kernel } = rows.origin;
  const { words } = kernel;
  const kinds = typeof kind === "string" ? columnOfWord(kernel, kind, rows.count) : kind;
  const { codes } = kinds;
  const faults = findFaults(kernel, kinds);
  const hasFaults = faults.size > 0;
  const colon = makeCell(kernel, ":");
  const first = kernel.allocateWords(CELL_WORDS * ids.count);
  const shift = first - ids.first;
  const recipes = kernel.allocateWords(RECIPE_WORDS * ids.count);
  let next = recipes;
  let bytes = 0;
  for (let row = 0, cell = ids.first; row < rows.count; row++) {
    const code = codes === undefined ? row : codes[row];
    const own = kinds.first + CELL_WORDS * code;
    const fault = code === NO_CODE ? NO_KIND : hasFaults ? faults.get(own) : undefined;
    for (const end = firstCellOf(ids, row + 1); cell < end; cell += CELL_WORDS) {
      words[cell + shift + STATE] = ABSENT;
      if (words[cell + STATE] < TEXT) continue;
      const length = words[own + END] - words[own + START] + 1 + words[cell + END] - words[cell + START];
      if (fault !== undefined || length > MAX_ID_BYTES) {
        rows.reject(row, fault ?? { cause: TOO_LONG });
        continue;
      }
      words[next] = cell + shift;
      words[next + 1] = own;
      words[next + 2] = colon;
      words[next + 3] = cell;
      words[next + 4] = 0;
      next += RECIPE_WORDS;
      bytes += length;
    }
  }
  kernel.run.joinCells(4 * recipes, 4 * next, kernel.allocate(bytes));
  return moveColumn(ids, first);
}
