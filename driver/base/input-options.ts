// The one list of the input options. Their type, their flags, the library's checks, the flags that --dry-run prints
// and what a refresh compares all follow from it.
import { ACCEPTABLE } from "./accept";
import type { OptionGroup } from "./option-groups";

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
  /** Where `--help` lists it. */
  group: OptionGroup;
  /** The commands whose `--help` lists it, if only some can use it. */
  commands?: readonly string[];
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
    group: "reading",
    value: "format",
    choices: ["edges", "cliques", "sif", "mtx", "dimacs", "parquet", "jsonl"],
    help: "detected, except for cliques, which links all IDs of a line",
  },
  sep: { type: "text", group: "reading", value: "char", help: "the separator between cells, such as , or '\\t'" },
  header: {
    type: "switch",
    group: "reading",
    help: "the first row of each file names the columns",
    helpIfOff: "the first row is an edge",
  },
  quotes: {
    type: "switch",
    group: "reading",
    help: "quoted cells may hold lines that look like rows",
    helpIfOff: "double quotes are only text",
    fallback: true,
  },
  comment: { type: "text", group: "reading", value: "chars", help: "the characters that start a comment; '' for none" },
  encoding: {
    type: "text",
    group: "reading",
    value: "name",
    help: "such as utf-8, utf-16 or windows-1252; `bytes` leaves IDs untouched",
  },
  columns: {
    type: "text",
    group: "common",
    value: "a,b",
    help: "the two ID columns, by name or number from 1",
  },
  kinds: {
    type: "text",
    group: "records",
    value: "a,b",
    help: "name each table, so that its IDs become KIND:ID",
  },
  id: {
    type: "text",
    group: "records",
    value: "column",
    help: "the column with the ID of each record",
  },
  linkOn: {
    type: "text",
    group: "records",
    value: "keys",
    help: "the keys, such as email,phone/mobile,name+born",
  },
  countryCode: {
    type: "code",
    group: "records",
    value: "digits",
    help: "the country of phone numbers that start with 0",
  },
  listSep: { type: "text", group: "records", value: "text", help: "cut each cell of a key into several values" },
  score: { type: "text", group: "scores", value: "column", help: "the column with the score of each edge" },
  minScore: { type: "number", group: "scores", value: "x", help: "link only at this score or more" },
  maxScore: { type: "number", group: "scores", value: "x", help: "link only at this score or less, as for distances" },
  thresholds: {
    type: "numbers",
    group: "scores",
    commands: ["run", "verify"],
    value: "x,...",
    help: "label at each of these values of --min-score",
  },
  maxDegree: {
    type: "count",
    group: "rules",
    value: "n",
    help: "ignore nodes and values with more than n links",
  },
  atMostOne: {
    type: "text",
    group: "rules",
    value: "name,...",
    help: "allow a component one value of that column or kind",
  },
  apart: { type: "path", group: "rules", value: "path", help: "pairs of IDs that must not share a component" },
  together: { type: "path", group: "rules", value: "path", help: "pairs of IDs that must share a component" },
  splitAbove: { type: "count", group: "rules", value: "n", help: "cut the weakest links of larger components" },
  details: {
    type: "switch",
    group: "rules",
    commands: ["run", "refresh"],
    help: "also write the tables _cuts and _components",
  },
  labelBy: {
    type: "text",
    group: "rows",
    commands: ["run", "verify"],
    value: "column[:min]",
    help: "a component's label is the record with the greatest value there, or the least",
  },
  nodes: { type: "path", group: "rows", value: "path", help: "IDs (first column) that get a row even with no edge" },
  exclude: { type: "path", group: "rules", value: "path", help: "a file of IDs or COLUMN=VALUE to leave out" },
  null: {
    type: "texts",
    group: "reading",
    value: "token",
    help: "a cell that means no ID; repeatable (default: empty, \\N, NULL, null)",
  },
  maxBadLines: {
    type: "count",
    group: "reading",
    value: "n",
    help: "how many malformed lines may be skipped (default: 0)",
    fallback: 0,
  },
  strict: {
    type: "switch",
    group: "reading",
    help: "any warning about the input is an error (exit 3), and nothing is published",
  },
  accept: {
    type: "names",
    group: "reading",
    value: "name,...",
    choices: ACCEPTABLE,
    help: "confirm what would otherwise be refused",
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
