// What a format hands to the rules: some rows of one file, as a column for each slot.
import type { Kernel } from "../../kernels/kernel";
import { CELL_WORDS, NOWHERE, START } from "../../kernels/layout";
import type { Linking } from "../common/linking";
import { addBadLine, addRemark, type BlockReport, type Fault, findingsOf, type Remark } from "../common/report";
import type { Suspects } from "../common/suspects";
import { type Column, firstCellOf, NO_CODE, textOf } from "./column";

const SHOWN_BYTES = 200;
const SHOWN_CELLS = 8;

/** What the rules must know of a file. A format keeps one such object for as long as its layout holds. */
export interface Traits {
  linking: Linking;
  /**
   * - `input`: the user's own file.
   * - `output`: an output of ccf, in which no ID is a usual null marker or suspect.
   * - `declared`: the nodes of a size line, which only `--exclude` leaves out.
   * - `plain`: our own rows, in which nothing is trimmed, null or excluded.
   */
  source: "input" | "output" | "declared" | "plain";
  /** Whether the cells are UTF-8. Otherwise they are any bytes, and a no-break space is no padding. */
  isText: boolean;
  /** Set for text that a person may have edited in a spreadsheet, or that a program has printed for display. */
  display?: "sheet" | "printed";
  /** Whether each ID must be a number from 0, as in Matrix Market and DIMACS. */
  isNumbered?: boolean;
  /** Whether each row is a node of `--nodes` or `--exclude`. */
  isList?: boolean;
  /** Whether an empty cell is only a gap between the others, and so is not counted as a null. */
  hasGaps?: boolean;
  suspects?: Suspects;
}

/** Scores as text. Those that `areNumbers` were stored as numbers, and so are no null markers. */
export interface ScoreCells extends Column {
  areNumbers?: Uint8Array;
}

/** Where some rows come from. */
export interface Origin {
  kernel: Kernel;
  report: BlockReport;
  traits: Traits;
  /** What stands between two cells in a message. */
  joiner: string;
  /** From 0 at the block's start. */
  lineOf(row: number): number;
  /** Whether a message may quote the row's cells. They may not be the wanted ones, if the row is malformed. */
  mayShow?(row: number): boolean;
  /** The fault in the format's own words, or undefined if the row turns out to be no data, which it then counts. */
  blame?(row: number, fault: Fault): Fault | undefined;
}

export class Rows {
  /** 1 for each row that links nothing and counts for nothing. Undefined while there is none. */
  dropped: Uint8Array | undefined;

  constructor(
    readonly origin: Origin,
    readonly count: number,
    readonly columns: Column[],
    /** A missing score is NaN, or an absent cell. */
    readonly scores?: Float64Array | ScoreCells,
    /** The columns of `Traits.suspects`, with one cell for each row. Verdicts may come as numbers, as scores do. */
    readonly unused: (Float64Array | Column)[] = [],
  ) {}

  isDropped(row: number): boolean {
    return this.dropped !== undefined && this.dropped[row] === 1;
  }

  drop(row: number): void {
    this.dropped ??= new Uint8Array(this.count);
    this.dropped[row] = 1;
  }

  /** Drops a row as a bad line, unless it is dropped already. */
  reject(row: number, fault: Fault): void {
    if (this.isDropped(row)) return;
    const { origin } = this;
    const blamed = origin.blame ? origin.blame(row, fault) : fault;
    if (blamed) addBadLine(origin.report, origin.lineOf(row), () => ({ text: this.show(row), ...blamed }));
    this.drop(row);
  }

  /** Without `text`, the remark quotes the row. */
  remark(what: Remark, row: number, text?: string): void {
    addRemark(this.origin.report, what, this.origin.lineOf(row), (): string => text ?? this.show(row));
  }

  /** Reports an ID that shows one of the signs of a hazard. */
  suspect(sign: string, row: number, id: string): void {
    findingsOf(this.origin.report).ids.push({ sign, id, line: this.origin.lineOf(row) });
  }

  /** A row for a message. It has only the wanted cells, since the others may hold what no log should. */
  show(row: number): string {
    const { kernel, joiner, mayShow } = this.origin;
    if (mayShow?.(row) === false) return "";
    const { columns, scores } = this;
    const cells = [...columns, ...(scores === undefined || scores instanceof Float64Array ? [] : [scores])]
      .flatMap((column: Column): number[] => listCells(column, row))
      .filter((cell: number): boolean => kernel.words[cell + START] !== NOWHERE);
    const texts = cells.slice(0, SHOWN_CELLS).map((cell: number): string => textOf(kernel, cell, SHOWN_BYTES));
    return Buffer.from(texts.join(joiner).slice(0, SHOWN_BYTES), "latin1").toString();
  }
}

function listCells(column: Column, row: number): number[] {
  if (column.codes) return column.codes[row] === NO_CODE ? [] : [column.first + CELL_WORDS * column.codes[row]];
  const first = firstCellOf(column, row);
  const length = Math.min(SHOWN_CELLS, (firstCellOf(column, row + 1) - first) / CELL_WORDS);
  return Array.from({ length }, (_, index: number): number => first + CELL_WORDS * index);
}

/** Takes rows, and may change their cells. Their memory is the format's again when a call returns. */
export interface RowTaker {
  /** The cells must lie in its memory. */
  readonly kernel: Kernel;
  /** Rejects the bad rows, and links nothing. */
  check(rows: Rows): void;
  /** The same, and then links the others. */
  link(rows: Rows): void;
}
