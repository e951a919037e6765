import { CcfError, Exit, usageError } from "../../lib/base/errors";
import { formatCount, quote } from "../../lib/base/text";
import { GrowingForest } from "../../lib/graph/growing-forest";
import { MAX_ID_BYTES, ORDERS, type Order, toKey } from "../../lib/ids/order";

type Id = string | number | bigint;

/** The most entries of a Map. */
const MOST_IDS: number = 2 ** 24;
/** A control character, a blank at either end, or half of a surrogate pair, which has no UTF-8 form. */
const FORBIDDEN: RegExp = /[\x00-\x1f\x7f]|^ | $|\p{Surrogate}/u;
/** Most IDs are ASCII with no blank, and need no closer look. */
const PLAIN: RegExp = /^[!-~]+$/;
const DIGITS: RegExp = /^-?\d+$/;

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

/** Tells whether one ID comes before another. Unless all IDs are ASCII, they are compared by their UTF-8 bytes. */
function createIsBefore(order: Order, areAscii: boolean): (a: Id, b: Id) => boolean {
  const keyOf = (id: Id): string => toKey(areAscii ? String(id) : Buffer.from(String(id)).toString("latin1"), order);
  // Two numbers, or two strings that are no integers, are compared as they are, since making their keys is slow.
  const isText = (id: Id): boolean => areAscii && typeof id === "string" && (order === "text" || !DIGITS.test(id));
  const isNumber = (id: Id): boolean => typeof id === "number" && order === "natural";
  return (a, b): boolean => ((isNumber(a) && isNumber(b)) || (isText(a) && isText(b)) ? a < b : keyOf(a) < keyOf(b));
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
  const isBefore = createIsBefore(order, areAscii);
  for (let node = 0; node < ids.length; node++) {
    const root = roots[node];
    if (root !== node && isBefore(ids[node], labels[root])) labels[root] = ids[node];
  }
  for (let node = 0; node < ids.length; node++) map.set(ids[node], labels[roots[node]]);
  return map as Map<T, T>;
}
