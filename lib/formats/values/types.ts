// The types by which a key's values are compared. To add one, add it to `VALUE_TYPES`: its suffix, the names that get
// it, the notice and `--exclude` follow from that. A refresh stores compared values, so whoever changes what a type
// gives, or which names get it, must raise `COMPARISON_VERSION`.
import type { Column } from "../columns/column";
import { wordsOf } from "../common/column-names";
import { columnOfTexts, copyColumn, type Reading } from "./cells";
import { compareDates } from "./date";
import { comparePhones } from "./phone";
import { foldText } from "./text";

export const COMPARISON_VERSION = 1;

interface ValueType {
  /** The words of a column's name that give it. */
  words: string;
  /** Gives the cells that have a value the text by which they are compared. Absent if that is their own. */
  compare?(column: Column, reading: Reading): void;
}

const VALUE_TYPES = {
  exact: { words: "id hash md5 sha" },
  text: { words: "email mail name first last surname address street city company", compare: foldText },
  phone: { words: "phone telephone mobile tel fax", compare: comparePhones },
  date: {
    words: "born birth birthday dob date",
    compare: (column, reading) => compareDates(column, reading, "unknown"),
  },
  dmy: { words: "", compare: (column, reading) => compareDates(column, reading, "dmy") },
  mdy: { words: "", compare: (column, reading) => compareDates(column, reading, "mdy") },
} as const satisfies Record<string, ValueType>;

export type TypeName = keyof typeof VALUE_TYPES;

export const TYPE_NAMES = Object.keys(VALUE_TYPES) as TypeName[];

const TYPE_OF_WORD: Map<string, TypeName> = new Map(
  TYPE_NAMES.flatMap((type) => (VALUE_TYPES[type].words.match(/\w+/g) ?? []).map((word) => [word, type] as const)),
);
/** Words that give no type, but are often joined to one that does. */
const OTHER_WORDS: string[] = "of full number num no addr home work cell contact given middle family".split(" ");
/** For names with nothing between their words, such as `dateofbirth`. The longest are tried first. */
const GLUED_WORD = new RegExp(
  `(${[...TYPE_OF_WORD.keys(), ...OTHER_WORDS].sort((a, b) => b.length - a.length).join("|")})`,
  "g",
);

function splitGlued(word: string): string[] {
  const parts = word.match(GLUED_WORD);
  return parts?.join("") === word ? parts : [word];
}

/** The type that a column's name gives: `exact` if any word says so, or else that of its last word that has one. */
export function findType(name: string): TypeName {
  const words = wordsOf(name)
    .join(" ")
    .replace(/\bmd 5\b/, "md5")
    .split(" ");
  const types = words.flatMap((word: string): TypeName[] =>
    [word, word.replace(/s$/, ""), word.replace(/es$/, "")]
      .flatMap(splitGlued)
      .flatMap((part) => TYPE_OF_WORD.get(part) ?? []),
  );
  return types.includes("exact") ? "exact" : (types.at(-1) ?? "exact");
}

/** A copy of a column, with the text by which its values are compared. Binary values stay as they are. */
export function compareColumn(column: Column, type: TypeName, reading: Reading): Column {
  const compared = copyColumn(reading.kernel, column);
  const { compare }: ValueType = VALUE_TYPES[type];
  if (!column.isBinary) compare?.(compared, reading);
  return compared;
}

/** The same for values that a user has typed, as latin1. The cells lie in the kernel's scratch space. */
export function compareTexts(texts: string[], type: TypeName, reading: Omit<Reading, "isText">): Column {
  return compareColumn(columnOfTexts(reading.kernel, texts), type, { ...reading, isText: false });
}
