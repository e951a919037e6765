// From the columns of records to the values of their keys: cut into lists, compared by their types, and without
// placeholders and excluded values.
import { formatCount } from "../../base/text";
import type { Kernel } from "../../kernels/kernel";
import { STATE } from "../../kernels/layout";
import { type Column, rowOf } from "../columns/column";
import type { Rows } from "../columns/rows";
import type { Key, KeyPart } from "../common/linking";
import { addSkipped } from "../common/report";
import type { Reading } from "../values/cells";
import { Choices } from "../values/choices";
import { splitColumn } from "../values/lists";
import { Placeholders } from "../values/placeholders";
import { compareColumn } from "../values/types";
import { EXCLUDED, type JudgedColumn, PLACEHOLDER } from "./cells";

/** Lists in a compound key give each choice of one element from each. */
const MAX_COMBINATIONS: number = 2 ** 16;

/** What gives values: a compound key, or one column of any other. Its arrays have an entry for each part. */
export interface WrittenSource {
  /** The key's place in `--link-on`. */
  key: number;
  slots: number[];
  parts: KeyPart[];
  onlyFor: Key["onlyFor"];
  written: JudgedColumn[];
  choices: Choices;
}

export interface ValueSource extends WrittenSource {
  /** The same shapes as `written`. A cell that links nothing has no value here. */
  compared: Column[];
}

/** The cells of a compared column that `--exclude` names. */
export type FindExcluded = (column: Column, source: WrittenSource, part: number) => number[];

export function readingOf({ origin: { kernel, traits } }: Rows): Reading {
  return { kernel, isText: traits.isText, countryCode: traits.linking.countryCode };
}

/** `judge` trims the pieces of lists and finds their nulls. It rejects the rows that would give too many values. */
export function listSources(
  rows: Rows,
  judged: JudgedColumn[],
  judge: (pieces: Column) => JudgedColumn,
): WrittenSource[] {
  const { kernel, traits } = rows.origin;
  const { keys = [], listSeparator } = traits.linking;
  // A record's ID is never cut.
  const isCut = (slot: number): boolean =>
    slot > 0 &&
    !judged[slot].isBinary &&
    keys.some(({ slots, onlyFor }: Key): boolean => onlyFor !== "--label-by" && slots.includes(slot));
  const columns = judged.map(
    (column: JudgedColumn, slot: number): JudgedColumn =>
      listSeparator && isCut(slot) ? judge(splitColumn(kernel, column, rows.count, listSeparator)) : column,
  );
  const sources = keys.flatMap(({ slots, parts, isCompound, onlyFor }: Key, key: number): WrittenSource[] =>
    (isCompound ? [slots] : slots.map((slot: number): number[] => [slot])).map((own: number[]): WrittenSource => {
      const written = own.map((slot: number): JudgedColumn => columns[slot]);
      return { key, slots: own, parts, onlyFor, written, choices: new Choices(kernel, written) };
    }),
  );
  for (const { written, choices } of sources) {
    if (written.length === 1 || !written.some(({ rowStarts }: Column): boolean => rowStarts !== undefined)) continue;
    const cause = `the lists of a compound key give more than ${formatCount(MAX_COMBINATIONS)} values`;
    for (let row = 0; row < rows.count; row++) if (choices.exceeds(row, MAX_COMBINATIONS)) rows.reject(row, { cause });
  }
  return sources;
}

export class ValueComparer {
  private readonly placeholders: Placeholders;

  constructor(private readonly kernel: Kernel) {
    this.placeholders = new Placeholders(kernel);
  }

  /** A column that serves several keys has what it skips counted once. */
  compare(rows: Rows, sources: WrittenSource[], findExcluded?: FindExcluded): ValueSource[] {
    const counts = { placeholders: new Map<number, number>(), excluded: new Map<number, number>() };
    const compared = sources.map((source: WrittenSource): ValueSource => {
      const columns = source.written.map((written: Column, part: number): Column => {
        const { type, placeholders } = source.parts[part];
        const slot = source.slots[part];
        const column = compareColumn(written, type, readingOf(rows));
        const skip = (what: keyof typeof counts, cells: Iterable<number>, state: number): void => {
          const count = this.takeOut(rows, column, cells, state);
          if (slot > 0) counts[what].set(slot, Math.max(count, counts[what].get(slot) ?? 0));
        };
        if (findExcluded && source.onlyFor !== "--label-by")
          skip("excluded", findExcluded(column, source, part), EXCLUDED);
        skip("placeholders", this.placeholders.find(column, placeholders), PLACEHOLDER);
        return column;
      });
      const { key, slots, parts, onlyFor, written, choices } = source;
      return { key, slots, parts, onlyFor, written, choices, compared: columns };
    });
    for (const what of ["placeholders", "excluded"] as const)
      for (const count of counts[what].values()) addSkipped(rows.origin.report, what, count);
    return compared;
  }

  /** Gives some cells a state in which they link nothing. Returns how many are of good rows. */
  private takeOut(rows: Rows, column: Column, cells: Iterable<number>, state: number): number {
    let count = 0;
    for (const cell of cells) {
      this.kernel.words[cell + STATE] = state;
      if (rows.dropped === undefined || !rows.isDropped(rowOf(column, cell))) count++;
    }
    return count;
  }
}
