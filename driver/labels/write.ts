// The one way out for labels and changes, whatever holds them: to standard output, or to the part files of a folder.

import { fstatSync } from "node:fs";
import { STDOUT } from "../../lib/base/sync-io";
import type { Encoded, Form } from "../../lib/formats/output/form";
import { childOf } from "../base/locations";
import { printAll } from "../base/stdout";
import { partName, type Store } from "../storage/store";

/** Rows that are ready to be written. All but groups may be read more than once. Only `text` is needed: the others are faster ways to the same rows. */
export interface RowSource {
  /** The rows as lines of TAB-separated IDs, in pieces that may end within a line. */
  text(): AsyncIterable<Buffer>;
  /** Writes them to an open regular file. */
  writeFile?(fd: number): Promise<void>;
  /** Puts them in part files, in the new `folder` or another on its file system, and returns which. Undefined if it cannot. */
  placeParts?(store: Store, folder: string): Promise<string | undefined>;
  /** Adds them in a form to an open regular file, whose head of `offset` bytes is written. */
  appendEncoded?(form: Form, fd: number, offset: number): Promise<Encoded>;
  /** Puts them in whole files of a form, in the new `folder`. Undefined if it cannot. */
  placeEncoded?(form: Form, store: Store, folder: string): Promise<Encoded | undefined>;
}

export async function printRows(rows: RowSource, signal: AbortSignal): Promise<void> {
  // A thread that blocks on a full pipe cannot take a signal.
  await (rows.writeFile && fstatSync(STDOUT).isFile() ? rows.writeFile(STDOUT) : printAll(rows.text(), signal));
}

/** Returns the folder that holds the parts. */
export async function writeParts(rows: RowSource, store: Store, folder: string): Promise<string> {
  const placed = await rows.placeParts?.(store, folder);
  if (placed !== undefined) return placed;
  // On HDFS, a folder that a write makes on its way would be as private as the work folder.
  await store.makeFolder(folder);
  await store.write(childOf(folder, partName(0)), rows.text());
  return folder;
}

/** The same, but the parts end up in `folder` itself. */
export async function writePartsAt(rows: RowSource, store: Store, folder: string): Promise<void> {
  const placed = await writeParts(rows, store, folder);
  if (placed !== folder) await store.rename(placed, folder);
}
