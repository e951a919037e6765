// What the names of columns say, in any format: above all, which two differ only by side.
import {
  ATTRIBUTES,
  ENDS,
  ID_WORDS,
  MEASURES,
  NODE_WORDS,
  NOUNS,
  OTHER_SIDE,
  RARER_ENDS,
  RARER_ID_WORDS,
  RARER_SIDES,
  SIDES,
} from "./column-words";

/** No longer text is a name, which also bounds the time that the patterns here take. */
const MAX_NAME_LENGTH = 80;
const ALL_SIDES: string[][] = [...ENDS, ...RARER_ENDS, ...SIDES, ...RARER_SIDES];
const SIDE_WORDS: Set<string> = new Set(ALL_SIDES.flat());
/** For names with nothing between their words, such as `fromnodeid`. */
const KNOWN_WORDS = new RegExp([...ENDS.flat(), ...NODE_WORDS].sort((a, b) => b.length - a.length).join("|"), "g");

/** How surely a pair of names means an edge's two ends. Lower is surer. */
export const Rank = {
  uniqueId: 0,
  /** `source_id`, then `id_l`, `source` and `node1`. The order of `ENDS` ranks within the first and third. */
  idOfEnd: 100,
  idOfSide: 200,
  end: 300,
  nodeOfSide: 400,
  /** `IID1`, `left_index`, `query`. */
  rarer: 500,
  /** `gene_a`, `left_name`. */
  anyWord: 600,
  /** `u`, `start`. */
  bareSide: 700,
  /** `source_port`, `FID1`. */
  attribute: 800,
} as const;

/** Two names that differ only by side. */
export interface SidedPair {
  /** Rising. */
  columns: number[];
  /** The words that the two share, and those that they do not. */
  stem: string[];
  sides: string[];
  rank: number;
}

/** `FromNodeId`, `~from_node_id` and `FROMNODEID` all give from, node and id. Empty for what is no name. */
function splitWords(name: string): string[] {
  if (name.length > MAX_NAME_LENGTH || /.@|:\/\//.test(name)) return [];
  const words = name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z\x80-\xff]+|\d+/g) ?? [];
  return words.flatMap((word: string): string[] => {
    const lower = word.toLowerCase();
    const parts = lower.match(KNOWN_WORDS);
    return parts?.join("") === lower ? parts : [lower];
  });
}

/** A name without Neo4j's ID space or type, as in `:START_ID(User)` and `since:long`. */
function dropSuffixes(name: string): string {
  if (name.length > MAX_NAME_LENGTH) return "";
  return name.replace(/ ?\([^()]*\)/g, "").replace(/:(string|long|int|integer|double|float|date)$/i, "");
}

export function wordsOf(name: string): string[] {
  return splitWords(dropSuffixes(name));
}

/** Whether a name is `id`, or words joined to it, as in `user_id` and `idLeft`. */
export function isIdName(name: string): boolean {
  const bare = dropSuffixes(name);
  if (!/^[#%:_~']?[a-z][\w .:'-]*$/i.test(bare) || /\d\d|[03-9]/.test(bare)) return false;
  return splitWords(bare).some((word: string): boolean => ID_WORDS.has(word));
}

export function isIndexName(name: string): boolean {
  return /^(|Unnamed: ?\d+(\.\d+)?|index|idx|objectid|level_0|\.\.\.1|#|~id|row(_?(no|num|number))?)$/i.test(name);
}

/** The columns of a frame's index, which pandas writes unasked. None if there are no others. */
export function findPandasIndex(names: string[]): number[] {
  const firstNamed = names.findIndex((name: string): boolean => name !== "");
  const isIndex = (at: number): boolean =>
    at < firstNamed || /^(Unnamed: 0(\.\d+)?|__index_level_\d+__)$/.test(names[at]);
  const index = [...names.keys()].filter(isIndex);
  return index.length < names.length ? index : [];
}

export function isMeasureName(name: string): boolean {
  return MEASURES.has(wordsOf(name).at(-1) ?? "") && !isIdName(name);
}

/** Whether a name is usual for the one column of a list of nodes. */
export function isNodeName(name: string): boolean {
  return !/\d/.test(name) && (isIdName(name) || /^(nodes?|vertex|vertices|ids|name|label|key)$/i.test(name));
}

/** Whether all the words of a text are usual in the names of columns. */
export function isUsualName(name: string): boolean {
  const words = wordsOf(name).filter((word: string): boolean => word.length > 1);
  const lists = [NODE_WORDS, NOUNS, MEASURES, ATTRIBUTES, RARER_ID_WORDS, SIDE_WORDS];
  return words.length > 0 && words.every((word: string): boolean => lists.some((list) => list.has(word)));
}

/** The ways to read a name: whole, without a table's name before it, and with a side that is glued on (`qseqid`). */
function listReadings(name: string): string[][] {
  const bare = dropSuffixes(name);
  const whole = splitWords(bare);
  if (whole.length === 0) return [];
  const readings = [whole, splitWords(bare.slice(Math.max(bare.lastIndexOf("."), bare.lastIndexOf(":")) + 1))];
  const [word] = whole;
  for (let at = 1; whole.length === 1 && at < word.length; at++) {
    const parts = [word.slice(0, at), word.slice(at)];
    const isStem = (part: string): boolean => NODE_WORDS.has(part) || RARER_ID_WORDS.has(part) || NOUNS.has(part);
    if (parts.some(isStem) && parts.some((part: string): boolean => SIDE_WORDS.has(part))) readings.push(parts);
  }
  return readings;
}

function rankPair(stem: string[], sides: string[]): number {
  const has = (list: Set<string>): boolean => stem.some((word: string): boolean => list.has(word));
  const end = ENDS.indexOf(sides);
  const isUsual = end >= 0 || SIDES.includes(sides);
  const isId = has(ID_WORDS);
  if (isId && stem.includes("unique") && isUsual) return Rank.uniqueId;
  if (has(ATTRIBUTES) || (has(MEASURES) && !isId)) return Rank.attribute;
  if (isId) return end >= 0 ? Rank.idOfEnd + end : isUsual ? Rank.idOfSide : Rank.rarer;
  if (stem.length === 0 && end < 0) return RARER_ENDS.includes(sides) ? Rank.rarer : Rank.bareSide;
  if (stem.every((word: string): boolean => NODE_WORDS.has(word))) {
    return end >= 0 ? Rank.end + end : isUsual ? Rank.nodeOfSide : Rank.rarer;
  }
  return has(RARER_ID_WORDS) ? Rank.rarer : Rank.anyWord;
}

/** Every pair of names that differ only by side, whatever decorates them: the surest first, and then the leftmost. */
export function findSidedPairs(names: string[]): SidedPair[] {
  // For each name with one side word taken out, the first column that has each side word there.
  const groups = new Map<string, { stem: string[]; columnOf: Map<string, number> }>();
  for (const [column, name] of names.entries()) {
    for (const words of listReadings(name)) {
      for (const [at, word] of words.entries()) {
        if (!SIDE_WORDS.has(word)) continue;
        const key = words.with(at, "*").join(" ");
        const group = groups.get(key) ?? { stem: words.toSpliced(at, 1), columnOf: new Map<string, number>() };
        if (!group.columnOf.has(word)) group.columnOf.set(word, column);
        groups.set(key, group);
      }
    }
  }
  const pairs: SidedPair[] = [];
  for (const { stem, columnOf } of groups.values()) {
    for (const sides of columnOf.size > 1 ? ALL_SIDES : []) {
      const [a, b] = sides.map((word: string): number | undefined => columnOf.get(word));
      if (a === undefined || b === undefined || a === b) continue;
      pairs.push({ columns: [Math.min(a, b), Math.max(a, b)], stem, sides, rank: rankPair(stem, sides) });
    }
  }
  const seen = new Set<string>();
  return pairs
    .sort((a: SidedPair, b: SidedPair): number => a.rank - b.rank || a.columns[0] - b.columns[0])
    .filter(({ columns }: SidedPair): boolean => seen.size < seen.add(columns.join()).size);
}

/** The columns of the surest pair whose words are usual enough to show that a row is a header. `BRCA1 BRCA2` is none. */
export function findUsualPair(names: string[]): number[] | undefined {
  return findSidedPairs(names).find(({ stem, sides, rank, columns }: SidedPair): boolean => {
    if (stem.some((word: string): boolean => /\d/.test(word))) return false;
    if (rank < Rank.anyWord) return true;
    if (stem.length === 0) return false;
    const isSpelledOut = sides[0].length > 1 && !names[columns[0]].includes(" ");
    return stem.every((word: string): boolean => NOUNS.has(word) || ID_WORDS.has(word)) || isSpelledOut;
  })?.columns;
}

/** The name of an ID, and the same with a word that marks another side: `id` and `id_right`, `PostId` and `RelatedPostId`. */
export function findMarkedPair(names: string[]): number[] | undefined {
  const words = names.map((name: string): string[] => (isIdName(name) ? wordsOf(name) : []));
  const keys = words.map((list: string[]): string => list.join(" "));
  const [pair, other] = words.flatMap((list: string[], column: number): number[][] => {
    const plain = keys.indexOf(list.filter((word: string): boolean => !OTHER_SIDE.has(word)).join(" "));
    return list.length > 0 && plain >= 0 && plain !== column
      ? [[Math.min(plain, column), Math.max(plain, column)]]
      : [];
  });
  return other ? undefined : pair;
}
