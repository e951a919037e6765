// The hazards: what would merge or split components in silence, and so stops a run unless `--accept` names it.
// To look for another sort of ID, add it to `ID_SIGNS`. Its search, its message and its way from mappers follow from that.
import { MINUS } from "../../base/bytes";
import { MAX_ID_BYTES } from "../../ids/order";
import type { Kernel } from "../../kernels/kernel";
import { CELL_WORDS, MARKS, ODD_BYTES, START, STATE, TEXT } from "../../kernels/layout";
import { type Column, firstCellOf, lengthOf, rowOf, textOf } from "../columns/column";
import type { Rows, Traits } from "../columns/rows";
import type { Pattern, Watch } from "../columns/watch";
import type { SuspectId } from "../common/findings";
import { DEFAULT_NULLS, listSuspectNulls } from "../common/ids";
import type { ParserSetup } from "../common/report";
import { TOTALS } from "../text/ids";
import { isElided } from "../text/printed";
import type { JudgedColumn } from "./cells";
import type { ValueSource } from "./keys";
import { NumberingSampler } from "./numberings";
import { VerdictCounter } from "./verdicts";

/** Each hazard's name for `--accept`, and what that confirms. */
export const HAZARDS = {
  markers: "such IDs are real",
  rewritten: "the IDs are as meant",
  numbering: "they share one numbering",
  verdicts: "every row links",
} as const;

export type Hazard = keyof typeof HAZARDS;

export const HAZARD_NAMES = Object.keys(HAZARDS) as Hazard[];

const POINT = 0x2e;

/** Only the cells that fit the pattern, or that `mayHaveComma`, are tested. */
interface Search extends Pattern {
  mayHaveComma?: boolean;
  /** A test of the bytes, for a pattern that many good IDs fit. */
  mayBe?(bytes: Uint8Array, start: number): boolean;
  test(id: string, around: Surroundings): boolean;
}

interface Surroundings {
  /** The second ID of an edge whose first is this one. */
  partner(): string | undefined;
  /** The IDs of the same column in the rows nearby. */
  neighbours(): Iterable<string>;
}

export interface IdSign {
  hazard: Hazard;
  /** For a sign of keys' values: the sign of IDs whose search finds them, and a test that replaces that one's. */
  valuesLike?: { sign: string; test: Search["test"] };
  /** What follows the ID in a message. */
  says: string;
  /** Without it, the remedy is to name each such ID with `--null`. */
  remedy?: string;
  /** False for a file that cannot have such IDs. Absent if a format finds them itself, and with `valuesLike`. */
  search?(traits: Traits, setup: ParserSetup): Search | false;
}

const AS_TEXT = "Export the column as text.";

export const ID_SIGNS: Record<string, IdSign> = {
  marker: {
    hazard: "markers",
    says: "may mark a missing value, but as an ID would join all that it is linked to",
    search: (_, { nulls }) => searchMarkers(nulls),
  },
  total: {
    hazard: "markers",
    says: "seems to start a spreadsheet's row of sums",
    remedy: "Delete the row.",
    search: ({ display }, { linking, nulls = DEFAULT_NULLS }) =>
      display !== undefined &&
      !linking && { words: TOTALS, test: (id, { partner }) => TOTALS.includes(id) && isSum(partner(), nulls) },
  },
  float: {
    hazard: "rewritten",
    says: "looks like an integer that became a float, and is not the same node as that integer",
    remedy: AS_TEXT,
    search: () => ({ endings: [".", ".0", ".00"], test: (id) => /^-?\d+\.0{0,2}$/.test(id) }),
  },
  rounded: {
    hazard: "rewritten",
    says: "looks like a rounded number, which can join different IDs",
    remedy: AS_TEXT,
    search: () => ({ endings: ["+??"], test: (id) => /^-?\d([.,]\d+)?e\+\d\d$/i.test(id) }),
  },
  roundedValue: {
    hazard: "rewritten",
    // With fewer digits, as in `1.5E+11`, it may well be an amount.
    valuesLike: { sign: "rounded", test: (value) => /^\d[.,]\d{2,}e\+\d\d$/i.test(value) },
    says: "looks like a rounded number, which can join the records of different values",
    remedy: AS_TEXT,
  },
  javaFloat: {
    hazard: "rewritten",
    says: "looks like an integer that Java or Spark made a float, which can join or split IDs",
    remedy: AS_TEXT,
    search: () => ({
      endings: ["E?", "E1?"],
      mayBe: (bytes, start) => bytes[start + 1] === POINT,
      test: (id) => /^[1-9]\.\d+E([7-9]|1\d)$/.test(id),
    }),
  },
  narrowFloat: {
    hazard: "rewritten",
    says: "is stored as a 32-bit float, which rounds integers from 2^24 on, and so can join different IDs",
    remedy: "Write the column as integers or strings.",
  },
  cut: {
    hazard: "rewritten",
    says: "looks cut to a spreadsheet's 15 digits, like those around it, which can join different IDs",
    remedy: AS_TEXT,
    search: () => ({
      endings: ["00"],
      mayBe: (bytes, start) => bytes[start + 8] !== MINUS,
      test: (id, { neighbours }) => isCut(id) && areAllCut(neighbours()),
    }),
  },
  thousands: {
    hazard: "rewritten",
    says: "has thousands separators, and is not the same node as the number without them",
    remedy: AS_TEXT,
    search: () => ({ mayHaveComma: true, test: (id) => /^[1-9]\d{0,2}(,\d{3})+$/.test(id) }),
  },
  formula: {
    hazard: "rewritten",
    says: "is a spreadsheet's formula, and is not the same node as the text in it",
    remedy: "Export the column's values as text.",
    search: () => ({ beginnings: ["="], test: (id) => /^=".*"$/.test(id) }),
  },
  elided: {
    hazard: "rewritten",
    says: "looks cut short for display, which can join different IDs",
    remedy: "Export the table instead of printing it.",
    search: ({ display }) =>
      display === "printed"
        ? { endings: ["...", "\xe2\x80\xa6", "\xc2\xb7"], test: isElided }
        : display !== undefined && { words: ["..."], test: (id) => id === "..." },
  },
};

function searchMarkers(nulls: string[] | undefined): Search {
  const words = listSuspectNulls(nulls);
  return { words, test: (id) => words.includes(id) };
}

function isSum(cell: string | undefined, nulls: string[]): boolean {
  return cell !== undefined && (nulls.includes(cell) || /^[-\d.,]+$/.test(cell));
}

function isCut(id: string): boolean {
  return /^[1-9]\d{14}0+$/.test(id) && !/0{8}$/.test(id);
}

/** By chance, some long integers end in zeros, but not three different ones and all the others too. */
function areAllCut(ids: Iterable<string>): boolean {
  const cut = new Set<string>();
  for (const id of ids) {
    if (/^\d{15,}[1-9]0*$/.test(id)) return false;
    if (isCut(id)) cut.add(id);
  }
  return cut.size >= 3;
}

/** One case of a sign stands for all, unless its remedy must name each ID. */
export function keyOfSuspect({ sign, id }: Pick<SuspectId, "sign" | "id">): string {
  return ID_SIGNS[sign].remedy ? sign : `${sign} ${id}`;
}

type OwnSearch = Search & { sign: string; marks: number };

/** For the rows of one file. Its columns of IDs must have been judged with the comma as their odd byte. */
export class HazardFinder {
  private readonly verdicts: VerdictCounter[];
  private readonly numbering: NumberingSampler | undefined;
  private readonly searches: OwnSearch[];
  private readonly valueSearches: OwnSearch[];

  constructor(
    private readonly kernel: Kernel,
    watch: Watch,
    traits: Traits,
    setup: ParserSetup,
  ) {
    const { verdicts = [], numbering } = traits.suspects ?? {};
    this.verdicts = verdicts.map((suspect): VerdictCounter => new VerdictCounter(kernel, suspect));
    this.numbering = numbering && new NumberingSampler(kernel, numbering);
    this.searches = Object.entries(traits.source === "input" ? ID_SIGNS : {}).flatMap(([sign, { search }]) => {
      const own = search?.(traits, setup);
      return own ? [{ ...own, sign, marks: own.mayHaveComma ? ODD_BYTES : watch.add(own) }] : [];
    });
    this.valueSearches = Object.entries(ID_SIGNS).flatMap(([sign, { valuesLike }]) =>
      this.searches
        .filter((search) => search.sign === valuesLike?.sign)
        .map((search) => ({ ...search, ...valuesLike, sign })),
    );
  }

  /** `nodes` has the same columns as `cells`, but as they link, which says whether each cell is excluded. */
  find(rows: Rows, cells: JudgedColumn[], nodes: Column[]): void {
    const { verdicts } = this;
    const ids = cells.slice(0, rows.origin.traits.linking.idSlots);
    for (const slot of ids.keys()) this.findIds(rows, slot, cells[slot], nodes[slot], this.searches);
    for (const [at, counter] of verdicts.entries()) counter.count(rows, rows.unused[at]);
    this.numbering?.sample(rows, ids, rows.unused.slice(verdicts.length) as Column[]);
  }

  /** The same for the values of keys that link. */
  findInValues(rows: Rows, sources: ValueSource[]): void {
    for (const { slots, written, compared } of sources)
      for (const [part, slot] of slots.entries())
        if (slot > 0) this.findIds(rows, slot, written[part], compared[part], this.valueSearches);
  }

  private findIds(rows: Rows, slot: number, column: JudgedColumn, nodes: Column, searches: OwnSearch[]): void {
    if (column.odd.length === 0) return;
    const { kernel } = this;
    const { words, bytes } = kernel;
    const { odd } = column;
    const { report, traits } = rows.origin;
    const isEdgesStart = slot === 0 && traits.linking.mode === "edges" && traits.linking.idSlots === 2;
    const isFound = (key: string, by: number): boolean =>
      report.findings?.ids.some((id) => Number(id.line) <= rows.origin.lineOf(by) && keyOfSuspect(id) === key) ?? false;
    let row = 0;
    const around: Surroundings = {
      partner: () => (isEdgesStart ? textOf(kernel, firstCellOf(rows.columns[1], row), MAX_ID_BYTES) : undefined),
      *neighbours(): Iterable<string> {
        for (let cell = column.first; cell < column.first + CELL_WORDS * column.count; cell += CELL_WORDS)
          yield textOf(kernel, cell, MAX_ID_BYTES);
      },
    };
    let allMarks = 0;
    for (let i = 0; i < odd.length; i++) allMarks |= words[odd[i] + MARKS];
    for (const { sign, marks, mayBe, test } of searches) {
      if ((allMarks & marks) === 0 || isFound(sign, 0)) continue;
      for (let i = 0; i < odd.length; i++) {
        const cell = odd[i];
        if ((words[cell + MARKS] & marks) === 0 || words[cell - column.first + nodes.first + STATE] < TEXT) continue;
        if (lengthOf(kernel, cell) > MAX_ID_BYTES || mayBe?.(bytes, words[cell + START]) === false) continue;
        row = rowOf(column, cell);
        const id = textOf(kernel, cell);
        if (rows.isDropped(row) || !test(id, around) || isFound(keyOfSuspect({ sign, id }), row)) continue;
        rows.suspect(sign, row, id);
        if (isFound(sign, row)) break;
      }
    }
  }
}
