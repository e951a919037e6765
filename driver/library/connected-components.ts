import { CcfError, Exit, usageError } from "../../lib/base/errors";
import { formatCount, quote } from "../../lib/base/text";
import { GrowingForest } from "../../lib/graph/growing-forest";
import { isIntegerId, MAX_ID_BYTES, ORDERS, type Order, toKey } from "../../lib/ids/order";

type Id = string | number | bigint;

/** The most entries of a Map. */
const MOST_IDS: number = 2 ** 24;
/** A control character, a blank at either end, or half of a surrogate pair, which has no UTF-8 form. */
const FORBIDDEN: RegExp = /[\x00-\x1f\x7f]|^ | $|\p{Surrogate}/u;
/** Most IDs are ASCII with no blank, and need no closer look. */
const PLAIN: RegExp = /^[!-~]+$/;
/** The rank of any text is at least this, which is above every integer of 38 digits. */
const LEAST_TEXT_RANK: number = 2 ** 128;
/** A double holds so many bytes exactly. */
const RANKED_BYTES = 6;
const FIRST_NON_ASCII = 0x80;

function refuse(position: number, problem: string): never {
  throw new CcfError(Exit.badInput, `group ${position}: ${problem}.`);
}

/** Throws unless a value is a valid ID. Returns whether its text is ASCII. */
function checkId(id: Id, position: number): boolean {
  if (typeof id === "number") {
    if (Number.isSafeInteger(id)) return true;
    refuse(position, `the number ${id} is no exact integer. Pass it as a string or a bigint`);
  }
  if (typeof id !== "string" && typeof id !== "bigint") {
    refuse(position, `an ID is ${id === null ? "null" : typeof id}. Pass strings, integers or bigints`);
  }
  const text = String(id);
  if (text.length <= MAX_ID_BYTES && PLAIN.test(text)) return true;
  const bytes = Buffer.byteLength(text);
  if (bytes === 0 || bytes > MAX_ID_BYTES || FORBIDDEN.test(text)) {
    refuse(
      position,
      `${quote(text)} is no ID, which is 1 to ${MAX_ID_BYTES} bytes with no control character and no blank at an end`,
    );
  }
  return bytes === text.length;
}

/**
 * An ID with a lower rank comes first, so most comparisons need not fetch the IDs from memory again. An integer's rank
 * is its value, which may be rounded, and that of text follows from its first bytes.
 */
function rankOf(id: Id, order: Order): number {
  if (order === "natural" && (typeof id === "number" || isIntegerId(String(id)))) return Number(id);
  const text = String(id);
  let prefix = 0;
  for (let i = 0, code = 0; i < RANKED_BYTES; i++) {
    // From the first character that is not ASCII on, all IDs rank alike.
    if (code < FIRST_NON_ASCII) code = i < text.length ? Math.min(text.charCodeAt(i), FIRST_NON_ASCII) : 0;
    prefix = 256 * prefix + code;
  }
  return LEAST_TEXT_RANK * (1 + prefix);
}

/** Decides between two IDs of one rank, which are either both integers or both text. */
function isBeforeInRank(a: string, b: string, rank: number, areAscii: boolean): boolean {
  if (rank < LEAST_TEXT_RANK) return toKey(a, "natural") < toKey(b, "natural");
  return areAscii ? a < b : Buffer.compare(Buffer.from(a), Buffer.from(b)) < 0;
}

/** Links the IDs that have the same text but another type, such as `7` and `"7"`. */
function linkNamesakes(ids: Id[], forest: GrowingForest): void {
  const byText = new Map<string, number>();
  for (const [node, id] of ids.entries()) {
    const namesake = byText.get(String(id));
    if (namesake === undefined) byText.set(String(id), node);
    else forest.link(namesake, node);
  }
}

/**
 * Labels the IDs of edges or cliques that are held in memory. Each ID maps to the smallest ID of its component, as
 * the value that was passed. IDs are compared by their text, so `7`, `7n` and `"7"` are one node.
 */
export function connectedComponents<T extends Id>(
  groups: Iterable<Iterable<T>>,
  { order = "natural" }: { order?: Order } = {},
): Map<T, T> {
  if (!ORDERS.includes(order)) throw usageError(`order must be ${ORDERS.join(" or ")}.`);
  // The result must be a Map of all IDs, so that same Map numbers them first, and no other table is needed.
  const map = new Map<T, T | number>();
  const ids: T[] = [];
  const ranks: number[] = [];
  const forest = new GrowingForest();
  let position = 0;
  let areAscii = true;
  let areMixed = false;

  function addNode(id: T): number {
    if (!checkId(id, position)) areAscii = false;
    if (ids.length === MOST_IDS) {
      refuse(position, `${formatCount(MOST_IDS)} IDs are all that fit. Write the graph to a file, and use run`);
    }
    map.set(id, ids.length);
    ids.push(id);
    ranks.push(rankOf(id, order));
    if (typeof id !== typeof ids[0]) areMixed = true;
    return ids.length - 1;
  }

  for (const group of groups) {
    position++;
    if (typeof group !== "object" || !group?.[Symbol.iterator])
      refuse(position, "it is no list of IDs. Pass [a, b] for an edge");
    let first: number | undefined;
    for (const id of group) {
      const node = (map.get(id) as number | undefined) ?? addNode(id);
      if (first === undefined) first = node;
      else forest.link(first, node);
    }
  }
  if (areMixed) linkNamesakes(ids, forest);

  // A root is the first node of its component, so its own ID is the first that is tried as the label.
  const roots = forest.end(ids.length);
  const labels = ids.slice();
  for (let node = 0; node < ids.length; node++) {
    const root = roots[node];
    const rank = ranks[node];
    if (root === node || rank > ranks[root]) continue;
    if (rank === ranks[root] && !isBeforeInRank(String(ids[node]), String(labels[root]), rank, areAscii)) continue;
    labels[root] = ids[node];
    ranks[root] = rank;
  }
  for (let node = 0; node < ids.length; node++) map.set(ids[node], labels[roots[node]]);
  return map as Map<T, T>;
}
