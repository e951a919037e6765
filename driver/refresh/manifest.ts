// `_manifest.json`: what a generation was made from, and what it holds.

import { usageError } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";
import type { EntityPolicy } from "../../lib/generation/entity";
import type { EventCounts } from "../../lib/generation/events";
import { mapTables, TABLES, type Table, type Tally } from "../../lib/generation/tables";
import { childOf } from "../base/locations";
import { type RefreshSummary, SUMMARY_FILE, type Summary } from "../base/summary";
import type { Store, StoredFile } from "../storage/store";
import type { LabellingOptions, Sources, StoredPrecedents } from "./sources";
import { readJson } from "./state";
import { describeTable, listFolder, pickParts, type StoredTable } from "./stored-table";

export const MANIFEST = "_manifest.json";
/**
 * Only the current format is written. The first has labels without a checksum. The second has entities, whose key was no
 * secret, and values without a checksum. In the third, every entity is one that ccf made, and the largest share inherits.
 */
export const Format = { labels: 1, entities: 2, secret: 3, current: 4 } as const;

/** Over a year of nightly runs. */
const LONGEST_HISTORY = 400;

export interface HistoryEntry
  extends Pick<Summary, "finishedAt" | "seconds" | "edges" | "nodes" | "components" | "largestComponent"> {
  generation: number;
  entities?: EventCounts;
}

/** Before format 4, it has no policy. */
export interface StoredEntities extends Partial<EntityPolicy> {
  tables: Record<Table, Tally>;
}

export interface StoredValues {
  rows: number;
  bytes: number;
  checksum?: number;
}

export interface Manifest extends Sources {
  formatVersion: (typeof Format)[keyof typeof Format];
  generation: number;
  options: LabellingOptions;
  /** The hazards that its files are known not to have. Absent if an earlier release made it, which looked for none. */
  checked?: string[];
  /** With `--link-on`: how values were compared, and the sorts of dates among them. Absent if that was byte for byte. */
  comparison?: { version: number; dateSorts: string[] };
  /** What spares a later refresh from opening the known files. */
  precedents?: StoredPrecedents;
  /** The size of each file of labels and, with entities, of every table, by its path in the generation. */
  parts: Record<string, number>;
  /** More of the largest components than the summary lists, with their labels in latin1. */
  largest?: [label: string, size: number][];
  /** A generation with entities has this among their `tables`. */
  labels?: Tally;
  entities?: StoredEntities;
  values?: StoredValues;
  /** This generation and those before it, oldest first. */
  history: HistoryEntry[];
}

/** A published generation that is whole. */
export interface Generation {
  path: string;
  manifest: Manifest;
  summary: RefreshSummary;
  labels: StoredTable;
  /** With their checksums, if it has entities. */
  tables?: Record<Table, StoredTable>;
  /** Only a refresh looks for them. Absent also if they are damaged. */
  values?: StoredTable;
  /** When its manifest was written, by the store's clock. */
  written: number;
}

export interface Damaged {
  damage: string;
  hasEntities: boolean;
}

export function extendHistory(earlier: HistoryEntry[], summary: RefreshSummary): HistoryEntry[] {
  const { refresh, finishedAt, seconds, edges, nodes, components, largestComponent } = summary;
  const entry = { generation: refresh.generation, finishedAt, seconds, edges, nodes, components, largestComponent };
  return [...earlier, { ...entry, entities: refresh.entities }].slice(-LONGEST_HISTORY);
}

export function measureParts(files: Map<string, StoredFile>, hasEntities: boolean): Record<string, number> {
  const parts = (hasEntities ? TABLES : (["labels"] as const)).flatMap((table) => pickParts(files, table));
  return Object.fromEntries(parts.map(([name, file]) => [name, file.bytes]));
}

function checkFormat(path: string, format: unknown): void {
  if (format === undefined || Object.values(Format).some((known) => known === format)) return;
  const cause = escapeControls(`${path} has format ${JSON.stringify(format)}`);
  const limit = `from a later version of ccf; this one reads up to format ${Format.current}`;
  throw usageError(`${cause}, ${limit}. Upgrade ccf, or give --state a new folder.`);
}

/** Whether a manifest is that of the summary's generation, and has all the checksums of its format. */
function isDescription(manifest: Manifest, summary: RefreshSummary, hasEntities: boolean): boolean {
  if (manifest.formatVersion === Format.labels && !hasEntities) return true;
  const tallies = hasEntities ? TABLES.map((table) => manifest.entities?.tables?.[table]) : [manifest.labels];
  const isOwn = manifest.generation === summary.refresh.generation;
  return isOwn && tallies.every((tally) => Number.isInteger(tally?.checksum));
}

/** A generation, or what is wrong with it, as far as the sizes of its files tell. */
export async function readGeneration(store: Store, path: string): Promise<Generation | Damaged> {
  const files = await listFolder(store, path);
  const read = async <T>(name: string): Promise<T | undefined> =>
    files.has(name) ? readJson<T>(store, childOf(path, name)) : undefined;
  const [manifest, summary] = await Promise.all([read<Manifest>(MANIFEST), read<RefreshSummary>(SUMMARY_FILE)]);
  checkFormat(path, manifest?.formatVersion);
  const hasEntities = manifest?.entities !== undefined || pickParts(files, "events").length > 0;
  const damaged = (what: string): Damaged => ({ damage: escapeControls(`${path} is damaged: ${what}`), hasEntities });
  if (!manifest?.parts) return damaged(`${MANIFEST} is missing or unreadable`);
  if (!summary?.refresh || !summary.sizeHistogram) return damaged(`${SUMMARY_FILE} is missing or unreadable`);
  if (!isDescription(manifest, summary, hasEntities)) return damaged(`${MANIFEST} does not describe it`);
  const found = measureParts(files, hasEntities);
  for (const name of Object.keys({ ...manifest.parts, ...found })) {
    const [bytes, written] = [found[name], manifest.parts[name]];
    if (bytes === undefined) return damaged(`${name} is missing`);
    if (written === undefined) return damaged(`${name} does not belong to it`);
    if (bytes !== written) return damaged(`${name} has ${bytes} bytes, not ${written}`);
  }
  const tallies = manifest.entities?.tables;
  const describe = (table: Table): StoredTable =>
    describeTable(path, files, table, tallies?.[table] ?? manifest.labels ?? { rows: summary.nodes });
  const tables = tallies && mapTables(describe);
  const labels = tables?.labels ?? describe("labels");
  const written = (files.get(MANIFEST) as StoredFile).modified;
  return { path, manifest, summary, labels, tables, written };
}
