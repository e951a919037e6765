// What detection is given, and what it gives back. Users' text is latin1, as in a `Layout`.
import type { InputFault } from "../../../lib/base/errors";
import type { Linking } from "../../../lib/formats/common/linking";
import type { Layout } from "../../../lib/formats/text/layout";
import type { InputOptions } from "../../base/input-options";
import type { NamedEncoding } from "../bytes/encodings";
import type { SampleRow } from "./sample";

/** The input options, checked. */
export interface InputSettings
  extends Pick<InputOptions, "format" | "header" | "minScore" | "maxScore" | "thresholds"> {
  /** Whether the edges that link are put in the order of their scores. */
  ordersScores?: boolean;
  separator?: string;
  quotes: boolean;
  /** Whether `--quotes` was given. */
  trustsQuotes: boolean;
  comments?: string[];
  encoding?: NamedEncoding;
  /** Names, or numbers from 1. */
  columns?: string[];
  /** Unless rows are plain edges. Its rows are a table's, so `format` is then not `cliques`. */
  linking?: Linking;
  /** For records: the kind of each input, if `--kinds` gives those; and the tables, once the files are listed. */
  inputKinds?: string[];
  tables?: InputTables;
  /** As `ReadOptions` has them. */
  dateSorts?: Set<string>;
  score?: string;
  nulls?: string[];
  maxBadLines: number;
  /** The hazards that `--accept` does not name. */
  checked: string[];
  /** As `--memory` gives it. */
  memory?: number;
}

export interface InputTables {
  /** The arguments. */
  inputs: string[];
  /** By the tables' numbers, the first file of each; and those numbers by the tables' names. */
  firsts: { path: string; depth?: number; input?: number }[];
  numbers: Map<string, number>;
  /** Whether their IDs are sampled, to see if they number their records apart. */
  areSampled: boolean;
}

/** All that a file hands on to the next, so that the parts of one table are read alike. A refresh stores it as JSON. */
export interface Precedent
  extends Pick<Layout, "kind" | "separator" | "columns" | "scoreColumn" | "minCells" | "maxCells"> {
  /** Of the file's name, without that of a compression. */
  ending: string;
  names?: string[];
  /** Whether it had rows below its header, by which its columns were chosen. */
  hasData: boolean;
  /** The cells that are read of its first row, if that is read as an edge but has only words. */
  firstWords?: string;
}

export interface Evidence {
  /** The file's first whole lines; `isWhole` if it has no others. */
  head: Buffer;
  isWhole: boolean;
  /** For messages. */
  name: string;
  ending: string;
  encoding: Layout["encoding"];
  settings: InputSettings;
  /** Of the last file that had rows. It is also the `sibling` if its name ends as this one's does. */
  previous?: Precedent;
  sibling?: Precedent;
}

/** A wanted column that a file lacks, or a field that its first rows do. */
export interface UnseenField {
  /** In lower case, and the same in every file. */
  name: string;
  /** What a parser reports if it finds the field. */
  slot: number;
  /** Set for JSON Lines, whose later rows may have it. */
  mayCome?: boolean;
  /** If no row of the input has it. */
  fault: InputFault;
  /** If it is set, that is no fault. */
  isOptional?: boolean;
}

export interface Detection {
  layout: Layout;
  /** The lines that are no data (a title, a header, a size line), in order. The reader blanks them out. */
  preamble: SampleRow[];
  /** The header's names, or those that the file takes from the part before it. */
  names?: string[];
  hasData: boolean;
  firstWords?: string;
  /** Whether the types of its ID columns fit a signed 64-bit integer. */
  hasInt64Ids?: boolean;
  unseenFields?: UnseenField[];
  /** Which of the names of `--id` it has, from 0. */
  idColumn?: number;
  /** Nodes 1 to this get rows. */
  declaredNodes?: number;
  /** With kinds, how many of those each has. */
  declaredSides?: number[];
  /** The numbers of edges that agree with a size line, or that would show that the first row is one. */
  statedEdges?: { counts: number[]; isCertain: boolean };
  /** How the file is read, each without the file's name. */
  notices: string[];
  /** What to do about bad lines, if the first rows show their cause. */
  remedy?: string;
}
