// `lookup --key`: from values as a user types them to the nodes that a state has stored for them. They go through the
// reader of the input as a small table of records, so they are compared exactly as the input's were.
import { CcfError, codeOf, Exit, usageError } from "../../../lib/base/errors";
import { escapeControls, quote } from "../../../lib/base/text";
import { createParser } from "../../../lib/formats";
import type { Key, Linking } from "../../../lib/formats/common/linking";
import { type Layout, PLAIN_LAYOUT, toBytes } from "../../../lib/formats/text/layout";
import { COMPARISON_VERSION } from "../../../lib/formats/values/types";
import { Id } from "../../../lib/ids/id";
import { PairBatch } from "../../../lib/ids/pair-batch";
import { childOf } from "../../base/locations";
import { parseKey } from "../../input/keys";
import { parseLinking } from "../../input/linking";
import type { Generation } from "../../refresh/manifest";
import { findValues } from "../../refresh/values";
import { VALUES } from "../../storage/store";
import type { LabelSource } from "./source";

/** A value may be cut into a compound key's parts in at most so many ways. */
const MOST_READINGS = 1000;

function findGeneration({ path, generation }: LabelSource): Generation {
  if (generation?.manifest.options.linkOn !== undefined) return generation;
  const cause = `${escapeControls(path)} has no values of keys`;
  throw usageError(`${cause}. --key needs the state of a ccf refresh with --id and --link-on.`);
}

/** The keys of that name, or else those that pool a column of that name. Each comes with its place in `--link-on`. */
function findKeys({ keys = [], columns }: Linking, given: string): [number, Key][] {
  const wanted = parseKey(given, [], "--key").name.toLowerCase();
  const linking = [...keys.entries()].filter(([, { onlyFor }]) => onlyFor === undefined);
  const named = linking.filter(([, { name }]) => name.toLowerCase() === wanted);
  const pools = ({ isCompound, slots }: Key): boolean =>
    !isCompound && slots.some((slot) => columns[slot].name?.toLowerCase() === wanted);
  const found = named.length > 0 ? named : linking.filter(([, key]) => pools(key));
  if (found.length > 0) return found;
  const names = linking.map(([, { name }]) => quote(toBytes(name))).join(", ");
  throw usageError(`the state has no key ${quote(given)}. Give --key one of ${names}.`);
}

/** Each way to cut a text into so many parts at a `+`, since a part such as a phone number may hold one too. */
function* cutParts(text: string, count: number): Generator<string[]> {
  if (count === 1) return yield [text];
  for (let at = text.indexOf("+", 1); at >= 0; at = text.indexOf("+", at + 1))
    for (const rest of cutParts(text.slice(at + 1), count - 1)) yield [text.slice(0, at), ...rest];
}

function listReadings(value: string, { name, parts }: Key): string[][] {
  const readings: string[][] = [];
  for (const cells of cutParts(value, parts.length)) if (readings.push(cells) === MOST_READINGS) break;
  if (readings.length > 0 && readings.length < MOST_READINGS) return readings;
  const cause = `${quote(value)} is no value of the key ${quote(toBytes(name))}`;
  throw usageError(`${cause}. Give its ${parts.length} parts with a + between them.`);
}

/** Calls `add` with the place of a value and each of its nodes. */
function readValues(
  values: string[],
  [place, key]: [number, Key],
  countryCode: string | undefined,
  add: (value: number, node: string) => void,
): void {
  // A row has the value's place, its parts, and an empty cell for the keys before this one.
  const width = key.parts.length + 2;
  const idle: Key = {
    name: "",
    slots: [width - 1],
    isCompound: false,
    parts: [{ type: "exact", placeholders: "none" }],
  };
  const keys = [...Array<Key>(place).fill(idle), { ...key, slots: key.parts.map((_, part) => 1 + part) }];
  const columns = Array.from({ length: width }, (_, column) => column);
  const wanted = columns.map((column) => ({ name: String(column + 1), option: "--key" }));
  const linking: Linking = { mode: "records", columns: wanted, idSlots: 1, keys, countryCode, listSeparator: "" };
  const dialect = { separator: ",", quotes: true, trustsQuotes: true };
  const layout: Layout = { ...PLAIN_LAYOUT, ...dialect, kind: "edges", columns, minCells: width, maxCells: width };
  const [record, node] = [new Id(), new Id()];
  const batch = new PairBatch((pairs): void => {
    for (let i = 0; i < pairs.refCount; i += 2)
      if (node.setRef(pairs, i + 1).hasValueMark) add(record.setRef(pairs, i).toNumber(), node.toString());
  });
  const parser = createParser({ nulls: [""], linking }, batch);
  for (const [at, value] of values.entries()) {
    for (const cells of listReadings(value, key)) {
      const row = Buffer.from(`${at},${cells.map((cell) => `"${cell.replaceAll('"', '""')}",`).join("")}\n`);
      parser.parse(row, { sequence: 0, length: row.length, layout, layoutNumber: 0 });
    }
  }
  batch.flush();
}

/** For each value, the nodes that may stand for it, as latin1. A placeholder has none. */
export function listValueNodes(source: LabelSource, keyName: string, values: string[]): string[][] {
  const { options, comparison } = findGeneration(source).manifest;
  if (comparison && comparison.version !== COMPARISON_VERSION) {
    const cause = `another release of ccf compared the values of ${escapeControls(source.path)}`;
    throw usageError(`${cause}. Refresh the state with this one first.`);
  }
  const linking = parseLinking(options) as Linking;
  const nodes = values.map((): string[] => []);
  for (const [place, key] of findKeys(linking, keyName)) {
    // The first release compared all values byte for byte.
    const parts = comparison ? key.parts : key.parts.map(() => ({ type: "exact", placeholders: "none" }) as const);
    readValues(values, [place, { ...key, parts }], linking.countryCode, (at, node) => nodes[at].push(node));
  }
  return nodes;
}

/** A generation's `_values`, as labels whose nodes are the values. */
export async function openValues(source: LabelSource): Promise<LabelSource> {
  const generation = findGeneration(source);
  const stored = generation.manifest.values;
  const path = childOf(source.path, VALUES);
  const name = escapeControls(path);
  if (stored === undefined) throw usageError(`${name} is missing. Write it with ccf refresh --full.`);
  const { parts: files, bytes } = await findValues(source.store, generation.path, stored).catch((error: unknown) => {
    if (codeOf(error) !== "EACCES") throw error;
    throw new CcfError(Exit.failed, `only the state's owner can read ${name}. Run lookup --key as that user.`);
  });
  if (bytes !== stored.bytes)
    throw new CcfError(Exit.failed, `${name} is damaged. Write it again with ccf refresh --full.`);
  return { ...source, path, files, summary: { nodes: stored.rows }, checksum: stored.checksum };
}
