// What the names of a file's columns give reason to look for in all its rows: verdicts, and two numberings.
import { findSidedPairs, wordsOf } from "./column-names";
import { ID_WORDS } from "./column-words";
import type { NumberingSuspicion } from "./findings";
import type { Linking } from "./linking";

/** Names are latin1. */
export interface Suspects {
  /** The unused columns that must be read for it: one for each of `verdicts`, and then the numbering's owners or the source. */
  columns: { index: number; name: string }[];
  verdicts: { column: string; isProbability: boolean }[];
  numbering?: NumberingSuspicion & { owners: Owners };
  /** A column of records that may name each row's table. Unless it `isSure`, the IDs must show that it does. */
  source?: { column: string; isSure: boolean };
}

/**
 * Whose numbering an ID belongs to.
 * - `sides`: its column's. `things` is the same, but only integers count, since equal text likely means one thing.
 * - `tables`, `families`: that of the value in a further column. Unlike tables, families share ranges of numbers.
 * - `groups`: as `things`, but a group may bear the ID of one of its own members.
 * - `ranges`: its column's, if the two columns' integers have ranges that one numbering would hardly give.
 */
export type Owners = "sides" | "things" | "tables" | "families" | "groups" | "ranges";

export interface SuspectQuestion {
  /** Empty for a column that cannot be read beside the IDs. */
  names: string[];
  /** The columns of the slots. */
  columns: number[];
  hasScore: boolean;
  linking?: Linking;
  /** The hazards that `--accept` does not name. */
  checked: string[];
  /** Whether a comment calls the graph bipartite, as KONECT's do. */
  isBipartite?: boolean;
  /** In a file with no header, the columns whose first cells read as verdicts. */
  verdictColumns?: number[];
}

const VERDICT_NAME = new RegExp(
  `^(z )?(is |are )?(a )?((true|gold|manual|human|final|predicted|pred|clerical|review|reviewer|edge|pair) )?(${[
    "(match|matched|matching|duplicate|dup|dupe|same|link|linked)( (label|status|flag|result|decision|prediction|entity|person))?",
    "predicate( id| modifier)?",
    "labels?|gold( standard)?|target|correct|verdict|decision|judge?ment|prediction|predicted|(ground )?truth|y( true| pred)?|class|accepted|confirmed",
  ].join("|")})$`,
);
/** In a table of records, `label` or `duplicate` describes the record. Only this says that it does not match its like. */
const RECORD_VERDICT_NAME = /^(z )?is (a )?match$/;
/** The sides of a pair of matches, which unlike those of `src,dst` have no meaning of their own. */
const NEUTRAL_SIDES = /^(l r|left right|1 2|a b)$/;
const TABLE_NAME = /^(([lr] ?table|(left|right) table|(table|dataset) [ab12lr])\b|(d|db|ds) [12]$)/;
const PROBABILITY_NAME = /^(match (probability|prob|proba)|clerical match score)$/;
/** Things that each have a numbering of their own. `friend` and `manager` are none, since they are users too. */
const THING =
  /^(account|actor|author|book|card|company|cookie|customer|device|item|movie|order|paper|product|session|song|store|user)$/;
const SURE_SOURCE = /^source (dataset|table|system)( name)?$/;
const POSSIBLE_SOURCE = /^((data |record )?source|dataset|system|table)( name)?$/;
const GROUP = /^(cluster|group|component|community|partition|block)$/;

type Numbering = Suspects["numbering"] & { columns?: number[] };

/** Undefined if there is nothing to look for. */
export function findSuspects(question: SuspectQuestion): Suspects | undefined {
  const { names, columns, hasScore, linking, checked } = question;
  const isRecords = linking?.mode === "records";
  const isNumberingOpen = !isRecords && checked.includes("numbering") && columns.length === 2 && !linking?.kinds;
  const found = isNumberingOpen
    ? (findTwoSides(question) ?? findOwnerColumns(question) ?? findNeutralSides(question))
    : undefined;
  // Whoever gives a score has said which rows link.
  const mayHaveVerdicts = checked.includes("verdicts") && !hasScore;
  const named = names.flatMap((name: string, index: number) => {
    const words = wordsOf(name.slice(name.lastIndexOf(".") + 1)).join(" ");
    const isProbability = !isRecords && PROBABILITY_NAME.test(words);
    return isProbability || (isRecords ? RECORD_VERDICT_NAME : VERDICT_NAME).test(words)
      ? [{ index, isProbability }]
      : [];
  });
  const unnamed = isRecords
    ? []
    : (question.verdictColumns ?? []).map((index: number) => ({ index, isProbability: false }));
  const verdicts = [...named, ...unnamed].filter(({ index }): boolean => mayHaveVerdicts && !columns.includes(index));
  const mayHaveSource = isRecords && checked.includes("numbering") && !linking.kinds;
  const source = mayHaveSource ? findSource(question) : undefined;
  if (!found && !source && verdicts.length === 0) return undefined;
  return {
    columns: [...verdicts.map(({ index }) => index), ...(found?.columns ?? (source ? [source.index] : []))].map(
      (index: number) => ({
        index,
        name: names[index] ?? "",
      }),
    ),
    verdicts: verdicts.map(({ index, isProbability }) => ({ column: referTo(names, index), isProbability })),
    numbering: found && { cause: found.cause, kinds: found.kinds, owners: found.owners },
    source: source && { column: referTo(names, source.index), isSure: source.isSure },
  };
}

/** Whether a column or a folder of this name may say which table a record is from. */
export function isSourceName(name: string): boolean {
  return [SURE_SOURCE, POSSIBLE_SOURCE].some((pattern: RegExp): boolean => pattern.test(wordsOf(name).join(" ")));
}

function findSource({ names, columns }: SuspectQuestion): { index: number; isSure: boolean } | undefined {
  const unused = [...names.keys()].filter((index: number) => !columns.includes(index) && isSourceName(names[index]));
  const sure = unused.find((index: number): boolean => SURE_SOURCE.test(wordsOf(names[index]).join(" ")));
  return unused.length > 0 ? { index: sure ?? unused[0], isSure: sure !== undefined } : undefined;
}

/** A column as an option takes it: by its name if that is plain and its own, or else by its number. */
function referTo(names: string[], index: number): string {
  const name = names[index] ?? "";
  return /^[a-z_~][\w .:~-]*$/i.test(name) && names.indexOf(name) === names.lastIndexOf(name) ? name : `${index + 1}`;
}

function findTwoSides({ names, columns, isBipartite }: SuspectQuestion): Numbering | undefined {
  const ends = columns.map((column: number): string => names[column] ?? "");
  const spaces = ends.map((name: string): string => /_ID\(([\w .-]{1,80})\)$/.exec(name)?.[1].trim() ?? "");
  const words = ends.map((name: string): string[] => wordsOf(name).filter((word: string) => !ID_WORDS.has(word)));
  const stems = words.map((list: string[]): string => list.join(" "));
  const isGroup = words.map((list: string[]): boolean => list.some((word: string): boolean => GROUP.test(word)));
  if (isBipartite) return { cause: "a comment calls the graph bipartite", kinds: "left,right", owners: "sides" };
  if (spaces[0] !== spaces[1]) {
    const kinds = spaces.includes("") ? "left,right" : spaces.join();
    return { cause: "the header names two ID spaces", kinds, owners: "sides" };
  }
  if (stems[0] === stems[1]) return undefined;
  if (stems.every((stem: string): boolean => TABLE_NAME.test(stem)))
    return { cause: "the ID columns name two tables", kinds: "left,right", owners: "sides" };
  if (stems.every((stem: string): boolean => THING.test(stem)))
    return { cause: "the ID columns name two kinds of things", kinds: stems.join(), owners: "things" };
  if (isGroup[0] === isGroup[1]) return undefined;
  const kinds = isGroup[0] ? "group,member" : "member,group";
  return { cause: "one ID column numbers groups and the other their members", kinds, owners: "groups" };
}

function findNeutralSides({ names, columns }: SuspectQuestion): Numbering | undefined {
  const [pair] = findSidedPairs(columns.map((column: number): string => names[column] ?? ""));
  if (!pair || !NEUTRAL_SIDES.test(pair.sides.join(" "))) return undefined;
  return { cause: "the ID columns may number two tables", kinds: "left,right", owners: "ranges" };
}

/** Splink's IDs are unique only within a dataset, and PLINK's within a family. */
function findOwnerColumns({ names, columns }: SuspectQuestion): Numbering | undefined {
  const pairs = names.length < 4 ? [] : findSidedPairs(names);
  const pair = pairs.find(({ stem }): boolean => /^(source dataset|dataset|fid)$/.test(stem.join(" ")));
  if (!pair || pair.columns.some((column: number): boolean => columns.includes(column))) return undefined;
  // Each ID goes with the owner of its own side, in whichever order the columns stand or were given.
  const sideOf = (column: number): number => pair.sides.findIndex((side) => wordsOf(names[column]).includes(side));
  const isCrossed = sideOf(columns[0]) < 0 ? columns[0] > columns[1] : sideOf(columns[0]) !== sideOf(pair.columns[0]);
  const owners = isCrossed ? pair.columns.toReversed() : pair.columns;
  const isFamily = pair.stem[0] === "fid";
  return {
    cause: `the IDs come from several ${isFamily ? "families" : "datasets"}`,
    kinds: owners.map((column: number): string => `@${referTo(names, column)}`).join(),
    owners: isFamily ? "families" : "tables",
    columns: owners,
  };
}
