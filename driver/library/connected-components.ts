import { CcfError, Exit, usageError } from "../../lib/base/errors";
import { formatCount, quote } from "../../lib/base/text";
import { MAX_ID_BYTES, ORDERS, type Order, toKey } from "../../lib/ids/order";

type Id = string | number | bigint;

/** The most entries of a Map. */
const MOST_IDS: number = 2 ** 24;
/** A control character, a blank at either end, or half of a surrogate pair, which has no UTF-8 form. */
const FORBIDDEN: RegExp = /[\x00-\x1f\x7f]|^ | $|\p{Surrogate}/u;

function refuse(position: number, problem: string): never {
  throw new CcfError(Exit.badInput, `group ${position}: ${problem}.`);
}

/** The ID's UTF-8 bytes as latin1, so that `<` compares bytes. */
function bytesOf(id: Id, position: number): string {
  if (typeof id === "number" && !Number.isSafeInteger(id)) {
    refuse(position, `the number ${id} is no exact integer. Pass it as a string or a bigint`);
  }
  if (!["string", "number", "bigint"].includes(typeof id)) {
    refuse(position, `an ID is ${id === null ? "null" : typeof id}. Pass strings, integers or bigints`);
  }
  const text = String(id);
  const bytes = Buffer.from(text);
  if (bytes.length === 0 || bytes.length > MAX_ID_BYTES || FORBIDDEN.test(text)) {
    refuse(
      position,
      `${quote(text)} is no ID, which is 1 to ${MAX_ID_BYTES} bytes with no control character and no blank at an end`,
    );
  }
  return bytes.length === text.length ? text : bytes.toString("latin1");
}

/** A node of a union-find forest in which each root has the smallest key of its tree. */
interface Member<T> {
  id: T;
  key: string;
  parent: Member<T> | undefined;
}

function rootOf<T>(member: Member<T>): Member<T> {
  let at = member;
  while (at.parent !== undefined) {
    at.parent = at.parent.parent ?? at.parent;
    at = at.parent;
  }
  return at;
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
  // Not the solver's table: that reserves its largest size at once, which a program that calls this in a loop cannot afford.
  const byId = new Map<T, Member<T>>();
  const byKey = new Map<string, Member<T>>();
  let position = 0;

  function memberOf(id: T): Member<T> {
    const known = byId.get(id);
    if (known !== undefined) return known;
    const key = toKey(bytesOf(id, position), order);
    if (byId.size === MOST_IDS) {
      refuse(position, `${formatCount(MOST_IDS)} IDs are all that fit. Write the graph to a file, and use run`);
    }
    const member = byKey.get(key) ?? { id, key, parent: undefined };
    byKey.set(key, member);
    byId.set(id, member);
    return member;
  }

  for (const group of groups) {
    position++;
    if (typeof group !== "object" || !group?.[Symbol.iterator])
      refuse(position, "it is no list of IDs. Pass [a, b] for an edge");
    let root: Member<T> | undefined;
    for (const id of group) {
      const other = rootOf(memberOf(id));
      if (root === undefined || root === other) root = other;
      else if (root.key < other.key) other.parent = root;
      else root = root.parent = other;
    }
  }
  const labels = new Map<T, T>();
  for (const [id, member] of byId) labels.set(id, rootOf(member).id);
  return labels;
}
