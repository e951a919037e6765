// Cuts delimited text into records and cells, by the kernel that alone knows where they end.
import { CR, LF, QUOTE, SPACE, TAB } from "../../base/bytes";
import { getKernel, type Kernel } from "../../kernels/kernel";
import * as L from "../../kernels/layout";
import { type Column, countRowsAtOnce, MOST_CELLS, textOf } from "../columns/column";
import { COMMENT_MARKERS, type Dialect, isBreak } from "./layout";

const FIRST_BYTE_OF_BOM = 0xef;
const ANY_COUNT: number = 2 ** 30;

/** Which cells are kept, and which records are listed for a closer look. */
export interface Cutting {
  /** The columns to keep. Without them, each record's cells are kept as a list, up to `MOST_CELLS` of them. */
  columns?: number[];
  /** How many of those, from the first, every row needs. Only a listed record is sure to have the others. */
  wanted?: number;
  /** A record is listed if it has fewer cells, or more, or none that is filled. */
  minCells: number;
  maxCells: number;
  /** Letters that are dropped if one is the whole of a record's first cell. */
  prefixes?: string;
  /** Whether an empty line is passed over, and so is no record. */
  skipsEmptyLines: boolean;
  /** Whether a quote may close on a later line. */
  spansLines: boolean;
}

/** Some records, each of which is one row. A record is named by the index of its first word. */
export interface Cut {
  count: number;
  firstRecord: number;
  /** One for each column to keep, or one of lists. A cell that a record lacks holds nothing of use. */
  columns: Column[];
  /** The addresses of the comments and of the records that were asked for, in order. */
  listed: Int32Array;
}

/** It copies the text into the kernels' memory, and all that it makes lies there too. */
export class RecordCutter {
  /** The address of the text, of the next record, and of the end. */
  readonly start: number;
  at: number;
  readonly end: number;
  /** The line of the next record, from 0. */
  line = 0;
  private readonly dialect: number;
  private readonly mostRows: number;
  private readonly mostCells: number;

  /** The bytes end with a line break. */
  constructor(
    private readonly kernel: Kernel,
    bytes: Uint8Array,
    { separator, quotes, comments }: Dialect,
    private readonly cutting: Cutting,
  ) {
    const { words } = kernel;
    const { columns, prefixes = "" } = cutting;
    this.start = this.at = kernel.put(bytes);
    this.end = this.start + bytes.length;
    kernel.view.setUint16(this.end, QUOTE, true);
    this.mostRows = Math.min(bytes.length, countRowsAtOnce(columns?.length ?? 1));
    this.mostCells = Math.min(bytes.length, MOST_CELLS);
    const lastColumn = columns ? Math.max(...columns) + 1 : this.mostCells;
    const dialect = kernel.allocateWords(L.PLACES + (columns ? lastColumn + 1 : 0));
    this.dialect = dialect;
    words.fill(0, dialect, dialect + L.PLACES);
    words[dialect + L.SEPARATOR] = kernel.putText(separator);
    words[dialect + L.SEPARATOR_BYTES] = separator.length;
    words[dialect + L.QUOTES] = Number(quotes);
    words[dialect + L.SPANS_LINES] = Number(cutting.spansLines);
    words[dialect + L.COMMENTS] = comments ? kernel.putText(`${[...comments, ""].join("\n")}\n`) : 0;
    words[dialect + L.SKIPS_EMPTY_LINES] = Number(cutting.skipsEmptyLines);
    words[dialect + L.MAX_CELLS] = Math.min(cutting.maxCells, columns ? ANY_COUNT : this.mostCells);
    words[dialect + L.LAST_COLUMN] = lastColumn;
    words[dialect + L.IS_LIST] = Number(!columns);
    const columnBytes = L.CELL_BYTES * this.mostRows;
    // The columns that are not kept all go to one after the last.
    if (columns) words.fill(columnBytes * columns.length, dialect + L.PLACES, dialect + L.PLACES + lastColumn + 1);
    for (const [index, column] of columns?.entries() ?? []) words[dialect + L.PLACES + column] = columnBytes * index;
    const wanted = columns?.slice(0, cutting.wanted) ?? [];
    words[dialect + L.WANTED] = kernel.put(new Uint8Array(Int32Array.from(wanted).buffer));
    words[dialect + L.WANTED_COUNT] = wanted.length;
    const markers = [...(comments ?? COMMENT_MARKERS)].map((marker: string): number => marker.charCodeAt(0));
    this.flagFirstBytes([SPACE, TAB, LF, CR, FIRST_BYTE_OF_BOM, ...markers], L.LOOK_CLOSER, true);
    this.flagFirstBytes(Buffer.from(prefixes, "latin1"), L.IS_PREFIX, true);
  }

  /** Starts or stops listing the records whose first cell starts with one of these bytes. */
  listFirstBytes(bytes: Iterable<number>, isListed: boolean): void {
    this.flagFirstBytes(bytes, L.IS_LISTED, isListed);
  }

  /** The next records, up to `most`. There are none if only empty lines were left. */
  cut(listsAll: boolean, most: number = this.mostRows): Cut {
    const { kernel, dialect, mostRows, mostCells } = this;
    const { words } = kernel;
    const { columns, minCells } = this.cutting;
    words[dialect + L.MIN_CELLS] = listsAll ? ANY_COUNT : minCells;
    const cells = kernel.allocateWords(L.CELL_WORDS * (columns ? mostRows * (columns.length + 1) : 2 * mostCells + 1));
    const firstRecord = kernel.allocateWords(L.RECORD_WORDS * mostRows);
    const list = kernel.allocateWords(mostRows);
    const recordsEnd = firstRecord + L.RECORD_WORDS * Math.min(most, mostRows);
    const cellsEnd = cells + L.CELL_WORDS * (columns ? mostRows : mostCells);
    const end = kernel.run.cutRecords(
      4 * dialect,
      this.at,
      this.end,
      this.line,
      4 * firstRecord,
      4 * recordsEnd,
      4 * cells,
      4 * cellsEnd,
      4 * list,
    );
    const count = ((end >> 2) - firstRecord) / L.RECORD_WORDS;
    this.at = kernel.result(0);
    this.line = kernel.result(1);
    const listed = words.subarray(list, kernel.result(2) >> 2);
    const kept = columns?.map(
      (_, index: number): Column => ({ first: cells + L.CELL_WORDS * mostRows * index, count }),
    );
    return { count, firstRecord, listed, columns: kept ?? [this.describeLists(cells, firstRecord, count)] };
  }

  /**
   * Gives all the cells of a record that has too many for one list, a piece at a time. One cell before each piece is the
   * visitor's to use.
   */
  forEachPiece(record: number, visit: (piece: Column) => void): void {
    const { kernel, dialect, mostCells } = this;
    for (let at = kernel.words[record + L.RECORD_START], isEnded = false; !isEnded; ) {
      kernel.withScratch((): void => {
        const first = kernel.allocateWords(L.CELL_WORDS * (mostCells + 2)) + L.CELL_WORDS;
        const count = kernel.run.cutCells(4 * dialect, at, this.end, 4 * first, mostCells);
        at = kernel.result(0);
        isEnded = kernel.result(1) === 1;
        visit({ first, count });
      });
    }
  }

  /** Where the text of the record that starts at an address ends, given where the next one starts. */
  findTextEnd(start: number, next: number): number {
    let end = next;
    while (end > start && isBreak(this.kernel.bytes[end - 1])) end--;
    return end;
  }

  private describeLists(first: number, firstRecord: number, rows: number): Column {
    const { kernel } = this;
    const count = ((kernel.result(3) >> 2) - first) / L.CELL_WORDS;
    const rowStarts = new Int32Array(rows + 1).fill(count, rows);
    for (let row = 0; row < rows; row++)
      rowStarts[row] = ((kernel.words[firstRecord + L.RECORD_WORDS * row + L.FIRST_CELL] >> 2) - first) >> 2;
    return { first, count, rowStarts };
  }

  private flagFirstBytes(bytes: Iterable<number>, flag: number, isSet: boolean): void {
    const table = this.kernel.bytes.subarray(4 * (this.dialect + L.FIRST_BYTES));
    for (const byte of bytes) table[byte] = isSet ? table[byte] | flag : table[byte] & ~flag;
  }
}

/** A record for whoever looks at few of them. Places are offsets in the bytes that were cut. */
export interface WholeRecord {
  /** Where its text starts, after any byte-order mark; where that ends; and where the next record starts. */
  start: number;
  end: number;
  next: number;
  flags: number;
  /** How many cells it has, and how many up to the last that is not empty. */
  count: number;
  filled: number;
  /** Up to `MOST_CELLS` of its cells as latin1, each cut short at `mostBytes`. */
  listCells(mostBytes: number): string[];
}

/** Visits the records of bytes that end with a line break, comments and empty lines too, until `visit` says false. */
export function forEachRecord(bytes: Uint8Array, dialect: Dialect, visit: (record: WholeRecord) => boolean): void {
  if (bytes.length === 0) return;
  const kernel = getKernel();
  const { words } = kernel;
  const cutting: Cutting = { minCells: 0, maxCells: ANY_COUNT, skipsEmptyLines: false, spansLines: true };
  const describe = (cutter: RecordCutter, record: number): WholeRecord => ({
    start: words[record + L.RECORD_START] - cutter.start,
    end: cutter.findTextEnd(words[record + L.RECORD_START], words[record + L.NEXT]) - cutter.start,
    next: words[record + L.NEXT] - cutter.start,
    flags: words[record + L.FLAGS],
    count: words[record + L.COUNT],
    filled: words[record + L.FILLED],
    listCells(mostBytes: number): string[] {
      const cells: string[] = [];
      for (let i = 0; i < Math.min(words[record + L.COUNT], MOST_CELLS); i++)
        cells.push(textOf(kernel, (words[record + L.FIRST_CELL] >> 2) + L.CELL_WORDS * i, mostBytes));
      return cells;
    },
  });
  kernel.withScratch((): void => {
    const cutter = new RecordCutter(kernel, bytes, dialect, cutting);
    const visitSome = (): boolean =>
      cutter.cut(true, 256).listed.every((address) => visit(describe(cutter, address >> 2)));
    while (cutter.at < cutter.end && kernel.withScratch(visitSome));
  });
}
