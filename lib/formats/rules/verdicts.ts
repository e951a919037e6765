// Counts what an unused column says about whether its rows match.
import type { Kernel } from "../../kernels/kernel";
import { CELL_WORDS, NO_DECIMAL, STATE } from "../../kernels/layout";
import { type Column, hashColumn, lengthOf, textOf } from "../columns/column";
import type { Rows } from "../columns/rows";
import type { VerdictCounts } from "../common/findings";
import { MISSING_SCORES } from "../common/ids";
import { findingsOf } from "../common/report";
import type { Suspects } from "../common/suspects";
import { parseScore, trimText } from "../text/ids";

const LONGEST_BYTES = 64;
const MOST_REMEMBERED = 1024;
const AGAINST =
  /^((no|non|not|not a|un|mis)[ _-]?(match(ed)?|dup(licate)?|same)|distinct|different|neg(ative)?|reject(ed)?|not|(owl:)?differentFrom)$/i;
const IN_FAVOUR =
  /^(match(ed)?|dup(licate)?|same|pos(itive)?|accept(ed)?|confirmed|(owl:)?sameAs|(skos:)?exactMatch)$/i;
const UNDECIDED = /^(unsure|uncertain|maybe|possible|skip(ped)?|pending|no_judgement|u)$/i;

interface Meaning {
  /** The count that it adds to, if any. */
  counts?: "against" | "inFavour" | "others";
  isUnreadable?: boolean;
}

const NOTHING: Meaning = {};
const NO: Meaning = { counts: "against" };
const YES: Meaning = { counts: "inFavour" };
const OTHER_NUMBER: Meaning = { counts: "others" };

function interpretNumber(value: number, isProbability: boolean): Meaning {
  if (Number.isNaN(value)) return NOTHING;
  if (isProbability) return value < 0.5 ? NO : YES;
  return value === 1 ? YES : value === 0 || value === -1 ? NO : OTHER_NUMBER;
}

function interpretText(cell: string, isProbability: boolean): Meaning {
  const text = trimText(cell);
  if (MISSING_SCORES.includes(text)) return NOTHING;
  const value = parseScore(text);
  if (!Number.isNaN(value)) return interpretNumber(value, isProbability);
  if (UNDECIDED.test(text)) return { isUnreadable: true };
  return { counts: AGAINST.test(text) ? "against" : IN_FAVOUR.test(text) ? "inFavour" : "others", isUnreadable: true };
}

export class VerdictCounter {
  /** By the hash of a cell. */
  private readonly meanings = new Map<number, Meaning>();

  constructor(
    private readonly kernel: Kernel,
    private readonly suspect: Suspects["verdicts"][number],
  ) {}

  count(rows: Rows, cells: Float64Array | Column): void {
    const { isProbability } = this.suspect;
    const sum: VerdictCounts = { ...this.suspect, against: 0, inFavour: 0, others: 0, unreadable: 0 };
    const meaningOf =
      cells instanceof Float64Array
        ? (row: number): Meaning => interpretNumber(cells[row], isProbability)
        : isProbability
          ? this.readProbabilities(cells)
          : this.readWords(cells);
    for (let row = 0; row < rows.count; row++) {
      if (rows.isDropped(row)) continue;
      const { counts, isUnreadable } = meaningOf(row);
      if (counts === "inFavour") sum.inFavour++;
      else if (counts === "others") sum.others++;
      else if (counts === "against" && sum.against++ === 0) sum.line = rows.origin.lineOf(row);
      if (isUnreadable) sum.unreadable++;
    }
    findingsOf(rows.origin.report).verdicts.push(sum);
  }

  private readProbabilities({ first, count }: Column): (row: number) => Meaning {
    const { kernel } = this;
    const address = kernel.allocate(8 * count);
    kernel.run.readDecimals(4 * first, count, address);
    return (row: number): Meaning =>
      kernel.words[first + CELL_WORDS * row + STATE] === NO_DECIMAL
        ? interpretText(textOf(kernel, first + CELL_WORDS * row, LONGEST_BYTES), true)
        : interpretNumber(kernel.doubles[(address >> 3) + row], true);
  }

  private readWords(column: Column): (row: number) => Meaning {
    const { kernel, meanings } = this;
    const hashes = hashColumn(kernel, column);
    return (row: number): Meaning => {
      const cell = column.first + CELL_WORDS * row;
      const known = lengthOf(kernel, cell) === 0 ? NOTHING : meanings.get(hashes[row]);
      if (known) return known;
      const meaning = interpretText(textOf(kernel, cell, LONGEST_BYTES), false);
      if (meanings.size < MOST_REMEMBERED) meanings.set(hashes[row], meaning);
      return meaning;
    };
  }
}
