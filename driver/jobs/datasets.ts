// The driver's own reading of a job's output.

import { basename, dirname } from "node:path";
import { escapeControls, formatCount } from "../../lib/base/text";
import { type PairRow, RowSplitter } from "../../lib/rows/row-splitter";
import { childOf } from "../base/locations";
import type { Dataset } from "../runners/runner";
import type { Store } from "../storage/store";
import { checkRead, LostRecords } from "./reconcile";

export async function listParts(store: Store, { path, rows }: Dataset): Promise<string[]> {
  const names = rows === 0 ? [] : ((await store.names(path)) ?? []);
  return names.filter((name) => name.startsWith("part-")).map((name) => childOf(path, name));
}

/** Checks by their sizes that a dataset's parts are still whole. */
export async function checkParts(store: Store, dataset: Dataset): Promise<void> {
  const files = dataset.rows === 0 ? [] : ((await store.files(dataset.path)) ?? []);
  // Hadoop may spell the start of a URI in its own way, and a generation has more parts in a folder below.
  const isOwn = (path: string): boolean => basename(dirname(path)) === basename(dataset.path);
  const parts = files.filter(({ path }) => isOwn(path) && basename(path).startsWith("part-"));
  const bytes = parts.reduce((sum, file) => sum + file.bytes, 0);
  if (bytes === dataset.bytes) return;
  const sizes = `${formatCount(bytes)} bytes, but ${formatCount(dataset.bytes)} were written`;
  throw new LostRecords(`the parts of ${escapeControls(dataset.path)} hold ${sizes}.`);
}

/** Passes each row to `onRow`, yields each chunk of bytes after that, and at the end checks that none was lost. */
export async function* readRows(store: Store, dataset: Dataset, onRow: (row: PairRow) => void): AsyncGenerator<Buffer> {
  const splitter = new RowSplitter(onRow);
  for await (const chunk of store.read(await listParts(store, dataset))) {
    splitter.write(chunk);
    yield chunk;
  }
  checkRead("the driver", [dataset], splitter.rows, splitter.bytes);
}

/** A dataset's bytes. At their end it checks that none was lost. */
export async function* readBytes(store: Store, dataset: Dataset): AsyncIterable<Buffer> {
  let bytes = 0;
  for await (const chunk of store.read(await listParts(store, dataset))) {
    bytes += chunk.length;
    yield chunk;
  }
  checkRead("the driver", [dataset], dataset.rows, bytes);
}
