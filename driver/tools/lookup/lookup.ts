// `ccf lookup`. IDs and rows are latin1 here, one character a byte.
import { LF, viewOfText } from "../../../lib/base/bytes";
import { CcfError, Exit, usageError } from "../../../lib/base/errors";
import { countOf, escapeControls, quote } from "../../../lib/base/text";
import { toBytes } from "../../../lib/formats/text/layout";
import type { FindSpec } from "../../../lib/generation/find-pass";
import { selectIds } from "../../../lib/generation/id-search";
import { NumberedIds } from "../../../lib/graph/numbered-ids";
import { MAX_ID_BYTES } from "../../../lib/ids/order";
import { PairBatch } from "../../../lib/ids/pair-batch";
import { splitCells } from "../../../lib/rows/line-blocks";
import type { InputOptions } from "../../base/input-options";
import type { Context } from "../../base/log";
import { ClosedPipe, printAll } from "../../base/stdout";
import { whileUnchanged } from "../../input/unchanged";
import { readTable } from "../../refresh/stored-table";
import { type LabelSource, openLabelSource, searchRows } from "./source";
import { listValueNodes, openValues } from "./values";

export interface LookupOptions extends Pick<InputOptions, "accept"> {
  labels: string;
  labelColumns?: string;
  members?: boolean;
  entity?: boolean;
  /** The IDs are values of this key. */
  key?: string;
}

export interface Lookup {
  /** The rows that were found, in pieces of whole lines. */
  rows: AsyncIterable<Uint8Array>;
  /** The IDs that have no row, as the user gave them. The list is complete once `rows` has been read. */
  unknown: string[];
  source: LabelSource;
}

/** A search that finds at most this many rows may hold them all in memory. */
const FEW_ROWS = 1_000_000;
const UNKNOWN_LISTED = 5;

/** Trims an ID as the reader of the input would, and turns it into latin1. */
function toStoredId(id: string): string {
  return Buffer.from(id.replace(/^[\x00-\x20]+|[\x00-\x20]+$/g, "")).toString("latin1");
}

function splitRows(piece: Uint8Array): string[][] {
  const bytes = Buffer.from(piece.buffer, piece.byteOffset, piece.length);
  return splitCells({ bytes, start: 0, stop: bytes.lastIndexOf(LF) + 1 });
}

function joinRows(rows: string[][]): Buffer {
  return Buffer.from(rows.map((cells) => `${cells.join("\t")}\n`).join(""), "latin1");
}

function numberIds(ids: string[]): NumberedIds {
  const text = ids.join("");
  const view = viewOfText(text);
  const numbered = NumberedIds.sizedFor(ids.length, text.length);
  const batch = new PairBatch((full) => numbered.number(full));
  let start = 0;
  for (const { length } of ids) {
    batch.add(view, start, start + length);
    batch.endPair();
    start += length;
  }
  batch.flush();
  return numbered;
}

function search(
  source: LabelSource,
  cell: FindSpec["cell"],
  ids: Set<string>,
  context: Context,
): AsyncIterable<Uint8Array> | [] {
  const wanted = numberIds([...ids].filter((id) => id.length > 0 && id.length <= MAX_ID_BYTES));
  if (wanted.count === 0) return [];
  const { largestComponent = Number.POSITIVE_INFINITY, thresholds } = source.summary ?? {};
  const spec = { kind: "find", cell, ids: selectIds(wanted), hasMoreCells: thresholds !== undefined } as const;
  return searchRows(source, spec, cell === "node" || ids.size * largestComponent <= FEW_ROWS, context);
}

/** Maps each ID that is known to the cells of its row. */
async function findNodes(source: LabelSource, ids: Set<string>, context: Context): Promise<Map<string, string[]>> {
  const found = new Map<string, string[]>();
  for await (const piece of search(source, "node", ids, context))
    for (const row of splitRows(piece)) found.set(row[0], row);
  // Under `--omit-roots`, a label has no row of its own.
  const roots = new Set(source.summary?.omitRoots ? [...ids].filter((id) => !found.has(id)) : []);
  for await (const piece of search(source, "label", roots, context))
    for (const [, label] of splitRows(piece)) found.set(label, [label, label]);
  return found;
}

async function* lookUpNodes(
  { source, unknown }: Omit<Lookup, "rows">,
  given: string[],
  wantsMembers: boolean,
  context: Context,
): AsyncGenerator<Uint8Array> {
  const ids = new Set(given.map(toStoredId));
  const found = await findNodes(source, ids, context);
  for (const id of given) if (!found.has(toStoredId(id))) unknown.push(id);
  const rows = [...ids].map((id) => found.get(id)).filter((row) => row !== undefined);
  if (!wantsMembers) return yield joinRows(rows);
  const labels = new Set(rows.map(([, label]) => label));
  if (source.summary?.omitRoots) yield joinRows([...labels].map((label) => [label, label]));
  yield* search(source, "label", labels, context);
}

/** Maps each entity to the one that it has merged into, or else to itself. */
async function followRedirects(
  { store, generation }: LabelSource,
  entities: string[],
  context: Context,
): Promise<Map<string, string>> {
  const current = new Map(entities.map((entity) => [entity, entity]));
  const redirects = generation?.tables?.redirects;
  if (redirects === undefined) return current;
  const reading = readTable(store, redirects, (block): void => {
    for (const [entity, heir] of splitCells(block)) if (current.has(entity)) current.set(entity, heir);
  });
  await whileUnchanged(redirects.parts, context, async (): Promise<void> => {
    for await (const _ of reading) context.signal.throwIfAborted();
  });
  const show = (id: string): string => escapeControls(toBytes(id).toString());
  for (const [entity, heir] of current)
    if (heir !== entity) context.log.notice(`${show(entity)} has merged into ${show(heir)}.`);
  return current;
}

async function* lookUpEntities(
  { source, unknown }: Omit<Lookup, "rows">,
  given: string[],
  context: Context,
): AsyncGenerator<Uint8Array> {
  const current = await followRedirects(source, given.map(toStoredId), context);
  const unseen = new Set(current.values());
  for await (const piece of search(source, "entity", unseen, context)) {
    if (unseen.size > 0) for (const [, , entity] of splitRows(piece)) unseen.delete(entity);
    yield piece;
  }
  for (const id of given) if (unseen.has(current.get(toStoredId(id)) as string)) unknown.push(id);
}

async function* lookUpValues(
  { source, unknown }: Omit<Lookup, "rows">,
  key: string,
  given: string[],
  context: Context,
): AsyncGenerator<Uint8Array> {
  const nodes = listValueNodes(source, key, given);
  const [found, labels] = [new Set<string>(), new Set<string>()];
  for await (const piece of search(await openValues(source), "node", new Set(nodes.flat()), context)) {
    for (const [node, label] of splitRows(piece)) {
      found.add(node);
      labels.add(label);
    }
  }
  for (const [at, value] of given.entries()) if (!nodes[at].some((node) => found.has(node))) unknown.push(value);
  yield* search(source, "label", labels, context);
}

function checkSource({ path, isPlain, summary, hasEntities }: LabelSource, options: LookupOptions): void {
  const refuse = (what: string): CcfError => usageError(`${escapeControls(path)} has ${what}.`);
  if (options.entity && !hasEntities) throw refuse("no entities. Those come from ccf refresh --lasting-ids");
  if (summary?.thresholds && options.labelColumns === undefined && (options.members || !isPlain))
    throw refuse("a label for each threshold. Choose one, as with --label-columns 1,2");
}

export async function lookUp(ids: string[], options: LookupOptions, context: Context): Promise<Lookup> {
  const { labels, labelColumns, accept, key } = options;
  if (key !== undefined && options.entity)
    throw usageError("--key looks up values, and --entity looks up entities. Give one of the two.");
  const source = await openLabelSource(labels, { labelColumns, accept }, context);
  checkSource(source, options);
  const given = [...new Set(ids)];
  const unknown: string[] = [];
  async function* findRows(): AsyncGenerator<Uint8Array> {
    const found = { source, unknown };
    try {
      if (key !== undefined) yield* lookUpValues(found, key, given, context);
      else if (options.entity) yield* lookUpEntities(found, given, context);
      else yield* lookUpNodes(found, given, options.members === true, context);
    } finally {
      await source.threads.close();
    }
  }
  return { source, unknown, rows: findRows() };
}

/** What an unknown argument is called, and why it may have no row. */
function describeUnknown({ summary, generation }: LabelSource, { entity, key }: LookupOptions): [string, string] {
  if (key !== undefined) return ["value", "A placeholder, an excluded value and a hub of --max-degree have none"];
  if (entity)
    return ["entity ID", generation ? "An entity that has retired has none" : "Only a generation has redirects"];
  if (generation?.manifest.options.linkOn !== undefined)
    return ["ID", "Records are named by --id, and with --kinds are KIND:ID. For a key's value, add --key KEY"];
  if (summary?.omitRoots) return ["ID", "Under --omit-roots, a node that is alone has none"];
  return ["ID", "IDs are compared byte for byte, and with --kinds are KIND:ID"];
}

function explainUnknown({ source, unknown }: Lookup, options: LookupOptions): CcfError {
  const listed = [
    ...unknown.slice(0, UNKNOWN_LISTED).map((id) => quote(id)),
    ...(unknown.length > UNKNOWN_LISTED ? ["..."] : []),
  ];
  const [noun, reason] = describeUnknown(source, options);
  const cause = `${escapeControls(source.path)} has no row for ${countOf(unknown.length, noun)}`;
  return new CcfError(Exit.checkFailed, `${cause}: ${listed.join(", ")}. ${reason}.`);
}

export async function printLookup(ids: string[], options: LookupOptions, context: Context): Promise<void> {
  const lookup = await lookUp(ids, options, context);
  await printAll(lookup.rows, context.signal).catch((error: unknown): void => {
    if (!(error instanceof ClosedPipe) || lookup.unknown.length === 0) throw error;
  });
  if (lookup.unknown.length > 0) throw explainUnknown(lookup, options);
}
