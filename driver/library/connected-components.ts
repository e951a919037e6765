import { GiB } from "../../lib/bytes";
import { CcfError, Exit } from "../../lib/errors";
import { MAX_ID_BYTES, ORDERS, type Order } from "../../lib/ids/order";
import { NodeTable } from "../../lib/table/node-table";
import { PairBatch } from "../../lib/table/pair-batch";
import { reserveTable } from "../../lib/table/table-memory";
import { formatCount, quote } from "../../lib/text";
import { Forest } from "../../lib/union-find/forest";
import { labelForest, labelOf } from "../../lib/union-find/labels";

type Id = string | number | bigint;

/** The most entries of a Map. */
const MOST_IDS: number = 2 ** 24;
/** Only the pages in use take memory. */
const TABLE_BYTES: number = 4 * GiB;
/** A control character, a blank at either end, or half of a surrogate pair, which has no UTF-8 form. */
const FORBIDDEN: RegExp = /[\x00-\x1f\x7f]|^ | $|\p{Surrogate}/u;

function refuse(position: number, problem: string): never {
  throw new CcfError(Exit.badInput, `group ${position}: ${problem}.`);
}

function bytesOf(id: Id, position: number): Buffer {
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
  return bytes;
}

/**
 * Labels the IDs of edges or cliques that are held in memory. Each ID maps to the smallest ID of its component, as
 * the value that was passed. IDs are compared by their text, so `7`, `7n` and `"7"` are one node.
 */
export function connectedComponents<T extends Id>(
  groups: Iterable<Iterable<T>>,
  { order = "natural" }: { order?: Order } = {},
): Map<T, T> {
  if (!ORDERS.includes(order)) throw new CcfError(Exit.usage, `order must be ${ORDERS.join(" or ")}.`);
  const table = new NodeTable(reserveTable({ bytes: TABLE_BYTES, nodes: 2 * MOST_IDS }));
  const forest = new Forest(table);
  const batch = new PairBatch((): void => {}, 1);
  const nodes = new Map<T, number>();
  const ids = new Map<number, T>();
  let position = 0;

  function nodeOf(id: T): number {
    const known = nodes.get(id);
    if (known !== undefined) return known;
    batch.clear();
    batch.addCopy(bytesOf(id, position));
    if (nodes.size === MOST_IDS || !(table.hasRoom(batch) || table.makeRoom(batch))) {
      refuse(position, `${formatCount(nodes.size)} IDs are all that fit. Write the graph to a file, and use run`);
    }
    table.resolve(batch);
    const node = batch.refs[0];
    nodes.set(id, node);
    if (!ids.has(node)) ids.set(node, id);
    return node;
  }

  for (const group of groups) {
    position++;
    if (typeof group !== "object" || !group?.[Symbol.iterator])
      refuse(position, "it is no list of IDs. Pass [a, b] for an edge");
    let first: number | undefined;
    for (const id of group) {
      const node = nodeOf(id);
      first ??= node;
      forest.link(first, node);
    }
  }
  labelForest(table, order);
  const labels = new Map<T, T>();
  for (const [id, node] of nodes) labels.set(id, ids.get(labelOf(table.heap, node)) as T);
  return labels;
}
