// The one list of the input options. Their type, their flags, the library's checks, the flags that --dry-run prints
// and what a refresh compares all follow from it.
import { ACCEPTABLE } from "./accept";

interface ValueTypes {
  text: string;
  /** A file, whose content a refresh watches. */
  path: string;
  /** A repeatable option. */
  texts: string[];
  /** Any of its `choices`, with commas between them or by repeating the option. */
  names: string[];
  number: number;
  numbers: number[];
  count: number;
  /** Digits, which a program may give as a number. */
  code: string | number;
  switch: boolean;
}

export interface InputOption {
  type: keyof ValueTypes;
  /** What `--help` calls the value. */
  value?: string;
  choices?: readonly string[];
  help?: string;
  /** The help of a switch's `--no-` form, if it has one. */
  helpIfOff?: string;
  /** What leaving it out means, where that is a value too. */
  fallback?: boolean | number;
  /** It only decides whether a run goes on, so a refresh does not recompute when it comes or goes. */
  changesNoLabel?: boolean;
}

const INPUT_OPTIONS = {
  format: {
    type: "text",
    value: "format",
    choices: ["edges", "cliques", "sif", "mtx", "dimacs", "parquet", "jsonl"],
    help: "`cliques` (all IDs of a line are linked) is never guessed",
  },
  sep: { type: "text", value: "char", help: "the separator between cells, such as , or '\\t'" },
  header: {
    type: "switch",
    help: "the first row of each file names the columns",
    helpIfOff: "the first row is an edge",
  },
  quotes: {
    type: "switch",
    help: "quoted cells may hold lines that look like rows",
    helpIfOff: "double quotes are only text",
    fallback: true,
  },
  comment: { type: "text", value: "chars", help: "the characters that start a comment; '' for none" },
  encoding: {
    type: "text",
    value: "name",
    help: "such as utf-8, utf-16 or windows-1252; `bytes` leaves IDs untouched",
  },
  columns: {
    type: "text",
    value: "a,b",
    help: "the two ID columns, or any number for cliques; by name or by number from 1",
  },
  kinds: {
    type: "text",
    value: "a,b",
    help: "keeps numberings apart, as KIND:ID; a word for each ID column, or with --id for each input; or @COLUMN",
  },
  id: {
    type: "text",
    value: "column",
    help: "each row is a record with this ID; of a/b, the first that a file has; needs --link-on",
  },
  linkOn: {
    type: "text",
    value: "keys",
    help: "records that share a key's value are linked, as in email,phone/mobile,name+born:dmy",
  },
  countryCode: { type: "code", value: "digits", help: "the country of phone numbers that start with 0, such as 44" },
  listSep: { type: "text", value: "text", help: "cuts each cell of a key into several values; '' if none is a list" },
  score: { type: "text", value: "column", help: "the column that --min-score, --max-score and --thresholds test" },
  minScore: { type: "number", value: "x", help: "an edge links only at this score or more; its ends stay as nodes" },
  maxScore: { type: "number", value: "x", help: "an edge links only at this score or less, as for distances" },
  thresholds: {
    type: "numbers",
    value: "x,...",
    help: "run, verify: up to 16 values of --min-score, with a column of labels for each",
  },
  maxDegree: {
    type: "count",
    value: "n",
    help: "a node with more neighbours, or a value that more records share, links nothing",
  },
  atMostOne: {
    type: "text",
    value: "name,...",
    help: "no component may hold two values of that column, or two nodes of that kind",
  },
  apart: { type: "path", value: "path", help: "pairs of IDs that no component may hold both of" },
  together: { type: "path", value: "path", help: "pairs of IDs that link before all else, whatever their score" },
  splitAbove: { type: "count", value: "n", help: "no component may have more nodes; the weakest links are cut" },
  details: { type: "switch", help: "run, refresh: add the tables _cuts and _components to the output" },
  labelBy: {
    type: "text",
    value: "column[:min]",
    help: "run, verify: a component's label is the record with the greatest value there, or the least",
  },
  nodes: { type: "path", value: "path", help: "IDs (first column) that get a row even with no edge" },
  exclude: { type: "path", value: "path", help: "IDs or COLUMN=VALUE, one a line, that link nothing and get no row" },
  null: {
    type: "texts",
    value: "token",
    help: "a cell that means no ID; repeatable (default: empty, \\N, NULL, null)",
  },
  maxBadLines: { type: "count", value: "n", help: "how many malformed lines may be skipped (default: 0)", fallback: 0 },
  strict: { type: "switch", help: "any warning about the input is an error (exit 3), and nothing is published" },
  accept: {
    type: "names",
    value: "name,...",
    choices: ACCEPTABLE,
    help: "confirms what would otherwise be refused; repeatable",
    changesNoLabel: true,
  },
} as const satisfies Record<string, InputOption>;

type ValueOf<Option extends InputOption> = Option extends { choices: readonly (infer Choice)[] }
  ? Option["type"] extends "names"
    ? Choice[]
    : Choice
  : ValueTypes[Option["type"]];

/** How to read the input. Each is the flag of the same name, and what is left out is detected. */
export type InputOptions = { -readonly [Name in keyof typeof INPUT_OPTIONS]?: ValueOf<(typeof INPUT_OPTIONS)[Name]> };

export function listInputOptions(): [keyof InputOptions, InputOption][] {
  return Object.entries(INPUT_OPTIONS) as [keyof InputOptions, InputOption][];
}

/** The options that name files beside the input. */
export const LIST_OPTIONS = ["nodes", "exclude", "apart", "together"] as const;

/** The paths of those that are given. */
export function listOptionPaths(options: InputOptions): string[] {
  return LIST_OPTIONS.flatMap((name) => options[name] ?? []);
}

/** `minScore` as `--min-score`, or as `--no-min-score`. */
export function flagOf(name: string, isOn = true): string {
  return `--${isOn ? "" : "no-"}${name.replace(/[A-Z]/g, (capital: string): string => `-${capital.toLowerCase()}`)}`;
}

/** The words of a command line that gives these input options. */
export function toInputFlags(options: InputOptions): string[] {
  return listInputOptions().flatMap(([name, { type, help, helpIfOff }]): string[] => {
    const value = options[name];
    if (value === undefined) return [];
    if (type === "switch") return (value ? help : helpIfOff) ? [flagOf(name, value === true)] : [];
    return [value].flat().flatMap((each): string[] => [flagOf(name), String(each)]);
  });
}
