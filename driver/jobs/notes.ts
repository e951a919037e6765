// What tasks tell the driver in lines of their output, where it is too much for counters.
import type { CensusResult } from "../../lib/graph/census";
import { gatherPieces } from "../../lib/rows/pieces";
import { RowSplitter } from "../../lib/rows/row-splitter";
import type { RowWriter } from "../../lib/rows/row-writer";
import type { Counters } from "../../lib/task/counters";
import { SplitCounter } from "../../lib/task/split";
import { childOf } from "../base/locations";
import type { Dataset } from "../runners/runner";
import { partName, type Store } from "../storage/store";
import { listParts, readRows } from "./datasets";
import { LostRecords } from "./reconcile";

/** The notes in some parts, and the size of those. */
async function readNotes(store: Store, parts: string[]): Promise<{ notes: object[]; bytes: number }> {
  const notes: object[] = [];
  const ignore = (): void => {};
  const splitter = new RowSplitter(ignore, (json) => void notes.push(JSON.parse(json)), ignore);
  for await (const chunk of store.read(parts)) splitter.write(chunk);
  return { notes, bytes: splitter.bytes };
}

/** The mappers' notes on the user's files. A note has an empty key, so a shuffle sends it to the first reducer. */
export async function readInputNotes(
  store: Store,
  output: Dataset,
  isShuffled: boolean,
  counters: Counters,
): Promise<object[]> {
  const { notes } = await readNotes(
    store,
    isShuffled ? [childOf(output.path, partName(0))] : await listParts(store, output),
  );
  if (notes.length === counters[SplitCounter.notes]) return notes;
  throw new LostRecords(
    `the mappers wrote ${counters[SplitCounter.notes]} notes, but the driver found ${notes.length}.`,
  );
}

/** Removes the part that holds the census, and returns that and the dataset that is left. */
export async function takeCensus(
  store: Store,
  written: Dataset,
  part: number,
): Promise<{ output: Dataset; census?: CensusResult[] }> {
  if (written.rows === 0) return { output: written };
  const path = childOf(written.path, partName(part));
  const { notes, bytes } = await readNotes(store, [path]);
  await store.remove([path]);
  return {
    output: { ...written, rows: written.rows - notes.length, bytes: written.bytes - bytes },
    census: notes.map((note) => (note as { census: CensusResult }).census),
  };
}

/** Copies a dataset's plain rows, without its notes. */
export async function dropNotes(store: Store, dataset: Dataset, path: string): Promise<Dataset> {
  const copy: Dataset = { kind: "dataset", path, rows: 0, bytes: 0 };
  async function* copyRows(out: RowWriter): AsyncGenerator<void> {
    for await (const _ of readRows(store, dataset, ({ view, start, end }) => out.copy(view, start, end).endRow()))
      yield;
    out.flush();
    Object.assign(copy, { rows: out.rows, bytes: out.bytes });
  }
  await store.makeFolder(path);
  await store.write(childOf(path, partName(0)), gatherPieces(copyRows));
  return copy;
}
