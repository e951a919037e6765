// Signs that equal IDs mean different things, since they come from two numberings.
import { findSidedPairs, wordsOf } from "../../../lib/formats/common/column-names";
import { ID_WORDS, KIND_WORDS } from "../../../lib/formats/common/column-words";
import { shellWords } from "../../base/shell";
import type { Profile } from "./profile";
import type { SampleRow } from "./sample";
import type { SampleTable } from "./table";
import { columnsFlag, type Doubt, show } from "./verdict";

const GROUP_WORD = /^(cluster|group|component|community|partition|block)$/;

export function findTwoNumberings(table: SampleTable, taken: number[]): Doubt | undefined {
  if (table.evidence.settings.linking?.kinds) return undefined;
  return (
    findTwoSides(table, taken) ??
    findTwoKinds(table, taken) ??
    findDatasets(table, taken) ??
    findGroupNumbers(table, taken)
  );
}

/** With the kinds that the data suggest, if they can be given as they are. */
function kindsFlag(kinds: (string | undefined)[]): string {
  const isFit = kinds[0] !== kinds[1] && kinds.every((kind = ""): boolean => /^@?\w[\w .-]{0,79}$/.test(kind));
  return `--kinds ${isFit ? shellWords([kinds.join(",")]) : "left,right"}`;
}

function describeOneNumbering(
  reason: string,
  kinds: (string | undefined)[],
  table: SampleTable,
  taken: number[],
): Doubt {
  const remedy = `If they are different things, give ${kindsFlag(kinds)}; give ${columnsFlag(taken, table.names)} to confirm that they are not.`;
  return { reason: `${reason}, and equal IDs of both become one node`, remedy };
}

/** KONECT and Neo4j say where each side has a numbering of its own. */
function findTwoSides(table: SampleTable, taken: number[]): Doubt | undefined {
  const isBipartite = table.rows[0].comments.some((comment: string): boolean => /^% *bip\b/.test(comment));
  const spaces = taken.map((column: number) => /_ID\(([^()]*)\)$/.exec(table.names?.[column]?.slice(-200) ?? "")?.[1]);
  if (!isBipartite && spaces[0] === spaces[1]) return undefined;
  const [a, b] = taken.map((column: number): Profile => table.profile(column));
  if (a.overlap(b) === 0 && !isBipartite && (table.evidence.isWhole || !a.isInteger || !b.isInteger)) return undefined;
  const why = isBipartite ? "its comment calls the graph bipartite" : "its header names two ID spaces";
  return describeOneNumbering(`${why}, so it has two sides`, spaces, table, taken);
}

/** `user_id,movie_id`, where both are numbered from 1. */
function findTwoKinds(table: SampleTable, taken: number[]): Doubt | undefined {
  const [one, other] = taken.map((column: number): string | undefined => {
    const words = wordsOf(table.names?.[column] ?? "").filter((word: string): boolean => !ID_WORDS.has(word));
    return words.length === 1 && KIND_WORDS.has(words[0]) ? words[0] : undefined;
  });
  if (!one || !other || one === other) return undefined;
  const [a, b] = taken.map((column: number): Profile => table.profile(column));
  if (!a.isInteger || !b.isInteger || a.overlap(b) === 0) return undefined;
  return describeOneNumbering(`the ${table.describeBoth(taken)} name two kinds of things`, [one, other], table, taken);
}

/** Splink's IDs are unique within a dataset, and PLINK's within a family. */
function findDatasets(table: SampleTable, taken: number[]): Doubt | undefined {
  const { names, rows, evidence } = table;
  if (!names || names.length < 4) return undefined;
  const pair = findSidedPairs(names).find(({ stem }): boolean => /^(source dataset|fid)$/.test(stem.join(" ")));
  if (!pair || pair.columns.join() === taken.join()) return undefined;
  const ends = rows.flatMap(({ cells }: SampleRow) =>
    [0, 1].map((side) => [cells[taken[side]], cells[pair.columns[side]]]),
  );
  const ownerOf = new Map(ends as [string, string][]);
  const isClash = ends.some(([id, owner]): boolean => ownerOf.get(id) !== owner);
  // Splink writes these columns only when it links datasets, so a second one may well come later.
  const mayClash = pair.stem[0] === "source" && (new Set(ownerOf.values()).size > 1 || !evidence.isWhole);
  if (!isClash && !mayClash) return undefined;
  const reason = `equal IDs with different values in ${show(names[pair.columns[0]])} become one node`;
  const instead = pair.stem[0] === "fid" ? `, or give ${columnsFlag(pair.columns, names)} if those are the IDs` : "";
  const confirm = `give ${columnsFlag(taken, names)} to confirm that the IDs are unique`;
  const kinds = kindsFlag(pair.columns.map((column) => `@${/^\w+$/.test(names[column]) ? names[column] : column + 1}`));
  return { reason, remedy: `Give ${kinds} to keep them apart${instead}; ${confirm}.` };
}

/** A table of records and their clusters, where a cluster's number is also the ID of a record of another cluster. */
function findGroupNumbers(table: SampleTable, taken: number[]): Doubt | undefined {
  const isGroup = (column: number): boolean =>
    wordsOf(table.names?.[column] ?? "").some((word) => GROUP_WORD.test(word));
  const [group, other] = taken.filter(isGroup);
  if (group === undefined || other !== undefined) return undefined;
  const member = taken[0] + taken[1] - group;
  const groups = table.profile(group).values;
  if (!table.rows.some(({ cells }) => groups.has(cells[member]) && cells[group] !== cells[member])) return undefined;
  return describeOneNumbering(
    `${table.describe(group)} numbers groups and ${table.describe(member)} their members`,
    taken.map((column: number): string => (column === group ? "group" : "member")),
    table,
    taken,
  );
}
