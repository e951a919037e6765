/** How to read the input. What is left out is detected. */
export interface InputOptions {
  format?: "edges" | "cliques" | "mtx" | "dimacs";
  sep?: string;
  header?: boolean;
  /** The characters that start a comment; empty for none. */
  comment?: string;
  encoding?: string;
  /** False if quotes are only text. */
  quotes?: boolean;
  /** The two ID columns, as `A,B`: header names, or numbers from 1. */
  columns?: string;
  score?: string;
  minScore?: number;
  /** A file of IDs that get a row even with no edge. */
  nodes?: string;
  /** A file of IDs that link nothing and get no row. */
  exclude?: string;
  /** Replaces the default null markers. */
  null?: string[];
  maxBadLines?: number;
}
