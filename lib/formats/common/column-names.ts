// The names that people give to ID columns.

/** Words for an edge's two ends, the most telling first. */
const ENDS: [string, string][] = [
  ["source", "target"],
  ["src", "dst"],
  ["src", "dest"],
  ["src", "tgt"],
  ["src", "trg"],
  ["src", "target"],
  ["source", "destination"],
  ["source", "dest"],
  ["origin", "destination"],
  ["from", "to"],
  ["left", "right"],
  ["parent", "child"],
  ["head", "tail"],
  ["sender", "receiver"],
  ["sender", "recipient"],
  ["follower", "followee"],
];
/** These name ends only beside a word for an ID: `start_id` does, `start` does not. */
const SIDES: [string, string][] = [
  ["l", "r"],
  ["1", "2"],
  ["a", "b"],
  ["x", "y"],
  ["start", "end"],
  ["ltable", "rtable"],
];
const ID_WORDS: string[] = ["id", "uid", "uuid", "guid"];
const NODE_WORDS: string[] = [...ID_WORDS, "node", "vertex", "key", "record", "entity", "user"];
/** For names with nothing between their words, such as `fromnodeid`. */
const KNOWN_WORDS = new RegExp(`${[...ENDS.flat(), ...NODE_WORDS].sort((a, b) => b.length - a.length).join("|")}`, "g");

/** `FromNodeId`, `from_node_id` and `FROMNODEID` all give from, node and id. Empty for what is no name. */
function splitWords(name: string): string[] {
  if (name.length > 64 || !/^[#%:_]?[a-z][\w .:-]*$/i.test(name) || /\d\d|[03-9]/.test(name)) return [];
  const words = name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d/g) ?? [];
  return words.flatMap((word: string): string[] => {
    const lower = word.toLowerCase();
    const parts = lower.match(KNOWN_WORDS);
    return parts?.join("") === lower ? parts : [lower];
  });
}

/** Whether a name is `id`, or words joined to it, as in `user_id` and `idLeft`. */
export function isIdName(name: string): boolean {
  const words = splitWords(name);
  return words.some((word: string): boolean => ID_WORDS.includes(word));
}

/** Whether a name is usual for the one column of a list of nodes. */
export function isNodeName(name: string): boolean {
  return !/\d/.test(name) && (isIdName(name) || /^(nodes?|vertex|vertices|ids|name|label|key)$/i.test(name));
}

/** How surely two names are an edge's ends: lower is surer, and infinity means that they are not. */
function rankPair(a: string[], b: string[]): number {
  const differing = a.filter((word: string, i: number): boolean => word !== b[i]);
  if (a.length !== b.length || differing.length !== 1) return Number.POSITIVE_INFINITY;
  const at = a.findIndex((word: string, i: number): boolean => word !== b[i]);
  const rest = a.toSpliced(at, 1);
  const matches = ([one, other]: [string, string]): boolean => a[at] === one && b[at] === other;
  const namesId = rest.some((word: string): boolean => ID_WORDS.includes(word));
  const namesNode = rest.every((word: string): boolean => NODE_WORDS.includes(word));
  const ends = ENDS.findIndex(matches);
  if (ends >= 0 && (namesId || namesNode)) return namesId ? ends : ends + ENDS.length + 1;
  if (rest.length === 0 || !SIDES.some(matches)) return Number.POSITIVE_INFINITY;
  if (namesId) return rest.includes("unique") ? -1 : ENDS.length;
  return namesNode ? 3 * ENDS.length : Number.POSITIVE_INFINITY;
}

/** The columns, rising, of the surest usual pair of names. */
export function findUsualPair(names: string[]): number[] | undefined {
  const words = names.map(splitWords);
  let best: number[] | undefined;
  let bestRank = Number.POSITIVE_INFINITY;
  for (const [i, a] of words.entries()) {
    for (let j = 0; a.length > 0 && j < words.length; j++) {
      const rank = rankPair(a, words[j]);
      if (rank >= bestRank) continue;
      bestRank = rank;
      best = [Math.min(i, j), Math.max(i, j)];
    }
  }
  return best;
}
