// Titles and headers that the reader meets among the rows: in joined files, and in files that are read in place.
import type { Kernel } from "../../kernels/kernel";
import { type Column, firstCellOf, textOf } from "../columns/column";
import type { Rows } from "../columns/rows";
import { Watch, WordSet } from "../columns/watch";
import { findUsualPair, isIdName } from "../common/column-names";
import { DEFAULT_NULLS } from "../common/ids";
import { type Dialect, type Layout, type RowShape, toBytes } from "./layout";
import { forEachRecord } from "./records";

/** No longer cell or line is looked at as a name or a footer. */
export const MAX_NAME_BYTES = 16_384;
const MAX_NAMES = 256;
/** How a header or a note starts, and no integer. */
export const TEXT_START: RegExp = /^[!#%(*/;<=A-Za-z]/;

function splitRecord(bytes: Uint8Array, dialect: Dialect): string[] {
  let cells: string[] = [];
  forEachRecord(bytes, dialect, ({ listCells }): boolean => {
    cells = listCells(MAX_NAME_BYTES);
    return false;
  });
  return cells;
}

/** Whether a row that starts with a marker is a comment, given how many cells it has, and its second. */
export function isUnlikeRows(count: number, second: string | undefined, shape: RowShape): boolean {
  return count !== (shape.width ?? count) || (shape.startsWithIntegers && !/^-?\d+$/.test(second ?? ""));
}

function isWord(cell: string): boolean {
  return /^[^\d@]+\d?$/.test(cell) && !DEFAULT_NULLS.includes(cell);
}

export class Headings {
  /** The cells that a heading has in the first slot, and the header's in all. */
  private readonly names: WordSet;
  private readonly watch: Watch;
  /** The header's cell in each slot, and then in the score's column if that has a name. */
  private readonly header: WordSet[];

  constructor(
    private readonly kernel: Kernel,
    private readonly layout: Layout,
    /** A table of records may have a header's names in any of its slots, if its columns have moved. */
    private readonly isRecords: boolean,
  ) {
    const { headings, columns, idNames = [], scoreName } = layout;
    const firsts = headings.flatMap((line) => splitRecord(toBytes(`${line}\n`), layout)[columns[0] ?? 0] ?? []);
    this.names = new WordSet([...firsts, ...idNames]);
    this.watch = new Watch(kernel);
    this.watch.add({ words: this.names.words });
    const header =
      idNames.length > 0 && layout.scoreColumn !== undefined ? [...idNames, scoreName ?? []].flat() : idNames;
    this.header = header.map((name: string): WordSet => new WordSet([name]));
  }

  /** Whether some row of the slots' columns may be a heading. */
  mayBeAmong(columns: Column[]): boolean {
    const { kernel, names, watch } = this;
    if (names.words.length === 0) return false;
    const placed = watch.place();
    return columns
      .slice(0, this.isRecords ? this.layout.columns.length : 1)
      .some((column: Column): boolean => watch.findWords(column, placed).some((cell) => names.has(kernel, cell)));
  }

  /** Whether a row, whose text lies between two addresses, is the layout's header, or a title that the header follows. */
  find({ columns, scores }: Rows, row: number, start: number, end: number): "title" | "header" | undefined {
    const { kernel, header } = this;
    const { headings } = this.layout;
    const hasName = (name: WordSet, slot: number): boolean =>
      name.has(kernel, firstCellOf(columns[slot] ?? (scores as Column), row));
    if (header.length > 0 && header.every(hasName)) return "header";
    const at = headings.findIndex(
      (line) => line.length === end - start && line === kernel.bytes.toString("latin1", start, end),
    );
    if (at < 0) return undefined;
    return at < headings.length - 1 ? "title" : "header";
  }

  /**
   * For a row that `find` did not know: whether it may be a header of its own, as the first row of a file that detection
   * has not seen; or has the wanted names of a table of records in other columns.
   */
  findOther({ columns }: Rows, row: number, record: Uint8Array, isFirstRow: boolean): "other" | "moved" | undefined {
    const { kernel, layout, names } = this;
    if (isFirstRow && this.isOtherHeader(columns, row, record)) return "other";
    if (!this.isRecords || layout.idNames === undefined) return undefined;
    if (!isFirstRow && !columns.some((column: Column): boolean => names.has(kernel, firstCellOf(column, row))))
      return undefined;
    const cells = new Set(splitRecord(record, layout));
    return layout.idNames.every((name: string): boolean => cells.has(name)) ? "moved" : undefined;
  }

  private isOtherHeader(columns: Column[], row: number, record: Uint8Array): boolean {
    const { kernel, layout } = this;
    const { refusesHeaders } = layout;
    if (refusesHeaders === undefined || refusesHeaders === "any") return refusesHeaders === "any";
    const ids = columns.map((column: Column): string => textOf(kernel, firstCellOf(column, row), MAX_NAME_BYTES));
    if (refusesHeaders === "text" && ids.length === 2 && isWord(ids[0]) && (ids[1] === "" || isWord(ids[1])))
      return true;
    const names = splitRecord(record, layout).slice(0, MAX_NAMES);
    return (
      findUsualPair(names) !== undefined || (names.every((name) => name === "" || isWord(name)) && names.some(isIdName))
    );
  }
}
