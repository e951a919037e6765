// How one file is read. Its text (separator, markers, names) is held as latin1: one character a byte.
import { CR, LF } from "../../base/bytes";
import type { Suspects } from "../common/suspects";

/** As a separator: any run of spaces and TABs. */
export const BLANKS = " ";

export const COMMENT_MARKERS = "#%";

export function isMarker(byte: number): boolean {
  return byte === 0x23 || byte === 0x25;
}

export function isBreak(byte: number): boolean {
  return byte === LF || byte === CR;
}

/** What decides where a file's records and cells end. */
export interface Dialect {
  /** Empty if a line is one cell. */
  separator: string;
  quotes: boolean;
  /** What a comment starts with. Undefined: `#` or `%`, unless the line looks like data. */
  comments?: string[];
}

/** How the bytes of an ID become UTF-8. */
export interface Encoding {
  /**
   * - `decoded`: the file has been turned into UTF-8, with U+FFFD for what was not valid.
   * - `formulas`: as `bytes`, but for cells such as `="007"`, which `--write-as excel` makes.
   */
  kind: "utf8" | "bytes" | "code-page" | "decoded" | "formulas";
  /** For `code-page`: the characters of bytes 128 to 255, with U+FFFD where there is none. */
  upperHalf?: string;
}

/** How the rows of a file differ from its comments that have no blank after their marker, such as `#made today`. */
export interface RowShape {
  /** The number of cells, unless it varies. */
  width?: number;
  startsWithIntegers: boolean;
}

export interface Layout extends Dialect {
  /**
   * - `numbered`: the entries of Matrix Market and DIMACS.
   * - `list`: one node a row.
   * - `plain`: our own `a TAB b` rows, in which nothing is trimmed, null or excluded.
   */
  kind: "edges" | "cliques" | "numbered" | "list" | "plain";
  encoding: Encoding;
  /** The ID columns from 0, or with a `Linking` the column of each slot. Empty for cliques of all cells. */
  columns: number[];
  scoreColumn?: number;
  suspects?: Suspects;
  /** A row has at least `minCells` cells, and no filled one after the first `maxCells`. */
  minCells: number;
  maxCells: number;
  /** The letters that may stand before a `numbered` edge, the file's usual one first. */
  prefixes?: string;
  /** Title and header lines, which are dropped wherever they come again. */
  headings: string[];
  /** The header's cells in the ID columns. A row that has them is a header too. */
  idNames?: string[];
  /** The same for the score column, if it has a name. */
  scoreName?: string;
  /** With a header, a row that has more than `maxCells` cells is a bad line even if the last ones are empty. */
  hasHeader?: boolean;
  /** Set in place of `comments`: a line that starts with `#` or `%` is a comment only if it has fewer cells than the header. */
  hasShortComments?: boolean;
  /** With `hasShortComments`: the first file has comments above its header, so those that are read in place may too. */
  startsWithComments?: boolean;
  /** Quotes may hold lines that look like whole rows, as `--quotes` says. */
  trustsQuotes?: boolean;
  /** Set if the file starts with such comments. */
  rowShape?: RowShape;
  /** For cliques: the columns that hold no ID, such as SIF's relation or a pandas index. */
  skippedColumns?: number[];
  /** A table that a program printed, with rules and footers among its rows. */
  isPrinted?: boolean;
  /** Its rows start with integers, so a few that start with a letter may be headers or notes. */
  isNumeric?: boolean;
  /** An output of ccf, in which no ID is a usual null marker or suspect. */
  isVerbatim?: boolean;
  /**
   * For files that share a layout unseen: which first rows, if not headings, are bad lines since their file's columns
   * may be others. Those of usual column names; those too whose IDs are words; or all.
   */
  refusesHeaders?: "usual" | "text" | "any";
}

export const ANY_WIDTH: number = 2 ** 30;

export const PLAIN_LAYOUT: Layout = {
  kind: "plain",
  separator: "\t",
  quotes: false,
  comments: [],
  encoding: { kind: "bytes" },
  columns: [0, 1],
  minCells: 2,
  maxCells: 2,
  headings: [],
};

/** The same rows with an entity after the two IDs. */
export const ENTITY_LAYOUT: Layout = { ...PLAIN_LAYOUT, minCells: 3, maxCells: 3 };

/** Text as its UTF-8 bytes, the form in which cells are compared. */
export function toByteString(text: string): string {
  return Buffer.from(text).toString("latin1");
}

export function toBytes(byteString: string): Buffer {
  return Buffer.from(byteString, "latin1");
}
