// `_manifest.json`: what a generation was made from, and what it holds.

import { CcfError, Exit } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";
import type { ChangeCounts } from "../../lib/rows/changes";
import { childOf } from "../base/locations";
import { SUMMARY_FILE, type Summary } from "../base/summary";
import type { StoredFile } from "../storage/store";
import type { LabellingOptions, Sources, StoredPrecedents } from "./sources";
import { generationPath, readJson, type StateFolder } from "./state";
import { describeTable, listFolder, pickParts, type StoredTable } from "./stored-table";

export const MANIFEST = "_manifest.json";
export const FORMAT_VERSION = 1;

/** Over a year of nightly runs. */
const LONGEST_HISTORY = 400;

/** What a refresh adds to the summary. */
export interface RefreshFacts {
  generation: number;
  mode: "full" | "incremental" | "unchanged";
  reason: string;
  /** The summary's `edges` are those of the whole input. These are the ones that this run read. */
  edgesRead: number;
  /** The generation that `_changes` starts from; null if it starts from nothing. */
  changesSince: number | null;
  changes: ChangeCounts;
}

export interface RefreshSummary extends Summary {
  refresh: RefreshFacts;
}

export interface HistoryEntry
  extends Pick<Summary, "finishedAt" | "seconds" | "edges" | "nodes" | "components" | "largestComponent"> {
  generation: number;
}

export interface Manifest extends Sources {
  formatVersion: typeof FORMAT_VERSION;
  generation: number;
  options: LabellingOptions;
  /** What spares a later refresh from opening the known files. */
  precedents?: StoredPrecedents;
  /** The size of each file of labels, by name. */
  parts: Record<string, number>;
  /** More of the largest components than the summary lists, with their labels in latin1. */
  largest?: [label: string, size: number][];
  /** This generation and those before it, oldest first. */
  history: HistoryEntry[];
}

/** A published generation that is whole. */
export interface Generation {
  path: string;
  manifest: Manifest;
  summary: RefreshSummary;
  labels: StoredTable;
}

export function extendHistory(earlier: HistoryEntry[], summary: RefreshSummary): HistoryEntry[] {
  const { refresh, finishedAt, seconds, edges, nodes, components, largestComponent } = summary;
  const entry = { generation: refresh.generation, finishedAt, seconds, edges, nodes, components, largestComponent };
  return [...earlier, entry].slice(-LONGEST_HISTORY);
}

export function measureParts(files: Map<string, StoredFile>): Record<string, number> {
  return Object.fromEntries(pickParts(files, "labels").map(([name, file]) => [name, file.bytes]));
}

/** A generation, or what is wrong with it. */
export async function readGeneration(state: StateFolder, generation: number): Promise<Generation | { damage: string }> {
  const path = generationPath(state, generation);
  const files = await listFolder(state.store, path);
  const read = async <T>(name: string): Promise<T | undefined> =>
    files.has(name) ? readJson<T>(state.store, childOf(path, name)) : undefined;
  const [manifest, summary] = await Promise.all([read<Manifest>(MANIFEST), read<RefreshSummary>(SUMMARY_FILE)]);
  if (manifest?.formatVersion !== undefined && manifest.formatVersion !== FORMAT_VERSION) {
    const cause = escapeControls(`${path} has format ${JSON.stringify(manifest.formatVersion)}`);
    const limit = `from a later version of ccf; this one reads format ${FORMAT_VERSION}`;
    throw new CcfError(Exit.usage, `${cause}, ${limit}. Upgrade ccf, or give --state a new folder.`);
  }
  const damaged = (what: string): { damage: string } => ({ damage: escapeControls(`${path} is damaged: ${what}`) });
  if (!manifest?.parts) return damaged(`${MANIFEST} is missing or unreadable`);
  if (!summary?.refresh) return damaged(`${SUMMARY_FILE} is missing or unreadable`);
  const found = measureParts(files);
  for (const name of Object.keys({ ...manifest.parts, ...found })) {
    const [bytes, written] = [found[name], manifest.parts[name]];
    if (bytes === undefined) return damaged(`${name} is missing`);
    if (written === undefined) return damaged(`${name} does not belong to it`);
    if (bytes !== written) return damaged(`${name} has ${bytes} bytes, not ${written}`);
  }
  return { path, manifest, summary, labels: describeTable(path, files, "labels", { rows: summary.nodes }) };
}
