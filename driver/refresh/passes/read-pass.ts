// Passes that only read, and need no job.

import type { Reading } from "../../../lib/generation/pass";
import { openPass, type PassSpec } from "../../../lib/generation/pass-spec";
import type { Tally } from "../../../lib/generation/tables";
import { readBlocks } from "../../labels/blocks";
import type { Store, StoredFile } from "../../storage/store";
import { checkReading, type StoredTable } from "../stored-table";
import type { PassThreads } from "./on-threads";

export interface ReadPass {
  step: string;
  spec: PassSpec;
  files: StoredFile[];
  /** True if all the rows that it finds may be held at once, which threads need. Otherwise one thread streams them. */
  findsFew: boolean;
}

/** Yields the rows that a pass finds. Before the last of them, it calls `check` with what the pass has read. */
export async function* readPass(
  store: Store,
  { findsFew, ...request }: ReadPass,
  check: (reading: Reading) => void,
  threads: PassThreads,
): AsyncGenerator<Uint8Array> {
  if (store.isLocal && findsFew) {
    const { reading, pieces } = await threads.run(request);
    check(reading);
    return yield* pieces;
  }
  const pieces: Uint8Array[] = [];
  const pass = openPass(request.spec, { labels: (piece) => void pieces.push(new Uint8Array(piece)) });
  for await (const _ of readBlocks(store, request.files, (block) => pass.take(block))) {
    threads.context.signal.throwIfAborted();
    yield* pieces.splice(0);
  }
  pass.end(true);
  check(pass.reading);
  yield* pieces;
}

async function readWhole(store: Store, { parts }: StoredTable, threads: PassThreads): Promise<Reading> {
  const readings: Reading[] = [];
  const spec: PassSpec = { kind: "tally", isChecked: true };
  const request = { step: "checking", spec, files: parts, findsFew: true };
  await readPass(store, request, (reading) => readings.push(reading), threads).next();
  return readings[0];
}

/** Rejects with `LostRecords` unless a table has the rows and the checksum that were written. */
export async function checkTable(store: Store, table: StoredTable, threads: PassThreads): Promise<void> {
  checkReading(table, await readWhole(store, table, threads), true);
}

/** The tally of a table that was written without one. It must have the `expected` number of rows, if that is known. */
export async function sumTable(
  store: Store,
  table: StoredTable,
  expected: number | undefined,
  threads: PassThreads,
): Promise<Tally> {
  const reading = await readWhole(store, table, threads);
  checkReading({ ...table, rows: expected ?? reading.rows }, reading, false);
  return { rows: reading.rows, checksum: reading.checksum };
}
