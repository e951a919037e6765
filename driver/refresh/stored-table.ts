// A table in a folder of parts, and the driver's own reading and writing of one.

import { countOf, escapeControls } from "../../lib/base/text";
import { Pass, type Reading } from "../../lib/generation/pass";
import type { Table, Tally } from "../../lib/generation/tables";
import type { LineBlock } from "../../lib/rows/line-blocks";
import { gatherPieces } from "../../lib/rows/pieces";
import type { RowWriter } from "../../lib/rows/row-writer";
import { childOf } from "../base/locations";
import { checkRead, LostRecords } from "../jobs/reconcile";
import { readBlocks } from "../labels/blocks";
import type { Dataset } from "../runners/runner";
import { partName, type Store, type StoredFile } from "../storage/store";

/** Each table's folder within a generation. The parts of the labels lie in the generation's own folder. */
export const FOLDERS: Record<Table, string> = {
  labels: "",
  changes: "_changes",
  events: "_events",
  redirects: "_redirects",
};

/** Whoever fills a table yields after so many rows. */
export const ROWS_PER_TURN = 4096;

export interface StoredTable extends Dataset {
  parts: StoredFile[];
  /** There is no checksum for the labels of format 1, or for those that a solver has just written. */
  checksum?: number;
}

export function folderOf(generation: string, table: Table): string {
  return table === "labels" ? generation : childOf(generation, FOLDERS[table]);
}

/** The files at and below an output folder, by their paths within it. */
export async function listFolder(store: Store, folder: string): Promise<Map<string, StoredFile>> {
  // Hadoop may spell the start of a URI in its own way.
  const start = `${folder.slice(folder.lastIndexOf("/"))}/`;
  const files = (await store.files(folder)) ?? [];
  return new Map(files.map((file) => [file.path.slice(file.path.lastIndexOf(start) + start.length), file]));
}

/** Those of a generation's `files` that are a table's parts. */
export function pickParts(files: Map<string, StoredFile>, table: Table): [string, StoredFile][] {
  const prefix = table === "labels" ? "part-" : `${FOLDERS[table]}/part-`;
  return [...files].filter(([name]) => name.startsWith(prefix) && !name.includes("/", prefix.length));
}

export function describeTable(
  generation: string,
  files: Map<string, StoredFile>,
  table: Table,
  tally: { rows: number; checksum?: number },
): StoredTable {
  const parts = pickParts(files, table).map(([, file]) => file);
  const bytes = parts.reduce((sum, part) => sum + part.bytes, 0);
  return { kind: "dataset", path: folderOf(generation, table), bytes, parts, ...tally };
}

export function checkReading(table: StoredTable, { rows, bytes, badRows, checksum }: Reading, isSummed: boolean): void {
  const path = escapeControls(table.path);
  if (badRows > 0) throw new LostRecords(`${path} has ${countOf(badRows, "line")} that ccf did not write.`);
  checkRead("the driver", [table], rows, bytes);
  if (isSummed && checksum !== table.checksum) throw new LostRecords(`the rows of ${path} have another checksum.`);
}

/** Reads a table as `readBlocks` does, and at the end it checks that the table is whole. */
export async function* readTable(
  store: Store,
  table: StoredTable,
  take: (block: LineBlock) => void,
): AsyncGenerator<void> {
  const isSummed = table.checksum !== undefined;
  const pass = new Pass(isSummed);
  yield* readBlocks(store, table.parts, (block): void => {
    pass.take(block);
    take(block);
  });
  checkReading(table, pass.reading, isSummed);
}

/** Writes a table as one part of a new folder. `fill` yields now and then, to let the rows out. */
export async function writeTable(
  store: Store,
  folder: string,
  fill: (out: RowWriter) => Iterable<void> | AsyncIterable<void>,
): Promise<Tally> {
  let written = { rows: 0, checksum: 0 };
  async function* write(out: RowWriter): AsyncGenerator<void> {
    yield* fill(out);
    written = out.end();
  }
  await store.write(childOf(folder, partName(0)), gatherPieces(write, { isSummed: true }));
  return written;
}
