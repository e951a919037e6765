// Which element of a list of objects each value of one of its fields belongs to.
import type { Elements } from "../columns/column";
import { ABSENT, type ColumnReader } from "./column-reader";

/** Each element, and each list that has none, starts with an entry in every field, so all fields count them alike. */
export class ElementCounter {
  readonly elements: Elements[];
  private readonly levels: number[];
  private readonly counts: number[];

  /** It counts the elements of those of the `wanted` fields that lie in a list. */
  constructor(
    private readonly reader: ColumnReader,
    wanted: string[],
  ) {
    const parents = reader.column.parents?.filter(([name]): boolean => wanted.includes(name)) ?? [];
    this.elements = parents.map(([list]): Elements => ({ list, ofCell: [] }));
    this.levels = parents.map(([, level]): number => level);
    this.counts = parents.map((): number => 0);
  }

  /** Takes the next entries, of which those with a value become the cells from `firstCell` on. */
  count(from: number, to: number, firstCell: number): void {
    const { reader, levels, counts, elements } = this;
    for (let list = 0; list < levels.length; list++) {
      for (let entry = from, cell = firstCell; entry < to; entry++) {
        if (reader.repetitionOf(entry) <= levels[list]) counts[list]++;
        if (reader.starts[entry] !== ABSENT) elements[list].ofCell[cell++] = counts[list];
      }
    }
  }
}
