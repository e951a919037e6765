// `--kinds`: each ID becomes the node `KIND:ID`.
import { MAX_ID_BYTES } from "../../ids/order";
import type { Kernel } from "../../kernels/kernel";
import { ABSENT, CELL_WORDS, MARKS, ODD_BYTES, STATE, TEXT } from "../../kernels/layout";
import { firstCellOf, lengthOf, makeCell, NO_CODE, textOf } from "../columns/column";
import type { Rows } from "../columns/rows";
import { TOO_LONG } from "../common/ids";
import type { Fault } from "../common/report";
import type { JudgedColumn } from "./cells";
import { Joiner } from "./joiner";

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
  return { first: makeCell(kernel, word), count: 1, codes: new Int32Array(rows), odd: new Int32Array(0) };
}

/** The column of nodes for a column of IDs, with the same shape. `kind` is a word, or the column of each row's. */
export function addKinds(rows: Rows, ids: JudgedColumn, kind: string | JudgedColumn): JudgedColumn {
  const { kernel } = rows.origin;
  const { words } = kernel;
  const kinds = typeof kind === "string" ? columnOfWord(kernel, kind, rows.count) : kind;
  const { codes } = kinds;
  const faults = findFaults(kernel, kinds);
  const colon = makeCell(kernel, ":");
  const first = kernel.allocateWords(CELL_WORDS * ids.count);
  const shift = first - ids.first;
  const joiner = new Joiner(kernel, ids.count, 3);
  for (let row = 0, cell = ids.first; row < rows.count; row++) {
    const code = codes === undefined ? row : codes[row];
    const own = kinds.first + CELL_WORDS * code;
    const fault = code === NO_CODE ? NO_KIND : faults.size > 0 ? faults.get(own) : undefined;
    for (const end = firstCellOf(ids, row + 1); cell < end; cell += CELL_WORDS) {
      words[cell + shift + STATE] = ABSENT;
      if (words[cell + STATE] < TEXT) continue;
      if (fault || lengthOf(kernel, own) + lengthOf(kernel, cell) >= MAX_ID_BYTES)
        rows.reject(row, fault ?? { cause: TOO_LONG });
      else {
        joiner.begin(cell + shift);
        joiner.add(own);
        joiner.add(colon);
        joiner.add(cell);
        joiner.end();
      }
    }
  }
  joiner.run();
  return { ...ids, first };
}
