// What the names of a file's columns give reason to look for in all its rows: verdicts, and two numberings.
import { findSidedPairs, wordsOf } from "./column-names";
import { ID_WORDS } from "./column-words";
import type { NumberingSuspicion } from "./findings";
import type { Linking } from "./linking";

/** Names are latin1. */
export interface Suspects {
  /** The unused columns that must be read for it: one for each of `verdicts`, and then any of the numbering's owners. */
  columns: { index: number; name: string }[];
  verdicts: { column: string; isProbability: boolean }[];
  numbering?: NumberingSuspicion & { owners: Owners };
}

/**
 * Whose numbering an ID belongs to.
 * - `sides`: its column's. `things` is the same, but only integers count, since equal text likely means one thing.
 * - `tables`, `families`: that of the value in a further column. Unlike tables, families share ranges of numbers.
 * - `groups`: as `things`, but a group may bear the ID of one of its own members.
 */
export type Owners = "sides" | "things" | "tables" | "families" | "groups";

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
}

const VERDICT_NAME = new RegExp(
  `^(z )?(is |are )?(a )?((true|gold|manual|human|final|predicted|pred|clerical|review|reviewer|edge|pair) )?(${[
    "(match|matched|matching|duplicate|dup|dupe|same|link|linked)( (label|status|flag|result|decision|prediction|entity|person))?",
    "labels?|gold( standard)?|target|correct|verdict|decision|judge?ment|prediction|predicted|(ground )?truth|y( true| pred)?|class|accepted|confirmed",
  ].join("|")})$`,
);
const PROBABILITY_NAME = /^(match (probability|prob|proba)|clerical match score)$/;
/** Things that each have a numbering of their own. `friend` and `manager` are none, since they are users too. */
const THING =
  /^(account|actor|author|book|card|company|cookie|customer|device|item|movie|order|paper|product|session|song|store|user)$/;
const GROUP = /^(cluster|group|component|community|partition|block)$/;

type Numbering = Suspects["numbering"] & { columns?: number[] };

/** Undefined if there is nothing to look for. */
export function findSuspects(question: SuspectQuestion): Suspects | undefined {
  const { names, columns, hasScore, linking, checked } = question;
  if (linking?.mode === "records") return undefined;
  const isNumberingOpen = checked.includes("numbering") && columns.length === 2 && !linking?.kinds;
  const found = isNumberingOpen ? (findTwoSides(question) ?? findOwnerColumns(question)) : undefined;
  // Whoever gives a score has said which rows link.
  const verdicts = (checked.includes("verdicts") && !hasScore ? names : []).flatMap((name: string, index: number) => {
    const words = wordsOf(name.slice(name.lastIndexOf(".") + 1)).join(" ");
    const isProbability = PROBABILITY_NAME.test(words);
    return (isProbability || VERDICT_NAME.test(words)) && !columns.includes(index) ? [{ index, isProbability }] : [];
  });
  if (!found && verdicts.length === 0) return undefined;
  return {
    columns: [...verdicts.map(({ index }) => index), ...(found?.columns ?? [])].map((index: number) => ({
      index,
      name: names[index],
    })),
    verdicts: verdicts.map(({ index, isProbability }) => ({ column: referTo(names, index), isProbability })),
    numbering: found && { cause: found.cause, kinds: found.kinds, owners: found.owners },
  };
}

/** A column as an option takes it: by its name if that is plain and its own, or else by its number. */
function referTo(names: string[], index: number): string {
  const name = names[index];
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
  if (stems.every((stem: string): boolean => /^([lr] ?table|(left|right) table|table [ab12lr])\b/.test(stem)))
    return { cause: "the ID columns name two tables", kinds: "left,right", owners: "sides" };
  if (stems.every((stem: string): boolean => THING.test(stem)))
    return { cause: "the ID columns name two kinds of things", kinds: stems.join(), owners: "things" };
  if (isGroup[0] === isGroup[1]) return undefined;
  const kinds = isGroup[0] ? "group,member" : "member,group";
  return { cause: "one ID column numbers groups and the other their members", kinds, owners: "groups" };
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
