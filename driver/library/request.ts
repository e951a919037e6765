// JavaScript callers have no compiler, and a misspelt `minScore` would silently link too much.
import { usageError } from "../../lib/base/errors";
import { quote } from "../../lib/base/text";
import { INHERIT_RULES, type InheritRule } from "../../lib/generation/inherit";
import { ORDERS } from "../../lib/ids/order";
import { type InputOption, type InputOptions, listInputOptions } from "../base/input-options";
import type { Progress } from "../base/log";
import { ALGORITHMS, FILE_FORMATS, OUTPUT_FORMATS, RUNNERS, type RunOptions } from "../base/run-options";

export interface Controls {
  /** Stops the work and its jobs, and rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: Pick<Progress, "step" | "fraction">) => void;
}

/** The options whose flags take a list, and what parts its items there. */
const SEPARATORS = { columns: ",", kinds: ",", linkOn: ",", atMostOne: ",", labelColumns: ",", id: "/" } as const;

type ListName = keyof typeof SEPARATORS;

/** A list as its flag takes it, or as an array. A column may be given by its number. */
type List = string | readonly (string | number)[];

/** A request whose lists are all as their flags take them. */
type Joined<Request> = { [Name in keyof Request]: Name extends ListName ? string : Request[Name] };

/** The flags of `ccf run`, in camel case. */
export interface RunRequest
  extends Omit<RunOptions, "dryRun" | ListName>,
    Partial<Record<Exclude<ListName, "labelColumns">, List>>,
    Controls {
  /** The output folder. The library never prints, so there must be one. */
  output: string;
}

/** The flags of `ccf refresh`, in camel case. */
export interface RefreshRequest extends Omit<RunRequest, "output" | "overwrite"> {
  state: string;
  keep?: number;
  full?: boolean;
  lastingIds?: boolean;
  seedIds?: string;
  inherit?: InheritRule;
}

/** The arguments of `ccf lookup`. */
export interface LookupRequest extends Pick<Controls, "signal">, Pick<InputOptions, "accept"> {
  ids: string[];
  labels: string;
  labelColumns?: List;
  members?: boolean;
  entity?: boolean;
  /** The `ids` are values of this key. */
  key?: string;
}

/** The arguments of `ccf export`. */
export interface ExportRequest extends Pick<RunRequest, "output" | "overwrite" | "writeAs" | "accept">, Controls {
  /** An output, or the state of a refresh. */
  labels: string;
}

type Rule = [expected: string, isValid: (value: unknown) => boolean];

const TEXT: Rule = ["a string", (value) => typeof value === "string"];
const FLAG: Rule = ["true or false", (value) => typeof value === "boolean"];
const TEXTS: Rule = ["an array of strings", (value) => Array.isArray(value) && value.every(TEXT[1])];

function from(least: number): Rule {
  return [`a whole number, ${least} or more`, (value) => Number.isSafeInteger(value) && (value as number) >= least];
}

function oneOf(names: readonly string[]): Rule {
  return [`one of ${names.join(", ")}`, (value) => names.includes(value as string)];
}

function someOf(names: readonly string[]): Rule {
  return [`an array with any of ${names.join(", ")}`, (value) => Array.isArray(value) && value.every(oneOf(names)[1])];
}

function ruleOf({ type, choices }: InputOption): Rule {
  if (type === "names") return someOf(choices ?? []);
  const number: Rule = ["a number", Number.isFinite];
  const numbers: Rule = ["an array of numbers", (value) => Array.isArray(value) && value.every(Number.isFinite)];
  const code: Rule = ["a string or a whole number", (value) => TEXT[1](value) || Number.isSafeInteger(value)];
  return choices
    ? oneOf(choices)
    : { text: TEXT, path: TEXT, texts: TEXTS, switch: FLAG, number, numbers, count: from(0), code }[type];
}

const INPUT_RULES = Object.fromEntries(listInputOptions().map(([name, option]) => [name, ruleOf(option)]));

const RULES: Record<keyof RunRequest & keyof RefreshRequest, Rule> = {
  ...(INPUT_RULES as Record<keyof InputOptions, Rule>),
  inputs: TEXTS,
  order: oneOf(ORDERS),
  omitRoots: FLAG,
  outputFormat: oneOf(OUTPUT_FORMATS),
  writeAs: oneOf(FILE_FORMATS),
  maxComponentSize: from(1),
  summary: TEXT,
  metrics: TEXT,
  metricsLabels: TEXTS,
  runner: oneOf(RUNNERS),
  algorithm: oneOf(ALGORITHMS),
  memory: from(1),
  reducers: from(1),
  localLimit: from(0),
  maxIterations: from(1),
  compressEvery: from(0),
  defines: TEXTS,
  streamingJar: TEXT,
  node: TEXT,
  shipNode: FLAG,
  workDir: TEXT,
  keepWork: FLAG,
  resume: FLAG,
  signal: ["an AbortSignal", (value) => value instanceof AbortSignal],
  onProgress: ["a function", (value) => typeof value === "function"],
};

/** An item that held the separator would silently become two. */
function joinList(name: ListName, items: unknown[]): string {
  const separator = SEPARATORS[name];
  const isItem = (item: unknown): boolean =>
    Number.isSafeInteger(item) || (typeof item === "string" && !item.includes(separator));
  if (items.length > 0 && items.every(isItem)) return items.join(separator);
  const remedy = `Give a column whose name has a ${quote(separator)} by its number.`;
  throw usageError(`${name} must be a string, or an array of one or more names or numbers. ${remedy}`);
}

function checkOptions<T extends object>(request: T, caller: string, rules: Record<keyof T, Rule>): Joined<T> {
  const entries = Object.entries(request ?? {}).map(([name, given]): [string, unknown] => {
    if (!Object.hasOwn(rules, name)) throw usageError(`${caller} has no option ${quote(name)}.`);
    const isList = Object.hasOwn(SEPARATORS, name);
    const value = isList && Array.isArray(given) ? joinList(name as ListName, given) : given;
    const [expected, isValid] = rules[name as keyof T];
    if (value === undefined || isValid(value)) return [name, value];
    throw usageError(`${name} must be ${expected}${isList ? " or an array" : ""}.`);
  });
  return Object.fromEntries(entries) as Joined<T>;
}

export function checkRun(given: RunRequest): Joined<RunRequest> {
  const request = checkOptions(given, "run", { ...RULES, output: TEXT, overwrite: FLAG });
  if (request.inputs?.length && request.output) return request;
  throw usageError("run needs `inputs`, an array of paths, and `output`, a new folder.");
}

export function checkRefresh(given: RefreshRequest): Joined<RefreshRequest> {
  const entities = { lastingIds: FLAG, seedIds: TEXT, inherit: oneOf(INHERIT_RULES) };
  const request = checkOptions(given, "refresh", { ...RULES, ...entities, state: TEXT, keep: from(1), full: FLAG });
  if (request.inputs?.length && request.state) return request;
  throw usageError("refresh needs `inputs`, an array of paths, and `state`, a folder.");
}

export function checkLookup(given: LookupRequest): Joined<LookupRequest> {
  const { signal, accept } = RULES;
  const rules = {
    ids: TEXTS,
    labels: TEXT,
    labelColumns: TEXT,
    members: FLAG,
    entity: FLAG,
    key: TEXT,
    signal,
    accept,
  };
  const request = checkOptions(given, "lookup", rules);
  if (request.ids && request.labels) return request;
  throw usageError("lookup needs `ids`, an array of strings, and `labels`, a path.");
}

export function checkExport(given: ExportRequest): ExportRequest {
  const { signal, onProgress, accept, writeAs } = RULES;
  const rules = { labels: TEXT, output: TEXT, overwrite: FLAG, writeAs, accept, signal, onProgress };
  const request = checkOptions(given, "exportLabels", rules);
  if (request.labels && request.output) return request;
  throw usageError("exportLabels needs `labels`, the path of an output or a state, and `output`, a new folder.");
}
