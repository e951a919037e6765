// How a Parquet file is read, as plain data. Names are latin1 strings of their UTF-8 bytes.
import type { ParquetType } from "hyparquet";
import { MiB } from "../../base/bytes";
import { findPandasIndex } from "../common/column-names";
import { type FileTable, type Linking, linkingOf } from "../common/linking";
import type { Fault } from "../common/report";
import { findSuspects, type SuspectQuestion, type Suspects } from "../common/suspects";
import type { Encoding } from "../text/layout";

/** About how much the values of a range of rows take, as text or as pairs. */
export const RANGE_BYTES: number = MiB;

/** The largest page or footer that a process of this much memory reads. */
export function limitPages(memory: number): number {
  return Math.floor(Math.min(512 * MiB, Math.max(16 * MiB, memory / 8)));
}

/** What a codec in WebAssembly takes of its memory besides a page. */
export const CODEC_OWN_BYTES: number = 4 * MiB;

export const NOT_PARQUET = "it does not start as a Parquet file does";

/** Whether a file starts as Parquet does. An ID may start with `PAR1` too, but no control byte follows that. */
export function isParquet(head: Buffer): boolean {
  return /^PAR[1E]($|.*[\0\x02-\x08\x0e-\x19])/s.test(head.toString("latin1", 0, 16));
}

/** What a column's values stand for. A `decimal` is stored as an integer or as big-endian bytes. */
export type Meaning =
  "signed" | "unsigned" | "decimal" | "float" | "text" | "uuid" | "date" | "timestamp" | "boolean" | "other";

/** A leaf of the schema. */
export interface Column {
  /** With dots, and without the levels that only make a list. */
  name: string;
  type: ParquetType;
  /** Of a stored value in bytes; 0 if each has its own. */
  width: number;
  meaning: Meaning;
  /** For messages. */
  typeName: string;
  /** The digits after the point, of a decimal or of a timestamp's seconds. */
  scale: number;
  fitsInt64: boolean;
  maxDefinition: number;
  maxRepetition: number;
  /** For the `key=value` of a folder, which the file does not store: every row's value. */
  constant?: string | null;
  /** Set, with a constant of null, for a key's column that the file lacks. */
  isLacking?: boolean;
  /** For a field of objects in lists: the fields above it that lie in a list, each with its repetition level. */
  parents?: [name: string, repetition: number][];
}

/** How one process reads pages. */
export interface PageReading {
  /** The bundle that does it, which no run on text loads. */
  bundle: string;
  maxPageBytes: number;
}

export interface ParquetLayout extends PageReading {
  format: "parquet";
  kind: "edges" | "cliques" | "list";
  /** One for each slot, then the score's if `hasScore`, and then those of `suspects`. */
  columns: Column[];
  hasScore: boolean;
  suspects?: Suspects;
  encoding: Encoding;
  /** An output of ccf, in which no ID is a usual null marker or suspect. */
  isVerbatim: boolean;
  table?: FileTable;
}

/** A column that the file does not store, with one value for all its rows. */
export function makeConstant(name: string, constant: string | null): Column {
  const levels = { maxDefinition: 0, maxRepetition: 0 };
  return {
    name,
    type: "BYTE_ARRAY",
    width: 0,
    meaning: "text",
    typeName: "STRING",
    scale: 0,
    fitsInt64: false,
    ...levels,
    constant,
  };
}

/** pandas adds a frame's index unasked, and one clique of all columns would link the rows' numbers too. */
export function withoutIndex(columns: Column[]): Column[] {
  const index = findPandasIndex(columns.map(({ name }: Column): string => name));
  return columns.filter((_, at: number): boolean => !index.includes(at));
}

/** Adds what the names of `all` the file's columns give reason to look for. */
export function withSuspects(
  layout: ParquetLayout,
  all: Column[],
  { linking, checked }: Pick<SuspectQuestion, "linking" | "checked">,
): ParquetLayout {
  const { kind, hasScore, isVerbatim } = layout;
  if (kind !== "edges" || isVerbatim) return layout;
  const isReadable = (column: Column): boolean =>
    layout.columns.includes(column) ||
    (column.meaning !== "other" && column.maxRepetition === 0 && !("constant" in column));
  const names = all.map((column: Column): string => (isReadable(column) ? column.name : ""));
  const columns = layout.columns.slice(0, hasScore ? -1 : undefined).map((column: Column) => all.indexOf(column));
  const suspects = findSuspects({ names, columns, hasScore, linking, checked });
  const unused = suspects?.columns.map(({ index }): Column => all[index]) ?? [];
  return { ...layout, suspects, columns: [...layout.columns, ...unused] };
}

/** The columns of the slots and of the score. */
export function listUsedColumns({ columns, suspects }: ParquetLayout): Column[] {
  return columns.slice(0, columns.length - (suspects?.columns.length ?? 0));
}

export function hasInt64Ids(layout: ParquetLayout, given: Linking | undefined): boolean {
  const { idSlots, kinds } = linkingOf(layout, given);
  return !kinds && layout.columns.slice(0, idSlots).every(({ fitsInt64 }: Column): boolean => fitsInt64);
}

/** A column of the first file, to be found in the others: by its number from 1 if it was given so, or else by name. */
export interface WantedField {
  name: string;
  number?: number;
  /** Set for a key's column, and for one of a Delta Lake table, which is null in the files that are older than it. */
  mayBeAbsent?: boolean;
  /** Set if the first file lacks it. A mapper then reports whether another has it. */
  isUnseen?: boolean;
}

export interface ParquetSplitLayout
  extends Omit<ParquetLayout, "columns" | "suspects">,
    Pick<SuspectQuestion, "checked"> {
  fields: WantedField[];
}

/** A task finds the bundle in its working folder. */
export const TASK_READING = { bundle: "parquet.cjs" } as const;

/** A file's first rows as text. */
export interface ParquetSample {
  rows: string[][];
  isWhole: boolean;
}

/** What `footer-mapper` tells, as JSON in pieces of base64. `tail` is the file from its footer on, as base64 too. */
export type FooterReport = { size: number; tail: string; sample: ParquetSample } | { refusal: Fault };
export interface FooterNote {
  piece: string;
}

/** Where one column's pages of one row group lie. */
export interface Chunk {
  start: number;
  end: number;
  codec: string;
  /** With nulls and empty lists. */
  values: number;
  /** After decompression. */
  bytes: number;
}

/** A block of a Parquet file: some rows of one row group. The thread that parses it reads their pages. */
export interface RowRange {
  fd: number;
  /** Differs for any two row groups that a process reads. */
  group: number;
  /** By the layout's columns; null for a constant. */
  chunks: (Chunk | null)[];
  groupRows: number;
  /** Within the row group, from 0. `to` is not included. */
  from: number;
  to: number;
  /** The file's rows before the row group. */
  rowsBefore: number;
}
